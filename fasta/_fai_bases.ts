/** From the positions of bases to bytes of the file, and back. Positions are 0-based. */

import { CR, isBlank, isResidue, LF } from "../internal/ascii.ts";
import { WHOLE_LINE } from "./_fai_lines.ts";
import type { FaiEntry } from "./fai.ts";

/** The most that is taken at once, in bytes of the file or, of long lines, in bases. */
export const PIECE = 256 * 1024;

const RESIDUES = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) => +isResidue(byte));

const out = /* @__PURE__ */ new Uint8Array(PIECE + 4 * WHOLE_LINE);
const outView = /* @__PURE__ */ new DataView(out.buffer);

/** Spans mostly share a buffer, and a view is slow to make. */
const views = /* @__PURE__ */ new WeakMap<ArrayBufferLike, DataView>();

function viewOf({ buffer }: Uint8Array): DataView {
  let view = views.get(buffer);
  if (!view) views.set(buffer, view = new DataView(buffer));
  return view;
}

export function pieceSize({ lineBases, lineBytes }: FaiEntry): number {
  return lineBytes > WHOLE_LINE ? PIECE : Math.floor(PIECE / lineBytes) * lineBases;
}

/** The place of a base, in a line without spaces. */
export function placeOf({ offset, lineBases, lineBytes }: FaiEntry, position: number): number {
  const line = Math.floor(position / lineBases);
  return offset + line * lineBytes + position - line * lineBases;
}

/** Where to read from for the bases from `start`: the line end before their first line. */
export function spanStart(entry: FaiEntry, start: number): number {
  if (entry.lineBytes > WHOLE_LINE) return placeOf(entry, start);
  return entry.offset + Math.floor(start / entry.lineBases) * entry.lineBytes - 1;
}

/** Where to read to for the bases up to `end`: one byte past their last line. */
export function spanEnd(entry: FaiEntry, end: number): number {
  if (entry.lineBytes > WHOLE_LINE) return placeOf(entry, end - 1) + 1;
  return entry.offset + Math.ceil(end / entry.lineBases) * entry.lineBytes + 1;
}

/**
 * Returns the bases in the span of one piece, or `undefined` if its lines are not as the entry
 * says. The next call overwrites them.
 */
export function basesIn(
  bytes: Uint8Array,
  entry: FaiEntry,
  start: number,
  end: number,
): Uint8Array | undefined {
  const { length, lineBases, lineBytes } = entry;
  const words = viewOf(bytes);
  if (lineBytes > WHOLE_LINE) {
    return joinLongLines(bytes, entry, start, end) ? out.subarray(0, end - start) : undefined;
  }
  const first = Math.floor(start / lineBases) * lineBases;
  if (first > 0 && !isLineEnd(bytes[0])) return;
  for (let position = first, at = 1; position < end; position += lineBases, at += lineBytes) {
    const count = Math.min(lineBases, length - position);
    const next = position - first;
    if (copyBases(bytes, words, at, count, next) && bytes[at + count] === LF) {
      if (count + 1 === lineBytes || position + count === length) continue;
    }
    const isLast = position + count === length;
    if (!copyOddLine(bytes.subarray(at, at + lineBytes + +isLast), count, isLast, next)) {
      return;
    }
  }
  return out.subarray(start - first, end - first);
}

function isLineEnd(byte: number | undefined): boolean {
  return byte === LF || byte === CR;
}

/** Tells whether they were all bases. Letters go four at a time. */
function copyBases(
  bytes: Uint8Array,
  words: DataView,
  at: number,
  count: number,
  next: number,
): boolean {
  if (at + count > bytes.length) return false;
  // Positions pass 2^31, so these may come as floats, which would slow the loops.
  const end = (at + count) | 0;
  const base = bytes.byteOffset;
  for (at |= 0, next |= 0; at + 4 <= end; at += 4, next += 4) {
    const word = words.getInt32(base + at, true);
    // The first sum sets a byte's top bit from "a" on, and the second from just past "z".
    const lower = word | 0x20202020;
    if (((word | ~(lower + 0x1f1f1f1f) | (lower + 0x05050505)) & 0x80808080) !== 0) break;
    outView.setInt32(next, word, true);
  }
  let all = 1;
  while (at < end) all &= RESIDUES[out[next++] = bytes[at++]!]!;
  return all === 1;
}

/** Takes a line with spaces, or another end than LF. Only a record's last may be short. */
function copyOddLine(
  line: Uint8Array,
  count: number,
  isLast: boolean,
  next: number,
): boolean {
  const full = next + count;
  let at = 0;
  for (; at < line.length && !isLineEnd(line[at]); at++) {
    if (RESIDUES[line[at]!]) out[next++] = line[at]!;
    else if (!isBlank(line[at])) return false;
  }
  const endSize = line[at] === CR && line[at + 1] === LF ? 2 : 1;
  return next === full && (isLast || at + endSize === line.length);
}

function joinLongLines(
  bytes: Uint8Array,
  { lineBases, lineBytes }: FaiEntry,
  start: number,
  end: number,
): boolean {
  for (let position = start, at = 0;;) {
    const count = Math.min(end - position, lineBases - position % lineBases);
    if (!copyBases(bytes, viewOf(bytes), at, count, position - start)) return false;
    if ((position += count) === end) return true;
    const rest = bytes.subarray(at + count, at += count + lineBytes - lineBases);
    if (!copyOddLine(rest, 0, false, position - start)) return false;
  }
}
