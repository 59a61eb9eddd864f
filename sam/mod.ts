/**
 * Alignments: one record and one header for SAM, BAM and CRAM, read and written alike.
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

export {
  type AlignedBlock,
  alignedBlocks,
  type AlignedPair,
  alignedPairs,
  type AlignedPairsOptions,
} from "./aligned_pairs.ts";
export type { SamBatch } from "./batch.ts";
export { SamBuilder, type SamBuilderOptions, type SamPairFields } from "./builder.ts";
export { Cigar, type CigarElement, type CigarOperation } from "./cigar.ts";
export { clipSam, type ClipSamOptions } from "./clip.ts";
export { type CoverageSummary, summarizeCoverage } from "./coverage.ts";
export { type CraiEntry, readCrai, writeCrai } from "./crai.ts";
export type { CramOptions, ReadCramOptions } from "./cram.ts";
export {
  type BaseCountBlock,
  type DepthBlock,
  type DepthOptions,
  samBaseCounts,
  samDepth,
} from "./depth.ts";
export { findLowCoverage } from "./depth_runs.ts";
export { countEdits, type CountEditsOptions, type EditCounts } from "./edits.ts";
export { filterSam, type FilterSamOptions } from "./filter.ts";
export { fixMates, type FixMatesOptions } from "./fix_mates.ts";
export { SAM_FLAGS, type SamFlags } from "./flags.ts";
export { countSam, type FlagCounts, flagstat } from "./flagstat.ts";
export { groupTemplates } from "./group_templates.ts";
export { SamHeader, type SamHeaderFields } from "./header.ts";
export type { ReadGroup, SamProgram } from "./header_lines.ts";
export { buildBamIndex, indexBam } from "./index_build.ts";
export {
  buildCrai,
  type BuildCraiOptions,
  indexCram,
  type IndexCramOptions,
} from "./index_cram.ts";
export { type AlignmentCounts, IndexedBam, type IndexedBamOptions } from "./indexed_bam.ts";
export { mergeSam, type MergeSamOptions } from "./merge.ts";
export type { SamLike, SamRecords } from "./operation.ts";
export {
  insertSize,
  isProperPair,
  type PairOrientation,
  pairOrientation,
  type ProperPairOptions,
} from "./pair_geometry.ts";
export { pileup, type PileupColumn, type PileupOptions, type PileupRead } from "./pileup.ts";
export { sumBaseQualities, type SumBaseQualitiesOptions } from "./quality_sum.ts";
export { parseSam, readSam, type ReadSamOptions, SamParseStream } from "./read.ts";
export type { SamReader } from "./reader.ts";
export { SamRecord } from "./record.ts";
export type { SamFields } from "./record_fields.ts";
export type { SamParseOptions } from "./sam_parser.ts";
export { softClip, type SoftClipOptions, type SoftClipResult } from "./soft_clip.ts";
export {
  checkSamOrder,
  type CheckSamOrderOptions,
  type SamOrder,
  type SamOrderOptions,
  sortSam,
  type SortSamOptions,
} from "./sort.ts";
export { type SamSummary, summarizeSam } from "./summary.ts";
export { type SupplementaryAlignment, supplementaryAlignments } from "./supplementary.ts";
export type { CoverageOptions, PositionOptions, SortedAlignments } from "./sweep.ts";
export type { SamTag, SamTagType, SamTagValue } from "./tags.ts";
export { type MateFieldOptions, SamTemplate } from "./template.ts";
export { samToFastq, type SamToFastqCounts, type SamToFastqOptions } from "./to_fastq.ts";
export { tagUmi, type TagUmiOptions } from "./umi.ts";
export { validateSam, type ValidateSamOptions } from "./validate.ts";
export {
  createSamWritable,
  type SamStringifyOptions,
  SamStringifyStream,
  stringifySam,
  writeSam,
  type WriteSamOptions,
} from "./write.ts";
export { writeDepth, type WriteDepthOptions } from "./write_depth.ts";
export { writePileup, type WritePileupOptions } from "./write_pileup.ts";
