import { ByteTable } from "../internal/byte_table.ts";
import { checkInteger, ParseError } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { Slabs } from "../internal/slabs.ts";
import { decodeText } from "../internal/text.ts";
import type { Records } from "../io/records.ts";
import { PieceJoiner } from "../io/whole_records.ts";
import { MATE_SEPARATOR, recordKeys } from "./_record_keys.ts";
import { toReader } from "./operation.ts";
import type { FastxLike } from "./record.ts";

/** Options for {@linkcode count}. */
export interface CountOptions {
  /** Counts `a` to `z` as `A` to `Z`, and gives sequences in capitals. */
  ignoreCase?: boolean;
  /** Lists only the sequences seen this often or more. */
  minCount?: number;
  /** Lists only this many sequences. */
  top?: number;
  /** Stops the work. */
  signal?: AbortSignal;
}

/**
 * Distinct sequences, the commonest first and equals in the order they were first seen. The
 * sequences of mates are joined by `+`. Strings are made as you iterate, which you may do again.
 */
export interface SequenceCounts extends Iterable<{ sequence: string; count: number }> {
  /** All the records, or pairs, that were counted. */
  readonly total: number;
  /** All the distinct sequences, whether or not `minCount` and `top` let them be listed. */
  readonly distinct: number;
}

export const COUNT_OPTIONS = ["ignoreCase", "minCount", "top"] as const;

/**
 * Counts how often each sequence occurs, or each combination of sequences in pairs. Counts are
 * exact, so every distinct sequence is held in memory.
 *
 * @example Usage
 * ```ts
 * import { count } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const counts = await count(["TT", "ACG", "ACG"].map((sequence) => ({ id: "r", sequence })));
 * assert.equal(counts.distinct, 2);
 * assert.deepEqual([...counts], [{ sequence: "ACG", count: 2 }, { sequence: "TT", count: 1 }]);
 * ```
 */
export async function count(
  records: Records<FastxLike>,
  options: CountOptions = {},
): Promise<SequenceCounts> {
  checkKnownOptions(options, COUNT_OPTIONS);
  const minCount = checkInteger("minCount", options.minCount ?? 0);
  const top = checkInteger("top", options.top ?? Infinity);
  const reader = toReader(records);
  const table = new ByteTable("Count a part of the input, or use a tool that sorts on disk", {
    values: true,
  });
  const slabs = new Slabs();
  let total = 0;
  try {
    const keysOf = recordKeys(slabs, "sequence", {
      mates: reader.mates,
      ignoreCase: options.ignoreCase,
    });
    const joiner = new PieceJoiner();
    await reader.drain((pieces) => {
      for (const batch of joiner.add(pieces)) {
        const keys = keysOf(batch);
        table.prefetch(keys);
        for (let i = 0; i < keys.length; i++) {
          const entry = table.add(keys, i);
          table.setValue(entry, table.value(entry) + 1);
        }
        total += keys.length;
      }
    }, options.signal);
  } finally {
    slabs.release();
  }
  const listed = byCount(table, minCount).subarray(0, top);
  return {
    total,
    distinct: table.size,
    *[Symbol.iterator]() {
      for (const entry of listed) {
        yield { sequence: sequenceOf(table.key(entry)), count: table.value(entry) };
      }
    },
  };
}

function sequenceOf(key: Uint8Array): string {
  if (key.length > 2 ** 29 - 24) {
    throw new ParseError(
      "limit",
      `Cannot list a sequence of ${key.length} bases: no string holds it`,
    );
  }
  return decodeText(key).replaceAll(MATE_SEPARATOR, "+");
}

/** A counting sort, since even millions of sequences have few different counts. */
function byCount(table: ByteTable, minCount: number): Uint32Array {
  const entries = table.entries();
  const sizes = new Map<number, number>();
  for (const entry of entries) {
    const count = table.value(entry);
    if (count >= minCount) sizes.set(count, (sizes.get(count) ?? 0) + 1);
  }
  const places = new Map<number, number>();
  let length = 0;
  for (const [count, size] of [...sizes].sort(([a], [b]) => b - a)) {
    places.set(count, length);
    length += size;
  }
  const sorted = new Uint32Array(length);
  for (const entry of entries) {
    const count = table.value(entry);
    const place = places.get(count);
    if (place === undefined) continue;
    sorted[place] = entry;
    places.set(count, place + 1);
  }
  return sorted;
}
