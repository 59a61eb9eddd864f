/**
 * FASTA: named sequences of bases or residues.
 *
 * ```ts
 * import { readFasta } from "@seqs/bio/fasta";
 *
 * for await (const { id, sequence } of readFasta("examples/genome.fa")) {
 *   console.log(id, sequence.length);
 * }
 * ```
 *
 * @module
 */

export { buildDict, type BuildDictOptions } from "./build_dict.ts";
export { type ContigBuilder, FastaBuilder, type FastaBuilderOptions } from "./builder.ts";
export { type CompanionOptions, findMissingCompanions } from "./companions.ts";
export { detectFastaKind, type FastaKind } from "./detect_kind.ts";
export { type FaiEntry, readFai, writeFai } from "./fai.ts";
export { buildFai, type BuildFaiOptions } from "./fai_build.ts";
export type { FastaStringifyOptions } from "./format.ts";
export { buildGzi, type GziEntry, readGzi, writeGzi } from "./gzi.ts";
export { countFasta, type FastaHeader, readFastaHeaders } from "./headers.ts";
export { indexFasta, type IndexFastaOptions } from "./index_fasta.ts";
export {
  type FetchBasesOptions,
  IndexedFasta,
  type IndexedFastaOptions,
  type WriteRegionsOptions,
} from "./indexed_fasta.ts";
export { FastaMap, type FastaMapOptions, type ReadFastaMapOptions } from "./map.ts";
export type { FastaParseOptions } from "./parser.ts";
export {
  FastaParseStream,
  type FastaPiece,
  parseFasta,
  readFasta,
  type ReadFastaOptions,
  readFastaPieces,
} from "./read.ts";
export {
  parseQual,
  type QualParseOptions,
  type QualRecord,
  readQual,
  type ReadQualOptions,
} from "./read_qual.ts";
export type { FastaLayout, FastaLike, FastaRecord } from "./record.ts";
export {
  type FastaValidationReport,
  validateFasta,
  type ValidateFastaOptions,
} from "./validate.ts";
export {
  createFastaWritable,
  FastaStringifyStream,
  stringifyFasta,
  writeFasta,
  type WriteFastaOptions,
} from "./write.ts";
export {
  type QualLike,
  type QualStringifyOptions,
  stringifyQual,
  writeQual,
  type WriteQualOptions,
} from "./write_qual.ts";
export { fetchTranscripts, type FetchTranscriptsOptions } from "./transcripts.ts";
