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

export type { FastaStringifyOptions } from "./format.ts";
export type { FastaParseOptions } from "./parser.ts";
export {
  parseQual,
  type QualParseOptions,
  type QualRecord,
  readQual,
  type ReadQualOptions,
} from "./read_qual.ts";
export {
  type QualLike,
  type QualStringifyOptions,
  stringifyQual,
  writeQual,
  type WriteQualOptions,
} from "./write_qual.ts";
export {
  FastaParseStream,
  type FastaPiece,
  parseFasta,
  readFasta,
  type ReadFastaOptions,
  readFastaPieces,
} from "./read.ts";
export type { FastaLayout, FastaLike, FastaRecord } from "./record.ts";
export {
  createFastaWritable,
  FastaStringifyStream,
  stringifyFasta,
  writeFasta,
  type WriteFastaOptions,
} from "./write.ts";
export * from "./exports_faidx.ts";
export * from "./exports_fasta.ts";
