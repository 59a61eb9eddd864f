import type { Keys } from "./keys.ts";

const BUCKETS = 256;
const BLOCK = 4096;

/**
 * The first pass of a search for repeats in little memory. It keeps 40 bits of each key's hash in
 * 4 bytes, the other 8 bits being its bucket. Every repeat is then a suspect, and so are a few
 * innocent keys, which a `ByteTable` clears in the second pass. All keys must come from one `Keys`.
 */
export class RepeatSieve {
  #blocks: Uint32Array[][] = Array.from({ length: BUCKETS }, () => []);
  #counts = new Float64Array(BUCKETS);
  #suspects: Uint32Array[] = [];

  add({ hashes }: Keys, index: number): void {
    const bucket = hashes[2 * index]! >>> 24;
    const blocks = this.#blocks[bucket]!;
    const at = this.#counts[bucket]!++ & BLOCK - 1;
    if (at === 0) blocks.push(new Uint32Array(BLOCK));
    blocks[blocks.length - 1]![at] = hashes[2 * index + 1]!;
  }

  /** Ends the first pass, and forgets the hashes that came only once. */
  finish(): void {
    const room = new Uint32Array(Math.max(...this.#counts) + BLOCK);
    this.#suspects = this.#blocks.splice(0).map((blocks, bucket) => {
      blocks.forEach((block, i) => room.set(block, i * BLOCK));
      const sorted = room.subarray(0, this.#counts[bucket]).sort();
      return sorted.filter((hash, i) => hash === sorted[i + 1] && hash !== sorted[i + 2]);
    });
  }

  isSuspect({ hashes }: Keys, index: number): boolean {
    const suspects = this.#suspects[hashes[2 * index]! >>> 24]!;
    const hash = hashes[2 * index + 1]! >>> 0;
    let low = 0;
    for (let high = suspects.length; low < high;) {
      const middle = low + high >>> 1;
      if (suspects[middle]! < hash) low = middle + 1;
      else high = middle;
    }
    return low < suspects.length && suspects[low] === hash;
  }
}
