export { buildDict, type BuildDictOptions } from "./build_dict.ts";
export { countFasta, type FastaHeader, readFastaHeaders } from "./headers.ts";
export { FastaMap, type FastaMapOptions, type ReadFastaMapOptions } from "./map.ts";
export { detectFastaKind, type FastaKind } from "./detect_kind.ts";
export {
  type FastaValidationReport,
  validateFasta,
  type ValidateFastaOptions,
} from "./validate.ts";
export { type ContigBuilder, FastaBuilder, type FastaBuilderOptions } from "./builder.ts";
