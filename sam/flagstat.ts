/** Counting records: those that meet some conditions, and those of each kind. */

import * as bam from "./bam_layout.ts";
import { filterSam, type FilterSamOptions } from "./filter.ts";
import { SAM_FLAGS } from "./flags.ts";
import { type SamRecords, toSamReader } from "./operation.ts";

/** Numbers of records, as `samtools flagstat` counts them. From `paired` on, they are of primary ones. */
export interface FlagCounts {
  /** All of them. */
  total: number;
  /** Neither secondary nor supplementary: one for each read. */
  primary: number;
  /** Other places that a read could be from. */
  secondary: number;
  /** Further parts of split alignments, unless they are secondary. */
  supplementary: number;
  /** Marked as duplicates. */
  duplicates: number;
  /** Primary, and marked as duplicates. */
  primaryDuplicates: number;
  /** Aligned. */
  mapped: number;
  /** Primary and aligned. */
  primaryMapped: number;
  /** With a mate. */
  paired: number;
  /** The first of a pair. */
  read1: number;
  /** The last of a pair. */
  read2: number;
  /** Aligned in a proper pair. */
  properlyPaired: number;
  /** Aligned, as the mate is. */
  bothMapped: number;
  /** Aligned, as the mate is not. */
  singletons: number;
  /** Aligned to another contig than the mate. */
  mateOnOtherContig: number;
  /** Those, with a mapping quality of 5 or more. */
  mateOnOtherContigQ5: number;
}

/**
 * Counts the records that meet some conditions. To count in a region, give it an indexed file's query.
 *
 * @example Usage
 * ```ts
 * import { countSam, readSam, SAM_FLAGS } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const excludeFlags = SAM_FLAGS.unmapped;
 * assert.equal(await countSam(readSam("examples/aligned.bam"), { excludeFlags }), 394);
 * ```
 */
export async function countSam(
  records: SamRecords,
  options: FilterSamOptions = {},
): Promise<number> {
  let count = 0;
  await toSamReader(filterSam(records, options)).drain((batch) => void (count += batch.length));
  return count;
}

/**
 * Counts records by their flags, apart for those that passed and failed quality control.
 *
 * @example Usage
 * ```ts
 * import { flagstat, readSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const { passed, failed } = await flagstat(readSam("examples/aligned.bam"));
 * assert.deepEqual([passed.total, passed.singletons, failed.total], [400, 2, 0]);
 * ```
 */
export async function flagstat(
  records: SamRecords,
): Promise<{ passed: FlagCounts; failed: FlagCounts }> {
  // A record's kind is its twelve flags and two bits more. Kinds are counted, and then interpreted.
  const kinds = new Float64Array(2 * CONFIDENT);
  await toSamReader(records).drain(({ bytes, offsets, length }) => {
    for (let i = 0; i < length; i++) {
      const at = offsets[i]!;
      const isApart = bam.int32(bytes, at + bam.CONTIG) !== bam.int32(bytes, at + bam.MATE_CONTIG);
      const kind = bam.uint16(bytes, at + bam.FLAG) & 0xfff | (isApart ? APART : 0) |
        (bytes[at + bam.MAPPING_QUALITY]! >= 5 ? CONFIDENT : 0);
      kinds[kind]!++;
    }
  });
  const seen: [kind: number, count: number][] = [];
  kinds.forEach((count, kind) => count > 0 && seen.push([kind, count]));
  return {
    passed: interpret(seen.filter(([kind]) => !(kind & SAM_FLAGS.qcFail))),
    failed: interpret(seen.filter(([kind]) => kind & SAM_FLAGS.qcFail)),
  };
}

const APART = 0x1000;
const CONFIDENT = 0x2000;

function interpret(seen: [kind: number, count: number][]): FlagCounts {
  const count = (all: number, none: number): number =>
    seen.reduce((sum, [kind, n]) => (kind & (all | none)) === all ? sum + n : sum, 0);
  const { paired, unmapped, mateUnmapped, secondary, supplementary, duplicate } = SAM_FLAGS;
  const extra = secondary | supplementary;
  return {
    total: count(0, 0),
    primary: count(0, extra),
    secondary: count(secondary, 0),
    supplementary: count(supplementary, secondary),
    duplicates: count(duplicate, 0),
    primaryDuplicates: count(duplicate, extra),
    mapped: count(0, unmapped),
    primaryMapped: count(0, extra | unmapped),
    paired: count(paired, extra),
    read1: count(paired | SAM_FLAGS.read1, extra),
    read2: count(paired | SAM_FLAGS.read2, extra),
    properlyPaired: count(paired | SAM_FLAGS.properPair, extra | unmapped),
    bothMapped: count(paired, extra | unmapped | mateUnmapped),
    singletons: count(paired | mateUnmapped, extra | unmapped),
    mateOnOtherContig: count(paired | APART, extra | unmapped | mateUnmapped),
    mateOnOtherContigQ5: count(paired | APART | CONFIDENT, extra | unmapped | mateUnmapped),
  };
}
