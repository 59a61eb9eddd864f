import { SEQUENCE, SEQUENCE_END, STRIDE } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { Summary } from "./summary.ts";

/** What the lengths of some records say. All are 0 if there are none. */
type LengthFigures = Pick<
  Summary,
  "records" | "bases" | "minLength" | "meanLength" | "maxLength" | "quartiles" | "n50" | "l50"
>;

type LengthCounts = readonly (readonly [length: number, records: number])[];

export function lengthFigures(counts: LengthCounts): LengthFigures {
  const records = counts.reduce((sum, [, count]) => sum + count, 0);
  const bases = counts.reduce((sum, [length, count]) => sum + length * count, 0);
  const ranked = (rank: number): number =>
    counts.find(([, count]) => (rank -= count) < 0)?.[0] ?? 0;
  const median = (from: number, size: number): number =>
    (ranked(from + Math.floor((size - 1) / 2)) + ranked(from + Math.floor(size / 2))) / 2;
  const half = Math.ceil(records / 2);
  return {
    records,
    bases,
    minLength: counts[0]?.[0] ?? 0,
    meanLength: records && bases / records,
    maxLength: counts.at(-1)?.[0] ?? 0,
    quartiles: [median(0, half), median(0, records), median(records - half, half)],
    ...halfway(counts, bases),
  };
}

function halfway(counts: LengthCounts, bases: number): { n50: number; l50: number } {
  let needed = bases / 2;
  let l50 = 0;
  for (const [length, count] of [...counts].reverse()) {
    if (length * count >= needed) {
      return { n50: length, l50: l50 + (needed && Math.ceil(needed / length)) };
    }
    needed -= length * count;
    l50 += count;
  }
  return { n50: 0, l50: 0 };
}

/** Counts records by length. */
export class LengthCounter {
  #short = new Float64Array(4096);
  #long = new Map<number, number>();

  add(length: number, count: number): void {
    if (length < this.#short.length) this.#short[length]! += count;
    else this.#long.set(length, (this.#long.get(length) ?? 0) + count);
  }

  /** Counts the records that end in a batch, a run of equal lengths at a time. */
  addBatch(batch: Batch): void {
    const { offsets, finished } = batch;
    let length = batch.recordLength(0);
    let from = 0;
    for (let i = 1; i < finished; i++) {
      const next = offsets[i * STRIDE + SEQUENCE_END]! - offsets[i * STRIDE + SEQUENCE]!;
      if (next === length) continue;
      this.add(length, i - from);
      length = next;
      from = i;
    }
    if (finished > 0) this.add(length, finished - from);
  }

  entries(): [length: number, records: number][] {
    const entries: [number, number][] = [];
    this.#short.forEach((count, length) => count > 0 && entries.push([length, count]));
    return entries.concat(
      [...this.#long].filter(([, count]) => count > 0).sort(([a], [b]) => a - b),
    );
  }
}
