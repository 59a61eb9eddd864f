/** Mates in one slice store only a link, and the rest is worked out (CRAM 3, section 10.4). */

import * as bam from "../bam_layout.ts";
import type { BamBatch } from "../batch.ts";

const [PAIRED, UNMAPPED, MATE_UNMAPPED, REVERSE, MATE_REVERSE, FIRST] = [1, 4, 8, 16, 32, 64];

/** The links between the records of a batch, by their indexes. */
export interface Links {
  /** The template's next record, or 0. */
  next: Int32Array;
  /** How many records back the template's first is. */
  back: Int32Array;
}

/** Sets the mate fields of linked records. The mate of a template's last record is its first. */
export function joinMates({ bytes, offsets, length }: BamBatch, { next, back }: Links): void {
  for (let first = 0; first < length; first++) {
    if (next[first] === 0 || back[first] !== 0) continue;
    const contig = bam.int32(bytes, offsets[first]! + bam.CONTIG);
    let left = bam.MAX_INT32, right = -1, leftmost = 0, isOnOneContig = true;
    let index = first;
    do {
      const at = offsets[index]!, start = bam.int32(bytes, at + bam.START);
      if (start <= left) leftmost = start < left ? 1 : leftmost + 1;
      left = Math.min(left, start);
      right = Math.max(right, bytes[at + bam.FLAG]! & UNMAPPED ? start + 1 : bam.endOf(bytes, at));
      isOnOneContig &&= bam.int32(bytes, at + bam.CONTIG) === contig;
    } while ((index = next[index]!) !== 0);

    index = first;
    do {
      const at = offsets[index]!, mate = offsets[next[index] || first]!;
      const flag = bytes[at + bam.FLAG]!, mateFlag = bytes[mate + bam.FLAG]!;
      bytes[at + bam.FLAG] = flag | PAIRED | (mateFlag & UNMAPPED ? MATE_UNMAPPED : 0) |
        (mateFlag & REVERSE ? MATE_REVERSE : 0);
      bam.setInt32(bytes, at + bam.MATE_CONTIG, bam.int32(bytes, mate + bam.CONTIG));
      bam.setInt32(bytes, at + bam.MATE_START, bam.int32(bytes, mate + bam.START));
      if (!isOnOneContig || (flag | mateFlag) & UNMAPPED) continue;
      // Of records that start together, read 1 counts as the leftmost.
      const isLeft = bam.int32(bytes, at + bam.START) === left && (leftmost === 1 || flag & FIRST);
      bam.setInt32(bytes, at + bam.TEMPLATE_LENGTH, isLeft ? right - left : left - right);
    } while ((index = next[index]!) !== 0);
  }
}
