/**
 * Places on a reference: regions, the dictionary of contigs that they refer to, and the indexes
 * that find them in a file. Objects are 0-based and half-open; strings are 1-based and inclusive,
 * as in samtools.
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

export { BinningIndex, type ContigSummary } from "./binning_index.ts";
export type { Chunk } from "./chunk.ts";
export { type Contig, isContigName, isSameContig } from "./contig.ts";
export { parseDict, readDict, stringifyDict, writeDict } from "./dict.ts";
export { SequenceDictionary } from "./dictionary.ts";
export type { BinningOptions } from "./index_builder.ts";
export { readBinningIndex, writeBinningIndex } from "./index_file.ts";
export {
  parseRegion,
  type ParseRegionOptions,
  type Region,
  type RegionLike,
  stringifyRegion,
} from "./region.ts";
export { IndexedTabix, type IndexedTabixOptions, type TabixQueryOptions } from "./indexed_tabix.ts";
export type { LineBatch, LineReader } from "./line_batch.ts";
export type { BinnedOptions } from "./open_index.ts";
export {
  buildTabixIndex,
  type BuildTabixIndexOptions,
  indexTabix,
  type IndexTabixOptions,
} from "./tabix_build.ts";
export { compressTabix, type CompressTabixOptions } from "./tabix_compress.ts";
export type { TabixColumns, TabixOptions, TabixPreset } from "./tabix_settings.ts";
