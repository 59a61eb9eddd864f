import * as bam from "./bam_layout.ts";
import { SAM_FLAGS } from "./flags.ts";
import { type SamRecords, toSamReader } from "./operation.ts";

/** Basic figures, over every record given. A mean or a rate of nothing is 0. */
export interface SamSummary {
  /** The records, with the secondary and supplementary ones. */
  records: number;
  /** Those that are aligned. */
  mapped: number;
  /** Those that are not. */
  unmapped: number;
  /** Those that have a mate. */
  paired: number;
  /** Those that have a mate, and are marked as a proper pair. */
  properlyPaired: number;
  /** Those marked as duplicates. */
  duplicates: number;
  /** The share that is mapped, from 0 to 1. */
  mappingRate: number;
  /** The share that is marked as duplicates, from 0 to 1. */
  duplicationRate: number;
  /** The bases that the records hold. */
  bases: number;
  /** The bases of mapped records between their clips, by their CIGARs. */
  mappedBases: number;
  /** Those of them that are inserted. */
  insertedBases: number;
  /** The bases of the reference that are deleted. */
  deletedBases: number;
  /** The bases of mapped records that are soft-clipped. */
  clippedBases: number;
  /** The most bases in a record. */
  maxLength: number;
  /** The mean number of bases in a record. */
  meanLength: number;
  /** The mean over mapped records, less those whose 255 says that they have none. */
  meanMappingQuality: number;
  /** The mean template length of proper pairs, from the primary record in which it is positive. */
  meanInsertSize: number;
  /** The standard deviation of those lengths. */
  insertSizeDeviation: number;
}

/**
 * Returns basic figures for alignments in any order.
 *
 * @example Usage
 * ```ts
 * import { readSam, summarizeSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const summary = await summarizeSam(readSam("examples/aligned.bam"));
 * assert.deepEqual([summary.records, summary.mappingRate], [400, 0.985]);
 * ```
 */
export async function summarizeSam(records: SamRecords): Promise<SamSummary> {
  const n = { records: 0, mapped: 0, paired: 0, proper: 0, duplicates: 0, bases: 0, longest: 0 };
  const quality = { count: 0, sum: 0 };
  const inserts = { count: 0, mean: 0, squares: 0 };
  const lengths = new Float64Array(bam.OPERATIONS.length);
  const properPair = SAM_FLAGS.paired | SAM_FLAGS.properPair;
  await toSamReader(records).drain(({ bytes, offsets, length }) => {
    n.records += length;
    for (let i = 0; i < length; i++) {
      const at = offsets[i]!;
      const flag = bam.uint16(bytes, at + bam.FLAG);
      const bases = bam.int32(bytes, at + bam.BASE_COUNT);
      const isProper = (flag & properPair) === properPair;
      n.bases += bases;
      n.longest = Math.max(n.longest, bases);
      if (flag & SAM_FLAGS.paired) n.paired++;
      if (isProper) n.proper++;
      if (flag & SAM_FLAGS.duplicate) n.duplicates++;
      if (flag & SAM_FLAGS.unmapped) continue;
      n.mapped++;
      if (bytes[at + bam.MAPPING_QUALITY] !== 255) {
        quality.count++;
        quality.sum += bytes[at + bam.MAPPING_QUALITY]!;
      }
      let next = bam.cigarAt(bytes, at);
      for (let left = bam.cigarCount(bytes, at); left > 0; left--, next += 4) {
        const operation = bam.int32(bytes, next);
        lengths[operation & 15]! += operation >>> 4;
      }
      const size = bam.int32(bytes, at + bam.TEMPLATE_LENGTH);
      if (isProper && size > 0 && !(flag & (SAM_FLAGS.secondary | SAM_FLAGS.supplementary))) {
        // Welford's method, which subtracts no large sums.
        const step = size - inserts.mean;
        inserts.mean += step / ++inserts.count;
        inserts.squares += step * (size - inserts.mean);
      }
    }
  });
  const total = (letters: string): number =>
    [...letters].reduce((sum, letter) => sum + lengths[bam.OPERATIONS.indexOf(letter)]!, 0);
  return {
    records: n.records,
    mapped: n.mapped,
    unmapped: n.records - n.mapped,
    paired: n.paired,
    properlyPaired: n.proper,
    duplicates: n.duplicates,
    mappingRate: n.mapped / n.records || 0,
    duplicationRate: n.duplicates / n.records || 0,
    bases: n.bases,
    mappedBases: total("MI=X"),
    insertedBases: total("I"),
    deletedBases: total("D"),
    clippedBases: total("S"),
    maxLength: n.longest,
    meanLength: n.bases / n.records || 0,
    meanMappingQuality: quality.sum / quality.count || 0,
    meanInsertSize: inserts.mean,
    insertSizeDeviation: Math.sqrt(inserts.squares / inserts.count || 0),
  };
}
