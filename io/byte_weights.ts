import { kernelsOf } from "../internal/kernels.ts";
import type { Slabs } from "../internal/slabs.ts";
import { sumWeights } from "../internal/twins/count.ts";
import { type Batch, BATCH_CAPACITY } from "./batch.ts";

const kernels = /* @__PURE__ */ kernelsOf({ sumWeights });

/** Sums a weight for each byte over one field of every record: G and C, errors, low scores. */
export class ByteWeights {
  /** By byte, and by two bytes side by side. */
  readonly table: Float64Array;
  #sums: Float64Array;

  constructor(slabs: Slabs, weigh: (byte: number) => number) {
    const weights = this.table = slabs.floats(127 * 256);
    this.#sums = slabs.floats(BATCH_CAPACITY);
    for (let first = 33; first < 127; first++) weights[first] = weigh(first);
    for (let second = 33; second < 127; second++) {
      for (let first = 33; first < 127; first++) {
        weights[first + 256 * second] = weights[first]! + weights[second]!;
      }
    }
  }

  /** The result lasts until the next call. */
  sum(batch: Batch, field: number): Float64Array {
    kernels.sumWeights(batch.bytes, batch.offsets, batch.length, field, this.table, this.#sums);
    return this.#sums;
  }
}

/** Weighs 1 for the given letters in either case, and 0 for all else. */
export function oneFor(letters: string): (byte: number) => number {
  return (byte) => Number(letters.includes(String.fromCharCode(byte).toUpperCase()));
}
