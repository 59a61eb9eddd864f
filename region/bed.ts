/** Reading and writing BED. */

import type { Destination } from "../io/destination.ts";
import type { Source } from "../io/source.ts";
import { parseAll, parseStream, readAll } from "./_read_lines.ts";
import { stringifyAll, stringifying, writable, writeAll } from "./_write_lines.ts";
import type {
  AnnotationParseOptions,
  AnnotationReader,
  AnnotationRecords,
  AnnotationStringifyOptions,
  ReadAnnotationOptions,
  WriteAnnotationOptions,
} from "./annotation.ts";
import { type BedColumnOptions, bedFormat, type BedRecord } from "./bed_record.ts";
import type { LineBatch } from "./line_batch.ts";

/** Options for parsing BED. */
export interface BedParseOptions extends AnnotationParseOptions, BedColumnOptions {}

/** Options for {@linkcode readBed}. */
export interface ReadBedOptions extends ReadAnnotationOptions, BedColumnOptions {}

/**
 * Reads BED, compressed or not. Comments, track lines and column names are passed over.
 *
 * @example Usage
 * ```ts
 * import { readBed } from "@seqs/bio/region";
 *
 * for await (const { contig, start, end } of readBed("examples/targets.bed")) {
 *   console.log(contig, end - start);
 * }
 * ```
 */
export function readBed(source: Source, options: ReadBedOptions = {}): AnnotationReader<BedRecord> {
  return readAll<BedRecord>(bedFormat(options), source, options);
}

/**
 * Parses BED that is in memory.
 *
 * @example Usage
 * ```ts
 * import { parseBed } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseBed("a\t0\t9\n")[0]?.start, 0);
 * ```
 */
export function parseBed(text: string | Uint8Array, options: BedParseOptions = {}): BedRecord[] {
  return parseAll<BedRecord>(bedFormat(options), text, options);
}

/**
 * Turns chunks of BED, as bytes or strings, into records.
 *
 * @example Usage
 * ```ts
 * import { BedParseStream } from "@seqs/bio/region";
 *
 * const text = new Blob(["a\t0\t9\n"]).stream();
 * for await (const { end } of text.pipeThrough(new BedParseStream())) console.log(end);
 * ```
 */
export class BedParseStream {
  /** The records. */
  readonly readable: ReadableStream<BedRecord>;
  /** Takes the text, in chunks of any size. */
  readonly writable: WritableStream<Uint8Array | string>;

  /** Makes the stream. */
  constructor(options: BedParseOptions = {}) {
    const ends = parseStream<BedRecord>(bedFormat(options), options);
    this.readable = ends.readable;
    this.writable = ends.writable;
  }
}

/**
 * Writes all the records as BED or none, and returns how many. Given a reader of BED and no
 * `header`, it writes the text as it came, comments and all.
 *
 * @example Usage
 * ```ts
 * import { writeBed } from "@seqs/bio/region";
 *
 * const path = await Deno.makeTempFile({ suffix: ".bed.gz" });
 * await writeBed(path, [{ contig: "a", start: 0, end: 9 }]);
 * ```
 */
export function writeBed(
  destination: Destination,
  records: AnnotationRecords<BedRecord>,
  options: WriteAnnotationOptions = {},
): Promise<number> {
  return writeAll<BedRecord>(bedFormat(), destination, records, options);
}

/**
 * Returns a stream that writes records as BED. Closing commits them, and aborting discards them.
 *
 * @example Usage
 * ```ts
 * import { createBedWritable } from "@seqs/bio/region";
 *
 * const records = ReadableStream.from([{ contig: "a", start: 0, end: 9 }]);
 * await records.pipeTo(createBedWritable(await Deno.makeTempFile()));
 * ```
 */
export function createBedWritable(
  destination: Destination,
  options: WriteAnnotationOptions = {},
): WritableStream<BedRecord | LineBatch<BedRecord>> {
  return writable<BedRecord>(bedFormat(), destination, options);
}

/**
 * Returns records as the text of BED.
 *
 * @example Usage
 * ```ts
 * import { stringifyBed } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const text = stringifyBed([{ contig: "a", start: 0, end: 9 }]);
 * assert.equal(text, "a\t0\t9\n");
 * ```
 */
export function stringifyBed(
  records: Iterable<BedRecord | LineBatch<BedRecord>>,
  options: AnnotationStringifyOptions = {},
): string {
  return stringifyAll<BedRecord>(bedFormat(), records, options);
}

/**
 * Turns records into chunks of BED.
 *
 * @example Usage
 * ```ts
 * import { BedStringifyStream } from "@seqs/bio/region";
 *
 * const records = ReadableStream.from([{ contig: "a", start: 0, end: 9 }]);
 * for await (const text of records.pipeThrough(new BedStringifyStream())) console.log(text);
 * ```
 */
export class BedStringifyStream extends TransformStream<BedRecord | LineBatch<BedRecord>, string> {
  /** Makes the stream. */
  constructor(options: AnnotationStringifyOptions = {}) {
    super(stringifying<BedRecord>(bedFormat(), options));
  }
}
