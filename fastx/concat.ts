import { upstreamOf } from "../io/batch_reader.ts";
import { Reader, type SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { toReader } from "./operation.ts";
import type { FastxLike, RecordOf } from "./record.ts";

/**
 * Returns the records of several readers, one after the other. A file is not opened before its
 * turn, so there may be thousands.
 *
 * @example Usage
 * ```ts
 * import { concat, readFastx } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const lanes = ["examples/reads.fq.gz", "examples/reads.fq.gz"].map((path) => readFastx(path));
 * assert.equal((await Array.fromAsync(concat(lanes))).length, 1000);
 * ```
 */
export function concat<T extends FastxLike>(
  parts: Iterable<Records<T>>,
): SequenceReader<RecordOf<T>> {
  const readers = Array.from(parts, toReader) as Reader<unknown>[] as Reader<RecordOf<T>>[];
  const mates = readers[0]?.mates ?? 1;
  if (readers.some((reader) => reader.mates !== mates)) {
    throw new TypeError("Cannot join paired reads with single ones");
  }
  return new Reader(
    async function* () {
      for (const reader of readers) yield* reader.lend();
    },
    upstreamOf(readers),
    mates,
  );
}
