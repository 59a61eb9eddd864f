import { ByteTable } from "../internal/byte_table.ts";
import type { Keys } from "../internal/keys.ts";
import { BATCH_CAPACITY } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import { checkBy, recordKeys } from "./_record_keys.ts";
import { operation } from "./operation.ts";
import type { FastxLike, RecordOf } from "./record.ts";

/** Options for {@linkcode dedupe}. */
export interface DedupeOptions {
  /** What makes two records the same. Default: `"id"`. */
  by?: "id" | "sequence";
  /** Takes `a` to `z` for `A` to `Z` when comparing. Records keep their case. */
  ignoreCase?: boolean;
  /** Keeps just the records that would have been dropped. */
  invert?: boolean;
  /** Called after the last record, with how many there were and how many repeated another. */
  onTotals?: (totals: { records: number; duplicates: number }) => void;
}

/**
 * Returns the first record with each ID or sequence, unchanged and in order. A pair is dropped,
 * whole, only if each mate repeats that of one earlier pair. The comparison is exact, so every
 * distinct ID or sequence is held in memory.
 *
 * @example Usage
 * ```ts
 * import { dedupe } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const reads = ["ACGT", "TTGA", "ACGT"].map((sequence, i) => ({ id: `r${i}`, sequence }));
 * const kept = await Array.fromAsync(dedupe(reads, { by: "sequence" }));
 * assert.deepEqual(kept.map((read) => read.id), ["r0", "r1"]);
 * ```
 */
export function dedupe<T extends FastxLike>(
  records: Records<T>,
  options: DedupeOptions = {},
): SequenceReader<RecordOf<T>> {
  const by = checkBy(options.by ?? "id");
  return operation(records, async function* (batches, slabs, mates) {
    const keysOf = recordKeys(slabs, by, mates, options.ignoreCase);
    const seen = new ByteTable("Split the input, or use a tool that sorts on disk");
    const marks = new Uint8Array(BATCH_CAPACITY);
    let total = 0;
    for await (const batch of wholeRecords(batches)) {
      total += batch.length;
      const fresh = markFirsts(seen, keysOf(batch), marks, mates);
      if (options.invert) batch.keep(marks, 0);
      else if (fresh * mates < batch.length) batch.keep(marks);
      yield batch;
    }
    options.onTotals?.({ records: total, duplicates: total - seen.size * mates });
  });
}

/** Marks the records whose key is new, and returns how many keys were. */
function markFirsts(seen: ByteTable, keys: Keys, marks: Uint8Array, mates: number): number {
  const before = seen.size;
  seen.prefetch(keys);
  for (let i = 0; i < keys.length; i++) {
    const { size } = seen;
    seen.add(keys, i);
    for (let k = 0; k < mates; k++) marks[i * mates + k] = seen.size - size;
  }
  return seen.size - before;
}
