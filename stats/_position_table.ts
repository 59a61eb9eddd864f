import type { Slabs } from "../internal/slabs.ts";

/** Rows of counts, mostly one for each bin of positions. Kernels add to a 32-bit copy, which is drained. */
export class PositionTable {
  #width: number;
  #totals: Float64Array = new Float64Array();
  #open: Int32Array = new Int32Array();
  #used = 0;

  constructor(width: number) {
    this.#width = width;
  }

  /** Takes room for the kernels, which lasts until {@linkcode PositionTable.drain}. */
  open(slabs: Slabs, bins: number): void {
    this.#open = slabs.integers(bins * this.#width);
  }

  /** Returns the table for a kernel that will touch this many bins. */
  rows(bins: number): Int32Array {
    this.#open.fill(0, this.#used, bins * this.#width);
    this.#used = Math.max(this.#used, bins * this.#width);
    return this.#open;
  }

  drain(): void {
    this.merge(this.#open.subarray(0, this.#used));
    this.#used = 0;
  }

  merge(counts: ArrayLike<number>): void {
    if (counts.length > this.#totals.length) {
      const before = this.#totals;
      (this.#totals = new Float64Array(counts.length)).set(before);
    }
    const totals = this.#totals;
    for (let i = 0; i < counts.length; i++) totals[i]! += counts[i]!;
  }

  columnSums(): number[] {
    const sums = new Array<number>(this.#width).fill(0);
    this.#totals.forEach((count, i) => sums[i % this.#width]! += count);
    return sums;
  }

  counts(): Float64Array {
    return this.#totals.slice();
  }
}
