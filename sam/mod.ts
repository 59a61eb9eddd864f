/**
 * Alignments: one record and one header for SAM and BAM, read and written alike.
 *
 * ```ts
 * import { readSam } from "@seqs/bio/sam";
 *
 * for await (const record of readSam("examples/aligned.bam")) {
 *   if (record.isSupplementary) console.log(record.id, record.contig, record.start);
 * }
 * ```
 *
 * @module
 */

export type { SamBatch } from "./batch.ts";
export { Cigar, type CigarElement, type CigarOperation } from "./cigar.ts";
export type { CramOptions } from "./cram.ts";
export * from "./exports_pileup.ts";
export * from "./exports_records.ts";
export * from "./exports_samval.ts";
export * from "./exports_sorter.ts";
export { filterSam, type FilterSamOptions } from "./filter.ts";
export { SAM_FLAGS, type SamFlags } from "./flags.ts";
export { SamHeader, type SamHeaderFields } from "./header.ts";
export type { ReadGroup, SamProgram } from "./header_lines.ts";
export {
  buildBamIndex,
  type BuildBamIndexOptions,
  indexBam,
  type IndexBamOptions,
} from "./index_build.ts";
export {
  type AlignmentCounts,
  IndexedBam,
  type IndexedBamOptions,
  type QueryOptions,
} from "./indexed_bam.ts";
export type { SamLike, SamRecords } from "./operation.ts";
export { parseSam, readSam, type ReadSamOptions, SamParseStream } from "./read.ts";
export type { SamReader } from "./reader.ts";
export { SamRecord } from "./record.ts";
export type { SamFields } from "./record_fields.ts";
export type { SamParseOptions } from "./sam_parser.ts";
export type { SamTag, SamTagType, SamTagValue } from "./tags.ts";
export {
  createSamWritable,
  type SamStringifyOptions,
  SamStringifyStream,
  stringifySam,
  writeSam,
  type WriteSamOptions,
} from "./write.ts";
