/**
 * Work on FASTA or FASTQ alike. Each operation takes a reader, or any records, and returns a
 * reader, so a chain of them runs on bytes without making an object for any record.
 *
 * ```ts
 * import { filter, readFastx, revcomp, writeFastx } from "@seqs/bio/fastx";
 *
 * const good = filter(readFastx("examples/reads.fq.gz"), { minQuality: 30 });
 * await writeFastx(await Deno.makeTempFile({ suffix: ".fq.gz" }), revcomp(good));
 * ```
 *
 * @module
 */

export { concat } from "./concat.ts";
export { filter, type FilterOptions } from "./filter.ts";
export { head } from "./head.ts";
export { readFastx, type ReadFastxOptions } from "./read.ts";
export { readIds } from "./read_ids.ts";
export type { FastxLike, FastxRecord, RecordOf } from "./record.ts";
export { revcomp, type RevcompOptions } from "./revcomp.ts";
export { toFasta } from "./to_fasta.ts";
export { writeFastx } from "./write.ts";
export { deinterleave, type DeinterleaveOptions } from "./deinterleave.ts";
export { asPairs, interleave } from "./interleave.ts";
export type { MateOptions } from "./mate_check.ts";
export { checkPairs, readPairs, type ReadPairsOptions } from "./read_pairs.ts";
export { type RepairCounts, repairPairs, type RepairPairsOptions } from "./repair_pairs.ts";
export { sample, type SampleOptions } from "./sample.ts";
export type { SpillOptions } from "../io/external_sort.ts";
export * from "./quality_exports.ts";
export * from "./validate_exports.ts";
export * from "./barcode_exports.ts";
export * from "./trim_exports.ts";
