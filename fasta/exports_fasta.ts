export { buildDict, type BuildDictOptions } from "./build_dict.ts";
export { countFasta, type FastaHeader, readFastaHeaders } from "./headers.ts";
export { FastaMap, type FastaMapOptions, type ReadFastaMapOptions } from "./map.ts";
