import { checkInteger } from "../internal/errors.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { operation } from "./operation.ts";
import type { FastxLike, RecordOf } from "./record.ts";

/**
 * Returns the first `count` records, or pairs, and then releases the source without reading on.
 *
 * @example Usage
 * ```ts
 * import { head, readFastx } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const [first] = await Array.fromAsync(head(readFastx("examples/genome.fa"), 1));
 * assert.equal(first?.id, "chr1");
 * ```
 */
export function head<T extends FastxLike>(
  records: Records<T>,
  count: number,
): SequenceReader<RecordOf<T>> {
  checkInteger("count", count);
  return operation(records, async function* (batches, _, mates) {
    let left = count * mates;
    // Even for none the source is opened, so that a missing one is an error.
    for await (const batch of batches) {
      if (batch.finished >= left) return yield batch.slice(0, left);
      left -= batch.finished;
      yield batch;
    }
  });
}
