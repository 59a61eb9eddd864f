/** What operations are built on: any records become lent batches, and batches become a reader. */

import { Slabs } from "../internal/slabs.ts";
import { Batch } from "../io/batch.ts";
import { batchesOf } from "../io/parsing.ts";
import { Reader } from "../io/reader.ts";
import { checkRecords, type Records, runsOf } from "../io/records.ts";
import { fastxWriting } from "./format.ts";
import { fastxGrammar } from "./grammar.ts";
import type { FastxLike, FastxRecord } from "./record.ts";

/** Lent batches of either format, with long FASTA records in pieces. */
export type Batches = AsyncIterable<Batch<FastxRecord>>;

/** Plain records become batches by way of their text, so there is one parser and one check. */
export function batchesOfText(text: string, layout: boolean): Iterable<Batch<FastxRecord>> {
  // Options that let through all that a writer lets through.
  const options = { layout, lenient: true, digits: "keep", keepComments: true } as const;
  return batchesOf(fastxGrammar(options), text, options);
}

/** Yields a copy of a user's batch, which is not ours to change, where the kernels can reach it. */
export function* workingCopy<T>(batch: Batch<T>): Generator<Batch<T>> {
  const slabs = new Slabs();
  try {
    yield batch.clone(slabs);
  } finally {
    slabs.release();
  }
}

export function toReader(records: Records<FastxLike>): Reader<FastxRecord> {
  if (records instanceof Reader) return records;
  checkRecords(records);
  const stopper = new AbortController();
  async function* produce(): AsyncGenerator<Batch<FastxRecord>, void> {
    const { toText } = fastxWriting({});
    let layout = false;
    const textOf = (record: FastxLike): string => {
      layout ||= record?.layout !== undefined;
      return toText(record);
    };
    for await (const run of runsOf(records, textOf, stopper.signal)) {
      yield* run instanceof Batch
        ? workingCopy(run as Batch<FastxRecord>)
        : batchesOfText(run.text, layout);
    }
  }
  return new Reader(produce, {
    skipped: 0,
    close: (reason) => Promise.resolve(stopper.abort(reason)),
  });
}

/**
 * Returns a reader of what `change` makes of some records. Its slabs are released at the end. It
 * must keep each group of `mates` records together.
 */
export function operation<T>(
  records: Records<FastxLike>,
  change: (batches: Batches, slabs: Slabs, mates: number) => AsyncIterable<Batch<FastxRecord>>,
  mates?: number,
): Reader<T> {
  const upstream = toReader(records);
  return new Reader(
    async function* () {
      const slabs = new Slabs();
      try {
        for await (const batch of change(upstream.lend(), slabs, upstream.mates)) {
          if (batch.length > 0) yield batch as Batch as Batch<T>;
        }
      } finally {
        slabs.release();
      }
    },
    upstream,
    mates ?? upstream.mates,
  );
}
