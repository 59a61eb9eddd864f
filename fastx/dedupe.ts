import { mateNumber } from "../fastq/mates.ts";
import { ByteTable } from "../internal/byte_table.ts";
import { checkChoice, type ParseError, quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import type { Keys } from "../internal/keys.ts";
import { type Batch, BATCH_CAPACITY } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import { recordKeys } from "./_record_keys.ts";
import { nameAt } from "./mate_check.ts";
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
  onSummary?: (summary: { records: number; duplicates: number }) => void;
  /** Called once if duplicates are found among mates that were given as single reads. */
  onWarning?: (warning: ParseError) => void;
}

export const DEDUPE_OPTIONS = ["by", "ignoreCase", "invert", "onSummary"] as const;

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
  checkKnownOptions(options, DEDUPE_OPTIONS);
  const by = checkChoice("by", options.by ?? "id", ["id", "sequence"]);
  return operation(records, async function* (batches, slabs, mates) {
    const keysOf = recordKeys(slabs, by, { mates, ignoreCase: options.ignoreCase, packed: true });
    const seen = new ByteTable("Split the input, or use a tool that sorts on disk");
    const marks = slabs.bytes(BATCH_CAPACITY);
    const watch = mates === 1 && options.onWarning ? mateWatcher(options.onWarning) : undefined;
    let total = 0;
    for await (const batch of wholeRecords(batches)) {
      total += batch.length;
      const fresh = markFirsts(seen, keysOf(batch), marks, mates);
      watch?.(batch, marks);
      if (options.invert) batch.keep(marks, 0);
      else if (fresh * mates < batch.length) batch.keep(marks);
      yield batch;
    }
    options.onSummary?.({ records: total, duplicates: total - seen.size * mates });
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

/** Casava gives both mates one ID, so taking them for single reads loses every second mate. */
function mateWatcher(
  onWarning: (warning: ParseError) => void,
): (batch: Batch, marks: Uint8Array) => void {
  /** The mate that the first read says it is, or 0 once there is nothing to watch for. */
  let first: number | undefined;
  return (batch, marks) => {
    for (let i = 0; first !== 0 && i < batch.length; i++) {
      first ??= mateNumber(nameAt(batch, i));
      const mate = marks[i] ? 0 : mateNumber(nameAt(batch, i));
      if (mate === 0 || mate === first) continue;
      const reason = `Mate ${mate} of ${quote(batch.id(i))} counts as a duplicate on its own, ` +
        `but the input starts with a mate ${first}. Read it as pairs to keep mates together`;
      onWarning(batch.error(i, "unpaired-mates", reason));
      first = 0;
    }
  };
}
