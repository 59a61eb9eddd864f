/**
 * What all formats share: sources and destinations, lines, format detection and the errors.
 *
 * ```ts
 * import { detectFormat, readLines } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * assert.equal((await detectFormat("examples/reads.fq.gz")).format, "fastq");
 * for await (const line of readLines("examples/reads.fq.gz")) {
 *   assert.ok(line.startsWith("@"));
 *   break;
 * }
 * ```
 *
 * @module
 */

export { ParseError, type Position } from "../internal/errors.ts";
export { type AccessOptions, checkReadable, checkWritable } from "./access.ts";
export type { SequenceBatch } from "./batch.ts";
export { copy, type CopyOptions } from "./copy.ts";
export type { Destination } from "./destination.ts";
export { type DetectedFormat, detectFormat } from "./detect_format.ts";
export type { Progress, ReadOptions } from "./input.ts";
export { isSorted, type IsSortedOptions } from "./is_sorted.ts";
export { readLines, type ReadLinesOptions, writeLines } from "./lines.ts";
export type { WriteOptions } from "./output.ts";
export { type AsyncPeekable, type Peekable, peekable } from "./peekable.ts";
export { ProgressLogger, type ProgressLoggerOptions } from "./progress_logger.ts";
export type { BatchOptions, RecordReader } from "./batch_reader.ts";
export type { SequenceReader } from "./reader.ts";
export type { ParseOptions } from "./record_format.ts";
export type { Records } from "./records.ts";
export type { Format } from "./sniff_format.ts";
export type { Source } from "./source.ts";
export type { Finding, ValidateOptions, ValidationReport } from "./validation.ts";
export type { IndexedOptions } from "./bgzf_access.ts";
export type { RandomAccessOptions, RandomAccessSource, SeekableSource } from "./random_access.ts";
export type { SpillOptions } from "./external_sort.ts";
