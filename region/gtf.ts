/** Reading and writing GTF. */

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
import { type GffLike, type GffRecord, GTF } from "./gff_record.ts";
import type { LineBatch } from "./line_batch.ts";

/**
 * Reads GTF, compressed or not. Its records are those of GFF3.
 *
 * @example Usage
 * ```ts
 * import { readGtf } from "@seqs/bio/region";
 *
 * for await (const { contig, start, end } of readGtf(new Blob(["a\t.\tgene\t1\t9\t.\t.\t.\t.\n"]))) {
 *   console.log(contig, end - start);
 * }
 * ```
 */
export function readGtf(
  source: Source,
  options: ReadAnnotationOptions = {},
): AnnotationReader<GffRecord> {
  return readAll<GffRecord>(GTF, source, options);
}

/**
 * Parses GTF that is in memory.
 *
 * @example Usage
 * ```ts
 * import { parseGtf } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseGtf("a\t.\tgene\t1\t9\t.\t.\t.\t.\n")[0]?.start, 0);
 * ```
 */
export function parseGtf(
  text: string | Uint8Array,
  options: AnnotationParseOptions = {},
): GffRecord[] {
  return parseAll<GffRecord>(GTF, text, options);
}

/**
 * Turns chunks of GTF, as bytes or strings, into records.
 *
 * @example Usage
 * ```ts
 * import { GtfParseStream } from "@seqs/bio/region";
 *
 * const text = new Blob(["a\t.\tgene\t1\t9\t.\t.\t.\t.\n"]).stream();
 * for await (const { end } of text.pipeThrough(new GtfParseStream())) console.log(end);
 * ```
 */
export class GtfParseStream {
  /** The records. */
  readonly readable: ReadableStream<GffRecord>;
  /** Takes the text, in chunks of any size. */
  readonly writable: WritableStream<Uint8Array | string>;

  /** Makes the stream. */
  constructor(options: AnnotationParseOptions = {}) {
    const ends = parseStream<GffRecord>(GTF, options);
    this.readable = ends.readable;
    this.writable = ends.writable;
  }
}

/**
 * Writes all the records as GTF or none, and returns how many. Given a reader of GTF and no
 * `header`, it writes the text as it came, comments and all.
 *
 * @example Usage
 * ```ts
 * import { writeGtf } from "@seqs/bio/region";
 *
 * const path = await Deno.makeTempFile({ suffix: ".gtf.gz" });
 * await writeGtf(path, [{ contig: "a", type: "gene", start: 0, end: 9 }]);
 * ```
 */
export function writeGtf(
  destination: Destination,
  records: AnnotationRecords<GffLike>,
  options: WriteAnnotationOptions = {},
): Promise<number> {
  return writeAll<GffLike>(GTF, destination, records, options);
}

/**
 * Returns a stream that writes records as GTF. Closing commits them, and aborting discards them.
 *
 * @example Usage
 * ```ts
 * import { createGtfWritable } from "@seqs/bio/region";
 *
 * const records = ReadableStream.from([{ contig: "a", type: "gene", start: 0, end: 9 }]);
 * await records.pipeTo(createGtfWritable(await Deno.makeTempFile()));
 * ```
 */
export function createGtfWritable(
  destination: Destination,
  options: WriteAnnotationOptions = {},
): WritableStream<GffLike | LineBatch<GffLike>> {
  return writable<GffLike>(GTF, destination, options);
}

/**
 * Returns records as the text of GTF.
 *
 * @example Usage
 * ```ts
 * import { stringifyGtf } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const text = stringifyGtf([{ contig: "a", type: "gene", start: 0, end: 9 }]);
 * assert.equal(text, "a\t.\tgene\t1\t9\t.\t.\t.\t.\n");
 * ```
 */
export function stringifyGtf(
  records: Iterable<GffLike | LineBatch<GffLike>>,
  options: AnnotationStringifyOptions = {},
): string {
  return stringifyAll<GffLike>(GTF, records, options);
}

/**
 * Turns records into chunks of GTF.
 *
 * @example Usage
 * ```ts
 * import { GtfStringifyStream } from "@seqs/bio/region";
 *
 * const records = ReadableStream.from([{ contig: "a", type: "gene", start: 0, end: 9 }]);
 * for await (const text of records.pipeThrough(new GtfStringifyStream())) console.log(text);
 * ```
 */
export class GtfStringifyStream extends TransformStream<GffLike | LineBatch<GffLike>, string> {
  /** Makes the stream. */
  constructor(options: AnnotationStringifyOptions = {}) {
    super(stringifying<GffLike>(GTF, options));
  }
}
