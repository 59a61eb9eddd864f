/** What the readers and writers of BED, GFF3 and GTF all take and give. */

import type { ParseError } from "../internal/errors.ts";
import type { RecordReader } from "../io/batch_reader.ts";
import type { ReadOptions } from "../io/input.ts";
import type { WriteOptions } from "../io/output.ts";
import type { LineBatch } from "./line_batch.ts";

/** How a record was written. It comes with the `layout` option, and writers follow it. */
export interface AnnotationLayout {
  /** The comments, directives and track lines since the record before. */
  before: string[];
  /** The line, which is written again as long as the record says the same. */
  line: string;
}

/** Options for parsing BED, GFF3 or GTF. */
export interface AnnotationParseOptions {
  /** What to call the input in errors. */
  name?: string;
  /** Gives each record its `layout`. */
  layout?: boolean;
  /** Skips damaged lines, each with a warning. */
  lenient?: boolean;
  /** Called for what is suspect but can be read past. */
  onWarning?: (warning: ParseError) => void;
  /** Called with each comment, directive and track line, and its number counted from 1. */
  onComment?: (text: string, line: number) => void;
  /** The longest line. Default, and at most: 256 MiB. */
  maxRecordBytes?: number;
}

/** Options for reading BED, GFF3 or GTF. */
export interface ReadAnnotationOptions extends AnnotationParseOptions, ReadOptions {}

/** Options for making the text of BED, GFF3 or GTF. */
export interface AnnotationStringifyOptions {
  /** Comments, directives or track lines to go first. GFF3 gets `##gff-version 3` in any case. */
  header?: readonly string[];
}

/** Options for writing BED, GFF3 or GTF. */
export interface WriteAnnotationOptions extends AnnotationStringifyOptions, WriteOptions {}

/** The records of a BED, GFF3 or GTF file, to be read once. */
export interface AnnotationReader<T> extends RecordReader<T, LineBatch<T>> {
  /** How many damaged lines the `lenient` option has skipped so far. */
  readonly skipped: number;
}

/** Records in any form: a reader, an array, a generator, a stream. Batches may stand among them. */
export type AnnotationRecords<T> =
  | Iterable<T | LineBatch<T>>
  | AsyncIterable<T | LineBatch<T>>
  | ReadableStream<T | LineBatch<T>>;
