import { checkInteger, checkOptions, quote } from "../internal/errors.ts";
import { Slabs } from "../internal/slabs.ts";
import type { Batch } from "../io/batch.ts";
import { BatchPacker, MOST_MATES } from "../io/batch_packer.ts";
import { upstreamOf } from "../io/batch_reader.ts";
import { Reader, type SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import { Cursor } from "./cursor.ts";
import { mateChecker, type MateOptions } from "./mate_check.ts";
import { operation, toReader } from "./operation.ts";
import type { FastxLike, FastxRecord, RecordOf } from "./record.ts";

/**
 * Reads two or more files in step, and returns their records in turn. It fails where names or
 * counts part. The reader knows its `mates`, so every operation on it keeps them together.
 *
 * @example Usage
 * ```ts
 * import { filter, interleave } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const first = [{ id: "a/1", sequence: "ACGT" }, { id: "b/1", sequence: "ACGT" }];
 * const second = [{ id: "a/2", sequence: "AC" }, { id: "b/2", sequence: "TTGA" }];
 * const kept = await Array.fromAsync(filter(interleave([first, second]), { minLength: 4 }));
 * assert.deepEqual(kept.map((read) => read.id), ["b/1", "b/2"]);
 * ```
 */
export function interleave<T extends FastxLike>(
  parts: readonly Records<T>[],
  options: MateOptions = {},
): SequenceReader<RecordOf<T>> {
  checkOptions(options);
  const mates = checkInteger("the number of parts", parts.length, 2, MOST_MATES);
  const readers = parts.map(toReader);
  if (readers.some((reader) => reader.mates > 1)) {
    throw new TypeError("Cannot interleave reads that are interleaved already");
  }
  return new Reader(() => inStep(readers, options), upstreamOf(readers), mates) as Reader<
    unknown
  > as Reader<RecordOf<T>>;
}

async function* inStep(
  readers: Reader<FastxRecord>[],
  options: MateOptions,
): AsyncGenerator<Batch<FastxRecord>, void> {
  const cursors = readers.map((reader) => new Cursor(reader));
  const [first, ...others] = cursors as [Cursor, ...Cursor[]];
  const check = mateChecker(options, cursors.length);
  const slabs = new Slabs();
  try {
    const packer = new BatchPacker<FastxRecord>(slabs);
    // All are read at once, since they may be pipes that one program fills in its own order.
    for (
      let pairs = 0;
      (await Promise.all(cursors.map((cursor) => cursor.fill()))).includes(true);
    ) {
      const longer = cursors.find((cursor) => cursor.left > 0)!;
      const shorter = cursors.findIndex((cursor) => cursor.left === 0);
      if (shorter >= 0) {
        const name = cursors[shorter]!.batch?.origin.source ?? readers[shorter]!.name ??
          `input ${shorter + 1}`;
        const reason = `Cannot pair ${
          quote(longer.batch.id(longer.index))
        }: ${name} ends after ${pairs} records`;
        throw longer.batch.error(longer.index, "missing-mate", reason);
      }
      try {
        for (
          let left = Math.min(...cursors.map(({ left }) => left));
          left > 0 && !packer.isFull;
          left--, pairs++
        ) {
          for (const other of others) check(first.batch, first.index, other.batch, other.index);
          for (const cursor of cursors) packer.add(cursor.batch, cursor.index++);
        }
      } finally {
        if (packer.length > 0) yield packer.take();
      }
    }
  } finally {
    slabs.release();
  }
}

/**
 * Takes records that are interleaved already as pairs, and fails where they are not. Every
 * operation on the result keeps mates together.
 *
 * @example Usage
 * ```ts
 * import { asPairs, head } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const reads = ["a/1", "a/2", "b/1", "b/2"].map((id) => ({ id, sequence: "ACGT" }));
 * const firstPair = await Array.fromAsync(head(asPairs(reads), 1));
 * assert.deepEqual(firstPair.map((read) => read.id), ["a/1", "a/2"]);
 * ```
 */
export function asPairs<T extends FastxLike>(
  records: Records<T>,
  options: MateOptions = {},
): SequenceReader<RecordOf<T>> {
  const check = mateChecker(checkOptions(options), 2);
  return operation(records, async function* (batches, slabs) {
    // A pair that a batch's end has parted is put together here.
    const packer = new BatchPacker<FastxRecord>(slabs);
    for await (const batch of wholeRecords(batches)) {
      const start = packer.length;
      if (start > 0) {
        if (packer.format !== batch.format) {
          throw batch.error(0, "not-mates", "Cannot pair FASTA with FASTQ");
        }
        packer.add(batch, 0);
        const pair = packer.take();
        check(pair, 0, pair, 1);
        yield pair;
      }
      let end = start;
      try {
        for (; end + 1 < batch.length; end += 2) check(batch, end, batch, end + 1);
        if (end < batch.length) packer.add(batch, end);
      } finally {
        yield batch.slice(start, end);
      }
    }
    if (packer.length === 0) return;
    const odd = packer.take();
    throw odd.error(
      0,
      "missing-mate",
      `Cannot pair ${quote(odd.id(0))}: the input ends without its mate`,
    );
  }, 2);
}
