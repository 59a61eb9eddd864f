import { checkInteger, checkNumber, ParseError } from "../internal/errors.ts";
import { kernelsOf } from "../internal/kernels.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { seededRandom, seededState } from "../internal/random.ts";
import type { Slabs } from "../internal/slabs.ts";
import { markDrawn } from "../internal/twins/choose.ts";
import { type Batch, BATCH_CAPACITY } from "../io/batch.ts";
import { BatchPacker } from "../io/batch_packer.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import { type Batches, operation, workingCopy } from "./operation.ts";
import type { FastxLike, FastxRecord, RecordOf } from "./record.ts";

const kernels = /* @__PURE__ */ kernelsOf({ markDrawn });

/** Options for {@linkcode sample}. Give one of `share` and `count`. */
export interface SampleOptions {
  /** The chance, from 0 to 1, that each record or pair is kept. */
  share?: number;
  /** How many records or pairs to keep. They are held in memory until the input ends. */
  count?: number;
  /** The same seed picks the same places in any input, in every release. Default: 0. */
  seed?: number;
  /** Called if the input has fewer than `count`. */
  onWarning?: (warning: ParseError) => void;
}

const OPTIONS = ["count", "seed", "share"] as const;

/**
 * Returns records, or pairs, picked at random, in their order. Each draws a number, and the lowest
 * are kept, so with one seed a smaller sample is part of a larger one.
 *
 * @example Usage
 * ```ts
 * import { readFastx, sample } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const some = sample(readFastx("examples/reads.fq.gz"), { count: 20, seed: 7 });
 * assert.equal((await Array.fromAsync(some)).length, 20);
 * ```
 */
export function sample<T extends FastxLike>(
  records: Records<T>,
  options: SampleOptions,
): SequenceReader<RecordOf<T>> {
  const { share, count, seed = 0 } = checkKnownOptions(options, OPTIONS);
  if ((share === undefined) === (count === undefined)) {
    throw new TypeError("Cannot sample: give either the `share` option or the `count` option");
  }
  if (count === undefined) checkNumber("share", share!, 0, 1);
  else checkInteger("count", count);
  checkInteger("seed", seed, 0, Number.MAX_SAFE_INTEGER);
  return operation(records, async function* (batches, slabs, mates) {
    if (count === undefined) return yield* byShare(batches, slabs, mates, share!, seed);
    const draw = seededRandom(seed);
    const lowest = new Lowest(count, mates, slabs);
    for await (const batch of wholeRecords(batches)) lowest.add(batch, draw);
    const kept = lowest.finish();
    if (lowest.draws.length < count) {
      const reason = `Cannot sample ${count}: all ${lowest.draws.length} of the input are kept`;
      options.onWarning?.(new ParseError("too-few", reason));
    }
    for (const batch of kept) yield* workingCopy(batch);
  });
}

async function* byShare(
  batches: Batches,
  slabs: Slabs,
  mates: number,
  share: number,
  seed: number,
): Batches {
  const marks = slabs.bytes(BATCH_CAPACITY);
  const state = slabs.integers(4);
  state.set(seededState(seed));
  let mark = 0;
  for await (const batch of batches) {
    // A later piece of a long record shares the fate of the first.
    const first = batch.start > 0 ? 1 : 0;
    marks[0] = mark;
    kernels.markDrawn(state, batch.length - first, mates, share, marks.subarray(first));
    mark = marks[batch.length - 1] ?? mark;
    if (!marks[0]) batch.start = 0;
    if (!mark) batch.unfinished = false;
    batch.keep(marks);
    yield batch;
  }
}

/** Copies of the records with the lowest draws so far, and up to half as many again. */
class Lowest {
  /** One for each record or pair that is held. */
  draws: number[] = [];
  #held: Batch<FastxRecord>[] = [];
  #packer: BatchPacker<FastxRecord>;
  #bar = Infinity;
  #count: number;
  #mates: number;

  constructor(count: number, mates: number, slabs: Slabs) {
    [this.#count, this.#mates, this.#packer] = [count, mates, new BatchPacker(slabs)];
  }

  add(batch: Batch<FastxRecord>, draw: () => number): void {
    for (let i = 0; i < batch.length; i += this.#mates) {
      const value = draw();
      if (value < this.#bar) this.#hold(batch, i, value);
    }
    if (this.draws.length > this.#count * 1.5) this.#prune();
  }

  finish(): Batch<FastxRecord>[] {
    if (this.draws.length > this.#count) this.#prune();
    this.#flush();
    return this.#held;
  }

  #hold(batch: Batch<FastxRecord>, index: number, draw: number): void {
    if (this.#packer.isFull || this.#packer.format !== batch.format) this.#flush();
    for (let i = index; i < index + this.#mates; i++) this.#packer.add(batch, i);
    this.draws.push(draw);
  }

  #flush(): void {
    if (this.#packer.length > 0) this.#held.push(this.#packer.take().clone());
  }

  #prune(): void {
    this.#flush();
    const [old, draws] = [this.#held.splice(0).reverse(), this.draws.splice(0)];
    const sorted = Float64Array.from(draws).sort();
    const bar = this.#bar = sorted[this.#count]!;
    let ties = this.#count - sorted.indexOf(bar);
    for (let batch, at = 0; (batch = old.pop());) {
      for (let i = 0; i < batch.length; i += this.#mates) {
        const draw = draws[at++]!;
        if (draw < bar || (draw === bar && ties-- > 0)) this.#hold(batch, i, draw);
      }
    }
  }
}
