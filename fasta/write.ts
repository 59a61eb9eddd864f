import { checkOptions } from "../internal/errors.ts";
import type { SequenceBatch } from "../io/batch.ts";
import type { Destination } from "../io/destination.ts";
import type { WriteOptions } from "../io/output.ts";
import type { Records } from "../io/records.ts";
import { recordWritable, stringifyAll, textOf, writeRecords } from "../io/write_records.ts";
import { type FastaStringifyOptions, fastaWriting } from "./format.ts";
import type { FastaLike } from "./record.ts";

/** Options for {@linkcode writeFasta} and {@linkcode createFastaWritable}. */
export interface WriteFastaOptions extends WriteOptions, FastaStringifyOptions {}

/**
 * Writes records as FASTA, and returns how many. Reads lose their qualities. A file appears only
 * once it is whole. A record that would not read back is a `TypeError`. The digits of colour space
 * are written, and read back with `digits: "keep"`.
 *
 * @example Rewrap, without holding a record in memory
 * ```ts
 * import { readFasta, writeFasta } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".fa" });
 * assert.equal(await writeFasta(path, readFasta("examples/genome.fa"), { lineWidth: 80 }), 2);
 * ```
 */
export async function writeFasta(
  destination: Destination,
  records: Records<FastaLike>,
  options: WriteFastaOptions = {},
): Promise<number> {
  return await writeRecords(fastaWriting(options), destination, records, options);
}

/**
 * Returns a stream that writes records as FASTA. Closing it commits them, and aborting discards.
 *
 * @example Usage
 * ```ts
 * import { createFastaWritable } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile();
 * await ReadableStream.from([{ id: "a", sequence: "ACGT" }]).pipeTo(createFastaWritable(path));
 * assert.equal(await Deno.readTextFile(path), ">a\nACGT\n");
 * ```
 */
export function createFastaWritable(
  destination: Destination,
  options: WriteFastaOptions = {},
): WritableStream<FastaLike | SequenceBatch<FastaLike>> {
  return recordWritable(fastaWriting(checkOptions(options)), destination, options);
}

/**
 * Returns records as FASTA text.
 *
 * @example Usage
 * ```ts
 * import { stringifyFasta } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * assert.equal(stringifyFasta([{ id: "a", sequence: "ACGT" }], { lineWidth: 3 }), ">a\nACG\nT\n");
 * ```
 */
export function stringifyFasta(
  records: Iterable<FastaLike | SequenceBatch<FastaLike>>,
  options: FastaStringifyOptions = {},
): string {
  return stringifyAll(fastaWriting(checkOptions(options)), records);
}

/**
 * Turns records into strings of FASTA, one for each. For bytes, {@linkcode writeFasta} to a stream
 * is faster than adding a `TextEncoderStream`, and keeps header bytes that are not UTF-8.
 *
 * @example Usage
 * ```ts
 * import { FastaStringifyStream } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const text = ReadableStream.from([{ id: "a", sequence: "ACGT" }])
 *   .pipeThrough(new FastaStringifyStream());
 * assert.deepEqual(await Array.fromAsync(text), [">a\nACGT\n"]);
 * ```
 */
export class FastaStringifyStream
  extends TransformStream<FastaLike | SequenceBatch<FastaLike>, string> {
  /** Makes the stream. */
  constructor(options: FastaStringifyOptions = {}) {
    const format = fastaWriting(checkOptions(options));
    super({ transform: (item, controller) => controller.enqueue(textOf(format, item)) });
  }
}
