/**
 * FASTQ: reads with a quality for each base.
 *
 * ```ts
 * import { readFastq } from "@seqs/bio/fastq";
 *
 * for await (const read of readFastq("examples/reads.fq.gz")) {
 *   if (read.sequence.startsWith("GATTA")) console.log(read.id);
 * }
 * ```
 *
 * @module
 */

export { isColorSpace } from "./color_space.ts";
export type { QualityEncoding, QualityOptions } from "./encoding.ts";
export type { FastqParseOptions } from "./parser.ts";
export { FastqParseStream, parseFastq, readFastq, type ReadFastqOptions } from "./read.ts";
export type { FastqLayout, FastqLike, FastqRecord } from "./record.ts";
export { createFastqWritable, FastqStringifyStream, stringifyFastq, writeFastq } from "./write.ts";
export { areMates } from "./mates.ts";
export * from "./quality_exports.ts";
export * from "./validate_exports.ts";
export * from "./barcode_exports.ts";
