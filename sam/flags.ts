/**
 * The bits of a record's `flag` (SAM specification, section 1.4).
 *
 * @example Usage
 * ```ts
 * import { SAM_FLAGS } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * assert.equal(SAM_FLAGS.secondary | SAM_FLAGS.supplementary, 0x900);
 * ```
 */
export const SAM_FLAGS = {
  paired: 0x1,
  properPair: 0x2,
  unmapped: 0x4,
  mateUnmapped: 0x8,
  reverse: 0x10,
  mateReverse: 0x20,
  read1: 0x40,
  read2: 0x80,
  secondary: 0x100,
  qcFail: 0x200,
  duplicate: 0x400,
  supplementary: 0x800,
} as const;

/** The bits of `flag`, by name. */
export interface SamFlags {
  /** 0x1: the template has several reads. */
  isPaired: boolean;
  /** 0x2: the aligner found them all aligned as expected. */
  isProperPair: boolean;
  /** 0x4: the read is not aligned, though it may be placed beside its mate. */
  isUnmapped: boolean;
  /** 0x8: its mate is not aligned. */
  isMateUnmapped: boolean;
  /** 0x10: `sequence` is the reverse complement of what was read, and `quality` is reversed. */
  isReverse: boolean;
  /** 0x20: so is its mate's. */
  isMateReverse: boolean;
  /** 0x40: the first read of its template. */
  isRead1: boolean;
  /** 0x80: the last read of its template. */
  isRead2: boolean;
  /** 0x100: another place that the read could be from. */
  isSecondary: boolean;
  /** 0x200: it failed quality control. */
  isQcFail: boolean;
  /** 0x400: a PCR or optical duplicate. */
  isDuplicate: boolean;
  /** 0x800: a further part of a split alignment. */
  isSupplementary: boolean;
}
