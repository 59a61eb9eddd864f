/** BAM records as lines of SAM. */

import { ParseError, quote } from "../internal/errors.ts";
import { SLAB_SIZE, Slabs } from "../internal/slabs.ts";
import { concat, decodeText, encodeText } from "../internal/text.ts";
import { formatSam } from "../internal/twins/sam.ts";
import { idOf, int32, setInt32, sizeOf } from "./bam_layout.ts";
import type { SamHeader } from "./header.ts";

const tables = /* @__PURE__ */ new WeakMap<SamHeader, Uint8Array>();

/** Returns the contig names as the kernel takes them. */
function namesOf(header: SamHeader): Uint8Array {
  let table = tables.get(header);
  if (table) return table;
  const names = header.dictionary.contigs.map(({ name }) => encodeText(name));
  let end = 4 * names.length + 8;
  tables.set(header, table = concat([new Uint8Array(end), ...names]));
  setInt32(table, 0, names.reduce((longest, name) => Math.max(longest, name.length), 0));
  setInt32(table, 4, end);
  names.forEach((name, index) => setInt32(table, 4 * index + 8, end += name.length));
  return table;
}

/** Yields the text of some records in pieces, each of which lasts until the next. */
export function* samText(
  records: { header: SamHeader; bytes: Uint8Array; offsets: Int32Array; length: number },
): Generator<Uint8Array> {
  const { bytes, offsets, length } = records;
  const names = namesOf(records.header);
  const slabs = new Slabs();
  const state = slabs.integers(2);
  const usual = slabs.bytes();
  for (let next = 0; next < length;) {
    const most = 5 * sizeOf(bytes, offsets[next]!) + 2 * int32(names, 0);
    const out = most > SLAB_SIZE ? new Uint8Array(most) : usual;
    state[0] = 0;
    next = formatSam(bytes, offsets, next, length, names, out, out.length, state);
    yield out.subarray(0, state[0]);
    if (!state[1]) continue;
    slabs.release();
    throw unprintable(idOf(bytes, offsets[next]!));
  }
  // After a failed write the slabs are not reused, since it may still be reading them.
  slabs.release();
}

/** Returns one record's line, without the line feed. */
export function lineOf(bytes: Uint8Array, header: SamHeader): string {
  const text = samText({ header, bytes, offsets: new Int32Array(1), length: 1 });
  return Array.from(text, decodeText).join("").slice(0, -1);
}

function unprintable(recordId: string): ParseError {
  const reason = `Cannot write the record ${quote(recordId)} as SAM: it has a quality over 93, ` +
    "a tab or line end in its name or a tag, or a name that is empty or starts with @";
  return new ParseError("unprintable", reason, { recordId });
}
