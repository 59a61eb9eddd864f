/** A 53-bit hash, how often it was added, and a text that goes with it. */
export type SampleEntry = [hash: number, count: number, text?: string];

/**
 * Keeps the entries with the smallest hashes. Which those are does not depend on the order they
 * came in, and one that is kept in the end was never turned away, so its count is exact.
 */
export class BottomSample {
  /** No greater hash can be among the smallest. */
  limit = 2 ** 53;
  #size: number;
  #entries = new Map<number, SampleEntry>();

  constructor(size: number) {
    this.#size = size;
  }

  add(hash: number, count: number, text?: string): void {
    if (hash > this.limit) return;
    const entry = this.#entries.get(hash);
    if (entry) entry[1] += count;
    else this.#entries.set(hash, text === undefined ? [hash, count] : [hash, count, text]);
    if (this.#entries.size === 2 * this.#size) this.#prune();
  }

  /** Returns copies of the entries, ascending. */
  entries(): SampleEntry[] {
    return Array.from(this.#prune(), (hash) => this.#entries.get(hash)!.slice() as SampleEntry);
  }

  #prune(): Float64Array {
    const hashes = new Float64Array([...this.#entries.keys()]).sort();
    for (let i = this.#size; i < hashes.length; i++) this.#entries.delete(hashes[i]!);
    this.limit = hashes[this.#size - 1] ?? this.limit;
    return hashes.subarray(0, this.#size);
  }
}
