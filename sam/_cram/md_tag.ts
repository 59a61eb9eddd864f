/** The MD and NM tags, which writers of CRAM drop because the reference gives them back. */

import type { BamBuilder } from "../bam_builder.ts";
import { type Alignment, DELETION, INSERTION, MATCH, SKIP, SOFT_CLIP } from "./features.ts";
import type { Reference } from "./reference.ts";

export const [MD, NM] = [0x444d, 0x4d4e];

/** Adds the MD tag of a read that starts at the 0-based `start`, and returns its NM. */
export function addMd(
  builder: BamBuilder,
  { cigar, cigarCount, letters }: Alignment,
  reference: Reference,
  start: number,
): number {
  const { bases } = reference;
  let at = 0, from = start - reference.start, same = 0, edits = 0;
  builder.tag(MD, 0x5a);
  for (let i = 0; i < cigarCount; i++) {
    const code = cigar[i]! & 15, length = cigar[i]! >>> 4;
    // Past the end of the contig there is nothing to differ from.
    const known = Math.max(0, Math.min(length, bases.length - from));
    if (code === MATCH) {
      for (let j = 0; j < known; j++) {
        const base = bases[from + j]!;
        if (base === letters[at + j] && base !== 0x4e) same++;
        else {
          addCount(builder, same, base);
          same = 0;
          edits++;
        }
      }
    } else if (code === DELETION && known > 0) {
      addCount(builder, same, 0x5e);
      builder.raw(bases, from, from + known);
      same = 0;
      edits += known;
    } else if (code === INSERTION) edits += length;
    if (code === MATCH || code === INSERTION || code === SOFT_CLIP) at += length;
    if (code === MATCH || code === DELETION || code === SKIP) from += length;
  }
  addCount(builder, same, 0);
  return edits;
}

/** Adds a number as text, and a byte after it. */
function addCount(builder: BamBuilder, count: number, byte: number): void {
  let digits = 1;
  for (let power = 10; power <= count; power *= 10) digits++;
  const at = builder.reserve(digits + 1), { bytes } = builder;
  bytes[at + digits] = byte;
  for (; digits > 0; count = count / 10 | 0) bytes[at + --digits] = 48 + count % 10;
}
