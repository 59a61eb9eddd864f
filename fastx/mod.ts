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

export type { FileSetOptions } from "../io/file_set.ts";
export type { SampleCount } from "./_sorter.ts";
export { chop, type ChopOptions } from "./chop.ts";
export type { Column, ColumnValues } from "./column.ts";
export { compareBySequence } from "./compare_by_sequence.ts";
export { concat } from "./concat.ts";
export { count, type CountOptions, type SequenceCounts } from "./count.ts";
export { dedupe, type DedupeOptions } from "./dedupe.ts";
export { deinterleave, type DeinterleaveOptions } from "./deinterleave.ts";
export { demultiplex, type DemultiplexCounts, type DemultiplexOptions } from "./demultiplex.ts";
export { digest, type DigestOptions } from "./digest.ts";
export { edit, type EditOptions } from "./edit.ts";
export { extractUmis, type ExtractUmisOptions } from "./extract_umis.ts";
export { filter, type FilterOptions } from "./filter.ts";
export { head } from "./head.ts";
export { asPairs, interleave } from "./interleave.ts";
export { mask, type MaskOptions } from "./mask.ts";
export type { MateOptions } from "./mate_check.ts";
export { readFastx, type ReadFastxOptions } from "./read.ts";
export { readBarcodes, type SampleBarcode } from "./read_barcodes.ts";
export { readIds } from "./read_ids.ts";
export { checkPairs, readPairs, type ReadPairsOptions } from "./read_pairs.ts";
export type { FastxLike, FastxRecord, RecordOf } from "./record.ts";
export { type RepairCounts, repairPairs, type RepairPairsOptions } from "./repair_pairs.ts";
export { revcomp, type RevcompOptions } from "./revcomp.ts";
export { sample, type SampleOptions } from "./sample.ts";
export { split } from "./split.ts";
export type { SplitOptions, SplitPart } from "./split_options.ts";
export { tabulate, type TabulateOptions } from "./tabulate.ts";
export { toFasta } from "./to_fasta.ts";
export { toFastq, type ToFastqOptions } from "./to_fastq.ts";
export { toProtein, type ToProteinOptions } from "./to_protein.ts";
export { trim } from "./trim.ts";
export type { TrimCount, TrimOptions, TrimStep, TrimSummary } from "./trim_options.ts";
export { writeFastx } from "./write.ts";
export { writeColumns, type WriteColumnsOptions } from "./write_columns.ts";
