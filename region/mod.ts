/**
 * Places on a reference: regions, and the dictionary of contigs that they refer to. Objects are
 * 0-based and half-open; strings are 1-based and inclusive, as in samtools.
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

export { type Contig, isContigName, isSameContig } from "./contig.ts";
export { parseDict, readDict, stringifyDict, writeDict } from "./dict.ts";
export { SequenceDictionary } from "./dictionary.ts";
export {
  parseRegion,
  type ParseRegionOptions,
  type Region,
  type RegionLike,
  stringifyRegion,
} from "./region.ts";
