import { checkOptions } from "../internal/errors.ts";
import type { SequenceBatch } from "../io/batch.ts";
import type { Destination } from "../io/destination.ts";
import type { WriteOptions } from "../io/output.ts";
import type { Records } from "../io/records.ts";
import { recordWritable, stringifyAll, textOf, writeRecords } from "../io/write_records.ts";
import { FASTQ } from "./format.ts";
import type { FastqLike } from "./record.ts";

/**
 * Writes records as four-line FASTQ, and returns how many. A file appears only once it is whole.
 * A record that would not read back is a `TypeError`.
 *
 * @example Usage
 * ```ts
 * import { readFastq, writeFastq } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".fq.gz" });
 * assert.equal(await writeFastq(path, readFastq("examples/reads.fq.gz")), 500);
 * await writeFastq(path, [{ id: "extra", sequence: "ACGT", quality: "IIII" }], { append: true });
 * ```
 */
export function writeFastq(
  destination: Destination,
  records: Records<FastqLike>,
  options: WriteOptions = {},
): Promise<number> {
  return writeRecords(FASTQ, destination, records, options);
}

/**
 * Returns a stream that writes records as FASTQ. Closing it commits them, and aborting discards.
 *
 * @example Usage
 * ```ts
 * import { createFastqWritable } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile();
 * const writer = createFastqWritable(path).getWriter();
 * await writer.write({ id: "r1", sequence: "ACGT", quality: "IIII" });
 * await writer.close();
 * assert.equal(await Deno.readTextFile(path), "@r1\nACGT\n+\nIIII\n");
 * ```
 */
export function createFastqWritable(
  destination: Destination,
  options: WriteOptions = {},
): WritableStream<FastqLike | SequenceBatch<FastqLike>> {
  return recordWritable(FASTQ, destination, checkOptions(options));
}

/**
 * Returns records as FASTQ text.
 *
 * @example Usage
 * ```ts
 * import { stringifyFastq } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.equal(stringifyFastq([{ id: "r1", sequence: "AC", quality: "II" }]), "@r1\nAC\n+\nII\n");
 * ```
 */
export function stringifyFastq(records: Iterable<FastqLike | SequenceBatch<FastqLike>>): string {
  return stringifyAll(FASTQ, records);
}

/**
 * Turns records into strings of FASTQ, one for each. For bytes, {@linkcode writeFastq} to a stream
 * is faster than adding a `TextEncoderStream`, and keeps header bytes that are not UTF-8.
 *
 * @example Usage
 * ```ts
 * import { FastqStringifyStream } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const text = ReadableStream.from([{ id: "r1", sequence: "AC", quality: "II" }])
 *   .pipeThrough(new FastqStringifyStream());
 * assert.deepEqual(await Array.fromAsync(text), ["@r1\nAC\n+\nII\n"]);
 * ```
 */
export class FastqStringifyStream
  extends TransformStream<FastqLike | SequenceBatch<FastqLike>, string> {
  /** Makes the stream. */
  constructor() {
    super({ transform: (item, controller) => controller.enqueue(textOf(FASTQ, item)) });
  }
}
