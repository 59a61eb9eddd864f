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
