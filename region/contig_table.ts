import type { Contig } from "./contig.ts";

/**
 * Contigs whose names lie in one text, such as a header. An assembly may have a million, and here
 * each costs some 30 bytes, where an object in a `Map` costs over 200.
 */
export class ContigTable {
  size = 0;
  #text: string;
  #describe: (nameStart: number) => Contig;
  /** Where each name starts and ends. */
  #spans: Int32Array;
  #lengths: Float64Array;
  /** An open hash table of indexes plus 1. At least half of its slots are free, and hold 0. */
  #slots: Int32Array;
  /** So that no file can be made whose names all meet in one slot. */
  #seed = Math.random() * 2 ** 32 | 0;

  /** It has room for `most` contigs. `describe` reads all there is to say of one. */
  constructor(text: string, most: number, describe: (nameStart: number) => Contig) {
    this.#text = text;
    this.#describe = describe;
    this.#spans = new Int32Array(2 * most);
    this.#lengths = new Float64Array(most);
    this.#slots = new Int32Array(2 ** (33 - Math.clz32(most)));
  }

  /** Adds the contig whose name is at a place in the text, unless an earlier one has that name. */
  add(start: number, end: number, length: number): boolean {
    const slot = this.#slotOf(this.#text, start, end);
    if (this.#slots[slot]) return false;
    this.#spans[2 * this.size] = start;
    this.#spans[2 * this.size + 1] = end;
    this.#lengths[this.size] = length;
    this.#slots[slot] = ++this.size;
    return true;
  }

  indexOf(name: string): number {
    return this.#slots[this.#slotOf(name, 0, name.length)]! - 1;
  }

  name(index: number): string {
    return this.#text.slice(this.#spans[2 * index], this.#spans[2 * index + 1]);
  }

  length(index: number): number {
    return this.#lengths[index]!;
  }

  contig(index: number): Contig {
    return this.#describe(this.#spans[2 * index]!);
  }

  /** Returns the slot that a name has, or else the one that it would get. The hash is FNV-1a. */
  #slotOf(text: string, start: number, end: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let hash = this.#seed;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    let slot = Math.imul(hash ^ hash >>> 15, 0x9e3779b1) >>> Math.clz32(mask);
    while (slots[slot] && this.name(slots[slot]! - 1) !== text.slice(start, end)) {
      slot = slot + 1 & mask;
    }
    return slot;
  }
}
