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
  #length = 0;
  #hashes: Float64Array;
  #counts: Float64Array;
  #texts: string[] = [];
  /** Open addressing by a hash's low bits, to its index plus one. A `Map` is four times as slow. */
  #slots: Uint16Array;

  /** The size is a power of two, and at most 16,384. */
  constructor(size: number) {
    this.#size = size;
    this.#hashes = new Float64Array(2 * size);
    this.#counts = new Float64Array(2 * size);
    this.#slots = new Uint16Array(4 * size);
  }

  add(hash: number, count: number, text?: string): void {
    if (hash > this.limit) return;
    const slot = this.#slotOf(hash);
    const known = this.#slots[slot]!;
    if (known) return void (this.#counts[known - 1]! += count);
    this.#hashes[this.#length] = hash;
    this.#counts[this.#length] = count;
    if (text !== undefined) this.#texts[this.#length] = text;
    this.#slots[slot] = ++this.#length;
    if (this.#length === 2 * this.#size) this.#prune();
  }

  /** Returns the entries, ascending. */
  entries(): SampleEntry[] {
    const sorted = this.#hashes.slice(0, this.#length).sort().subarray(0, this.#size);
    return Array.from(sorted, (hash) => {
      const index = this.#slots[this.#slotOf(hash)]! - 1;
      const count = this.#counts[index]!, text = this.#texts[index];
      return text === undefined ? [hash, count] : [hash, count, text];
    });
  }

  #slotOf(hash: number): number {
    const slots = this.#slots, mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] && this.#hashes[slots[slot]! - 1] !== hash) slot = slot + 1 & mask;
    return slot;
  }

  #prune(): void {
    this.limit = this.#hashes.slice().sort()[this.#size - 1]!;
    this.#slots.fill(0);
    this.#length = 0;
    for (let i = 0; i < 2 * this.#size; i++) {
      this.add(this.#hashes[i]!, this.#counts[i]!, this.#texts[i]);
    }
  }
}
