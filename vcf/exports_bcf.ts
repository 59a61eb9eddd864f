export {
  buildVcfIndex,
  type BuildVcfIndexOptions,
  indexVcf,
  type IndexVcfOptions,
} from "./index_build.ts";
export { IndexedVcf, type IndexedVcfOptions, type VcfQueryOptions } from "./indexed_vcf.ts";
