/** The contig names that some records use, as the kernel that writes SAM takes them. */

import { encodeText } from "../internal/text.ts";
import { CONTIG, int32, MATE_CONTIG, setInt32 } from "./bam_layout.ts";
import type { SamHeader } from "./header.ts";
import { contigName } from "./undeclared.ts";

/**
 * Puts the names of the first `count` records in `room`, so the cost does not depend on how many
 * contigs the header has. A first record whose names do not fit gets a larger buffer.
 */
export function gatherNames(
  header: SamHeader,
  bytes: Uint8Array,
  offsets: Int32Array,
  room: Uint8Array,
): { names: Uint8Array; count: number } {
  const most = Math.min(offsets.length, room.length >> 5);
  let end = 4 + 8 * most;
  let longest = 0;
  /** Returns where the name went. It is whole only if `end` is still within the room. */
  const put = (name: string): number => {
    const at = end;
    let [size, bits] = [name.length, 0];
    for (let i = 0; i < size; i++) bits |= room[at + 4 + i] = name.charCodeAt(i);
    if (bits > 0x7f) {
      const encoded = encodeText(name);
      size = encoded.length;
      if (at + 4 + size <= room.length) room.set(encoded, at + 4);
    }
    setInt32(room, at, size);
    end += 4 + size;
    longest = Math.max(longest, size);
    return at;
  };
  const [none, same] = [put("*"), put("=")];
  let count = 0;
  for (let last = -1, own = none; count < most; count++) {
    const contig = int32(bytes, offsets[count]! + CONTIG);
    const mate = int32(bytes, offsets[count]! + MATE_CONTIG);
    if (contig !== last) own = contig < 0 ? none : put(contigName(header, contig)!);
    last = contig;
    const next = mate < 0 ? none : mate === contig ? same : put(contigName(header, mate)!);
    if (end > room.length) break;
    setInt32(room, 4 + 8 * count, own);
    setInt32(room, 8 + 8 * count, next);
  }
  if (count === 0 && most > 0) {
    return gatherNames(header, bytes, offsets.subarray(0, 1), new Uint8Array(end));
  }
  setInt32(room, 0, longest);
  return { names: room, count };
}
