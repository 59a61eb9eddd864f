/**
 * Places on a reference: regions, the dictionary of contigs that they refer to, BED, GFF3 and GTF,
 * and the indexes that find places in a file, tabix among them. Objects are 0-based and half-open;
 * strings are 1-based and inclusive, as in samtools.
 *
 * ```ts
 * import { parseRegion } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseRegion("chr1:100-200"), { contig: "chr1", start: 99, end: 200 });
 * ```
 *
 * @module
 */

export type { BinningIndex } from "./binning_index.ts";
export { type Contig, isContigName, isSameContig } from "./contig.ts";
export { parseDict, readDict, stringifyDict, writeDict } from "./dict.ts";
export { SequenceDictionary } from "./dictionary.ts";
export type { BuildIndexOptions, WriteIndexOptions } from "./index_builder.ts";
export { readBinningIndex, writeBinningIndex } from "./index_file.ts";
export {
  parseRegion,
  type ParseRegionOptions,
  type Region,
  type RegionLike,
  stringifyRegion,
} from "./region.ts";
export { IndexedTabix, type IndexedTabixOptions, type TabixQueryOptions } from "./indexed_tabix.ts";
export type { LineBatch } from "./line_batch.ts";
export type { BinnedOptions } from "./open_index.ts";
export {
  buildTabixIndex,
  type BuildTabixIndexOptions,
  indexTabix,
  type IndexTabixOptions,
} from "./tabix_build.ts";
export { compressTabix, type CompressTabixOptions } from "./tabix_compress.ts";
export type { TabixColumns, TabixOptions, TabixPreset } from "./tabix_settings.ts";
export {
  type BedParseOptions,
  BedParseStream,
  BedStringifyStream,
  createBedWritable,
  parseBed,
  readBed,
  type ReadBedOptions,
  stringifyBed,
  writeBed,
} from "./bed.ts";
export {
  createGffWritable,
  GffParseStream,
  GffStringifyStream,
  parseGff,
  readGff,
  stringifyGff,
  writeGff,
} from "./gff.ts";
export {
  createGtfWritable,
  GtfParseStream,
  GtfStringifyStream,
  parseGtf,
  readGtf,
  stringifyGtf,
  writeGtf,
} from "./gtf.ts";
export type {
  AnnotationLayout,
  AnnotationParseOptions,
  AnnotationReader,
  AnnotationRecords,
  AnnotationStringifyOptions,
  ReadAnnotationOptions,
  WriteAnnotationOptions,
} from "./annotation.ts";
export { type BedColumnOptions, type BedRecord, parseBedLine } from "./bed_record.ts";
export { openGffFasta } from "./gff_fasta.ts";
export { type GffLike, type GffRecord, parseGffLine, parseGtfLine } from "./gff_record.ts";
export { validateBed, type ValidateBedOptions } from "./validate_bed.ts";
export { validateGff, validateGtf } from "./validate_gff.ts";
export type { QueryOptions } from "./query.ts";
