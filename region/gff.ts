/** Reading and writing GFF3. */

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
import { GFF, GFF_OR_GTF, type GffLike, type GffRecord } from "./gff_record.ts";
import type { LineBatch } from "./line_batch.ts";

/**
 * Reads GFF3, compressed or not. The records end where `##FASTA` begins.
 *
 * @example Usage
 * ```ts
 * import { readGff } from "@seqs/bio/region";
 *
 * for await (const { contig, start, end } of readGff("examples/genes.gff3")) {
 *   console.log(contig, end - start);
 * }
 * ```
 */
export function readGff(
  source: Source,
  options: ReadAnnotationOptions = {},
): AnnotationReader<GffRecord> {
  return readAll<GffRecord>(GFF, source, options);
}

/**
 * Parses GFF3 that is in memory.
 *
 * @example Usage
 * ```ts
 * import { parseGff } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseGff("a\t.\tgene\t1\t9\t.\t.\t.\t.\n")[0]?.start, 0);
 * ```
 */
export function parseGff(
  text: string | Uint8Array,
  options: AnnotationParseOptions = {},
): GffRecord[] {
  return parseAll<GffRecord>(GFF, text, options);
}

/**
 * Turns chunks of GFF3, as bytes or strings, into records.
 *
 * @example Usage
 * ```ts
 * import { GffParseStream } from "@seqs/bio/region";
 *
 * const text = new Blob(["a\t.\tgene\t1\t9\t.\t.\t.\t.\n"]).stream();
 * for await (const { end } of text.pipeThrough(new GffParseStream())) console.log(end);
 * ```
 */
export class GffParseStream {
  /** The records. */
  readonly readable: ReadableStream<GffRecord>;
  /** Takes the text, in chunks of any size. */
  readonly writable: WritableStream<Uint8Array | string>;

  /** Makes the stream. */
  constructor(options: AnnotationParseOptions = {}) {
    const ends = parseStream<GffRecord>(GFF, options);
    this.readable = ends.readable;
    this.writable = ends.writable;
  }
}

/**
 * Writes all the records as GFF3 or none, and returns how many. Given a reader of GFF3 and no
 * `header`, it writes the text as it came, comments and all.
 *
 * @example Usage
 * ```ts
 * import { writeGff } from "@seqs/bio/region";
 *
 * const path = await Deno.makeTempFile({ suffix: ".gff3.gz" });
 * await writeGff(path, [{ contig: "a", type: "gene", start: 0, end: 9 }]);
 * ```
 */
export function writeGff(
  destination: Destination,
  records: AnnotationRecords<GffLike>,
  options: WriteAnnotationOptions = {},
): Promise<number> {
  return writeAll<GffLike>(GFF, destination, records, options);
}

/**
 * Returns a stream that writes records as GFF3. Closing commits them, and aborting discards them.
 *
 * @example Usage
 * ```ts
 * import { createGffWritable } from "@seqs/bio/region";
 *
 * const records = ReadableStream.from([{ contig: "a", type: "gene", start: 0, end: 9 }]);
 * await records.pipeTo(createGffWritable(await Deno.makeTempFile()));
 * ```
 */
export function createGffWritable(
  destination: Destination,
  options: WriteAnnotationOptions = {},
): WritableStream<GffLike | LineBatch<GffLike>> {
  return writable<GffLike>(GFF, destination, options);
}

/**
 * Returns records as the text of GFF3.
 *
 * @example Usage
 * ```ts
 * import { stringifyGff } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const text = stringifyGff([{ contig: "a", type: "gene", start: 0, end: 9 }]);
 * assert.equal(text, "##gff-version 3\na\t.\tgene\t1\t9\t.\t.\t.\t.\n");
 * ```
 */
export function stringifyGff(
  records: Iterable<GffLike | LineBatch<GffLike>>,
  options: AnnotationStringifyOptions = {},
): string {
  return stringifyAll<GffLike>(GFF, records, options);
}

/**
 * Turns records into chunks of GFF3.
 *
 * @example Usage
 * ```ts
 * import { GffStringifyStream } from "@seqs/bio/region";
 *
 * const records = ReadableStream.from([{ contig: "a", type: "gene", start: 0, end: 9 }]);
 * for await (const text of records.pipeThrough(new GffStringifyStream())) console.log(text);
 * ```
 */
export class GffStringifyStream extends TransformStream<GffLike | LineBatch<GffLike>, string> {
  /** Makes the stream. */
  constructor(options: AnnotationStringifyOptions = {}) {
    super(stringifying<GffLike>(GFF, options));
  }
}

/** Reads GFF3 or GTF, whichever it is. It is for commands, where one flag takes both. */
export function readFeatures(
  source: Source,
  options: ReadAnnotationOptions,
): AnnotationReader<GffRecord> {
  return readAll(GFF_OR_GTF, source, options);
}
