import { lengthAt, nameAt } from "../region/dictionary.ts";
import * as bam from "./bam_layout.ts";
import { SAM_FLAGS } from "./flags.ts";
import type { AlignmentCounts } from "./indexed_bam.ts";
import { type SamRecords, toSamReader } from "./operation.ts";
import { checkDeclared } from "./undeclared.ts";

/** Counts by reading, in any order, what an index would hold. */
export async function countContigs(records: SamRecords): Promise<AlignmentCounts> {
  const reader = toSamReader(records);
  const { dictionary } = await reader.header();
  const contigs = Array.from({ length: dictionary.size }, (_, index) => ({
    name: nameAt(dictionary, index),
    length: lengthAt(dictionary, index),
    mapped: 0,
    unmapped: 0,
  }));
  let unplaced = 0;
  await reader.drain((batch) => {
    checkDeclared(batch, "count by contig");
    for (let i = 0; i < batch.length; i++) {
      const contig = contigs[bam.int32(batch.bytes, batch.offsets[i]! + bam.CONTIG)];
      if (!contig) unplaced++;
      else if (batch.flag(i) & SAM_FLAGS.unmapped) contig.unmapped++;
      else contig.mapped++;
    }
  });
  return { contigs, unplaced };
}
