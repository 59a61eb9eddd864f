export type {
  RandomAccessOptions,
  RandomAccessSource,
  SeekableSource,
} from "../io/random_access.ts";
export { type FaiEntry, readFai, writeFai } from "./fai.ts";
export { buildFai, type BuildFaiOptions } from "./fai_build.ts";
export { buildGzi, type GziEntry, readGzi, writeGzi } from "./gzi.ts";
