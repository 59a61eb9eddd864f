/**
 * FASTQ: reads with a quality for each base.
 *
 * ```ts
 * import { readFastq } from "@seqs/bio/fastq";
 *
 * for await (const read of readFastq("examples/reads.fq.gz")) {
 *   if (read.sequence.startsWith("GATTA")) console.log(read.id);
 * }
 * ```
 *
 * @module
 */

export { isColorSpace } from "./color_space.ts";
export { convertQuality, type ConvertQualityOptions } from "./convert_quality.ts";
export type { QualityEncoding, QualityOptions } from "./encoding.ts";
export { areMates } from "./mates.ts";
export type { FastqParseOptions } from "./parser.ts";
export { type QualityStats, qualityStats } from "./quality_stats.ts";
export { FastqParseStream, parseFastq, readFastq, type ReadFastqOptions } from "./read.ts";
export {
  type CasavaName,
  type IlluminaName,
  type NanoporeName,
  parseReadName,
  type ReadName,
  type UnknownName,
} from "./read_name.ts";
export {
  type ExtractedSegment,
  type ReadSegment,
  ReadStructure,
  type SegmentKind,
} from "./read_structure.ts";
export type { FastqLayout, FastqLike, FastqRecord } from "./record.ts";
export {
  detectEncoding,
  errorsToQuality,
  type Quality,
  qualityToErrors,
  qualityToScores,
  scoresToQuality,
} from "./scores.ts";
export { stringifyReadName } from "./stringify_read_name.ts";
export { joinTile, splitTile, type Tile } from "./tile.ts";
export { umiOf, type UmiOptions } from "./umi.ts";
export {
  type FastqValidationReport,
  validateFastq,
  type ValidateFastqOptions,
} from "./validate.ts";
export { createFastqWritable, FastqStringifyStream, stringifyFastq, writeFastq } from "./write.ts";
