/**
 * An exact table of byte strings, for more of them than a `Map` can hold (2^24) and in a fraction
 * of its memory. A hash only says where to look: keys are always compared in full.
 *
 * It uses extendible hashing (Fagin et al. 1979). The top bits of a hash choose a page of slots,
 * and a full page splits in two, so growing never needs a second copy of the table. A slot is 8
 * bytes and pages are 3/8 to 3/4 full. With its head, value and padding, a key so costs at most
 * 37 bytes beyond itself.
 *
 * @module
 */

import { KeyStore } from "./key_store.ts";
import type { Keys } from "./keys.ts";
import { STRIDE } from "./slots.ts";

const SLOTS = 8192;
const FULL = SLOTS * 3 / 4;
/** Turns twice a hash into a slot's place in its page. */
const PLACE = 2 * SLOTS - 1;
/** The bits of a hash that are left for choosing a page. */
const MOST_DEPTH = 19;

interface Page {
  /** A hash and an entry for each slot. An entry of 0 marks it free. */
  slots: Int32Array;
  count: number;
  /** How many top bits its hashes share. */
  depth: number;
}

function newPage(depth: number): Page {
  return { slots: new Int32Array(2 * SLOTS), count: 0, depth };
}

/** Finds the entries of a `KeyStore` by their keys. All its keys must come from one `Keys`. */
export class ByteTable extends KeyStore {
  /** What {@linkcode prefetch} read, kept so that the compiler cannot drop the reading. */
  touched = 0;
  #pages = [newPage(1), newPage(1)];
  #depth = 1;
  #spare = new Int32Array(2 * SLOTS);

  /** Reads each key's slot. These reads do not wait for each other, as those of `add` would. */
  prefetch({ hashes, length }: Keys): void {
    const pages = this.#pages;
    const shift = 32 - this.#depth;
    let touched = 0;
    for (let i = 0; i < length; i++) {
      const hash = hashes[2 * i]!;
      touched ^= pages[hash >>> shift]!.slots[hash << 1 & PLACE]!;
    }
    this.touched = touched;
  }

  /** Returns the entry of a key. A new one has the value 0, and adds 1 to `size`. */
  add(keys: Keys, index: number): number {
    const hash = keys.hashes[2 * index]!;
    const from = keys.offsets[index * STRIDE + keys.start]!;
    const length = keys.offsets[index * STRIDE + keys.end]! - from;
    const page = this.#pages[hash >>> 32 - this.#depth]!;
    const { slots } = page;
    let at = hash << 1 & PLACE;
    for (let entry; (entry = slots[at + 1]!) !== 0; at = at + 2 & PLACE) {
      if (slots[at] === hash && this.holds(entry, keys.view, from, length)) return entry;
    }
    const entry = this.store(keys.view, from, length);
    slots[at] = hash;
    slots[at + 1] = entry;
    if (++page.count >= FULL) this.#split(page, hash);
    return entry;
  }

  /** Returns all entries in the order they were added, which is also their order as numbers. */
  entries(): Uint32Array {
    const entries = new Uint32Array(this.size);
    let count = 0;
    for (const { slots } of new Set(this.#pages)) {
      for (let at = 1; at < slots.length; at += 2) if (slots[at]) entries[count++] = slots[at]!;
    }
    return entries.sort();
  }

  #split(page: Page, hash: number): void {
    if (page.depth === MOST_DEPTH) throw this.full();
    if (page.depth === this.#depth) {
      this.#pages = this.#pages.flatMap((each) => [each, each]);
      this.#depth++;
    }
    const depth = ++page.depth;
    const sibling = newPage(depth);
    const span = this.#depth - depth;
    const first = (hash >>> 32 - depth | 1) << span;
    this.#pages.fill(sibling, first, first + (1 << span));

    const old = page.slots;
    page.slots = this.#spare.fill(0);
    this.#spare = old as Int32Array<ArrayBuffer>;
    sibling.count = deal(old, [page.slots, sibling.slots], 32 - depth);
    page.count -= sibling.count;
  }
}

/** Deals slots to two pages by one bit of their hashes, and returns how many the second got. */
function deal(old: Int32Array, halves: Int32Array[], bit: number): number {
  // Which slots are free cannot be predicted, so they are squeezed out without a branch.
  let end = 0;
  for (let from = 0; from < old.length; from += 2) {
    const entry = old[from + 1]!;
    old[end] = old[from]!;
    old[end + 1] = entry;
    end += (entry | 0 - entry) >>> 31 << 1;
  }
  let moved = 0;
  for (let from = 0; from < end; from += 2) {
    const hash = old[from]!;
    const half = hash >>> bit & 1;
    const slots = halves[half]!;
    let at = hash << 1 & PLACE;
    while (slots[at + 1] !== 0) at = at + 2 & PLACE;
    slots[at] = hash;
    slots[at + 1] = old[from + 1]!;
    moved += half;
  }
  return moved;
}
