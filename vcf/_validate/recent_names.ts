import { MOST_NAMES } from "../../io/notes.ts";

const SLOTS = 2 * MOST_NAMES;

/**
 * Remembers at least the last `MOST_NAMES` names, and at most twice as many. It keeps 63-bit hashes
 * in two tables that take turns, since millions of strings passing through would swell the heap.
 */
export class RecentNames {
  #new = new Int32Array(2 * SLOTS);
  #old = new Int32Array(2 * SLOTS);
  #size = 0;

  /** Adds a name, and returns whether it was there. */
  repeats(name: string): boolean {
    let [high, low] = [0x811c9dc5, name.length];
    for (let i = 0; i < name.length; i++) {
      const code = name.charCodeAt(i);
      high = Math.imul(high ^ code, 0x9e3779b1);
      high ^= high >>> 15;
      low = Math.imul(low ^ code, 0x85ebca6b);
      low ^= low >>> 13;
    }
    // An empty slot is all zeros.
    low |= 1;
    const at = slotOf(this.#new, high, low);
    if (this.#new[at + 1] !== 0) return true;
    const isOld = this.#old[slotOf(this.#old, high, low) + 1] !== 0;
    this.#new[at] = high;
    this.#new[at + 1] = low;
    if (++this.#size === MOST_NAMES) {
      [this.#old, this.#new, this.#size] = [this.#new, this.#old.fill(0), 0];
    }
    return isOld;
  }
}

/** Where a hash is, or else where it would go. */
function slotOf(table: Int32Array, high: number, low: number): number {
  for (let slot = high;; slot++) {
    const at = 2 * (slot & (SLOTS - 1));
    if (table[at + 1] === 0 || (table[at] === high && table[at + 1] === low)) return at;
  }
}
