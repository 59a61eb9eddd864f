export type {
  RandomAccessOptions,
  RandomAccessSource,
  SeekableSource,
} from "../io/random_access.ts";
export { type FaiEntry, readFai, writeFai } from "./fai.ts";
export { buildFai, type BuildFaiOptions } from "./fai_build.ts";
export { buildGzi, type GziEntry, readGzi, writeGzi } from "./gzi.ts";
export type { IndexedOptions } from "../io/bgzf_access.ts";
export { type CompanionOptions, findMissingCompanions } from "./companions.ts";
export { indexFasta, type IndexFastaOptions } from "./index_fasta.ts";
export {
  type FetchBasesOptions,
  IndexedFasta,
  type IndexedFastaOptions,
  type WriteRegionsOptions,
} from "./indexed_fasta.ts";
