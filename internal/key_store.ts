/**
 * The keys of a `ByteTable`, one after another in 4-byte words. Reads that follow each other have
 * IDs that start alike, so every so often a key is stored whole, as a stem, and the next ones leave
 * out the first words that they share with it.
 *
 * @module
 */

import { ParseError } from "./errors.ts";

/** An entry is named by 32 bits: its chunk, then the place of its head there. */
const CHUNK_BITS = 20;
const CHUNK_WORDS = 1 << CHUNK_BITS;
const MOST_CHUNKS = 1 << 32 - CHUNK_BITS;

// An entry is a value in two words if the store has values, a head, and the key padded with zeros.
// A stem's head is its length. Any other head is negative, and its three low bytes are how many
// words back the stem's head is, how many words are left out, and the length.
const BYTE = 255;

export interface KeyStoreOptions {
  /** Keeps a whole number up to 2^53 with each key. */
  values?: boolean;
}

export class KeyStore {
  size = 0;
  #chunk = new Int32Array(4096);
  #chunks = [this.#chunk];
  #used = 1;
  /** The head of the latest stem, if that is in the latest chunk. */
  #stem = -BYTE;
  #valueWords: number;
  #advice: string;

  /** `advice` ends the error for a store that is full. */
  constructor(advice: string, options: KeyStoreOptions = {}) {
    this.#advice = advice;
    this.#valueWords = options.values ? 2 : 0;
  }

  value(entry: number): number {
    const chunk = this.#chunks[entry >>> CHUNK_BITS]!;
    const at = entry & CHUNK_WORDS - 1;
    return (chunk[at - 2]! >>> 0) + chunk[at - 1]! * 2 ** 32;
  }

  setValue(entry: number, value: number): void {
    const chunk = this.#chunks[entry >>> CHUNK_BITS]!;
    const at = entry & CHUNK_WORDS - 1;
    chunk[at - 2] = value;
    chunk[at - 1] = value / 2 ** 32;
  }

  /** Returns an entry's key, which must not be changed. */
  key(entry: number): Uint8Array {
    const chunk = this.#chunks[entry >>> CHUNK_BITS]!;
    const at = entry & CHUNK_WORDS - 1;
    const head = chunk[at]!;
    const after = (head: number, length: number): Uint8Array =>
      new Uint8Array(chunk.buffer, 4 * (head + 1), length);
    if (head >= 0) return after(at, head);
    const key = new Uint8Array(head & BYTE);
    const shared = 4 * (head >> 8 & BYTE);
    key.set(after(at - (head >> 16 & BYTE), shared));
    key.set(after(at, key.length - shared), shared);
    return key;
  }

  /** Tells whether an entry's key is the given bytes. */
  protected holds(entry: number, view: DataView, from: number, length: number): boolean {
    const chunk = this.#chunks[entry >>> CHUNK_BITS]!;
    let at = entry & CHUNK_WORDS - 1;
    const head = chunk[at++]!;
    const end = from + length;
    if (length !== (head < 0 ? head & BYTE : head)) return false;
    if (head < 0) {
      const shared = head >> 8 & BYTE;
      if (countShared(chunk, at - (head >> 16 & BYTE), view, from, shared) < shared) return false;
      from += 4 * shared;
    }
    const words = end - from >> 2;
    if (countShared(chunk, at, view, from, words) < words) return false;
    return length % 4 === 0 || chunk[at + words] === lastWord(view, end, length);
  }

  /** Adds a key with the value 0, and returns its entry. */
  protected store(view: DataView, from: number, length: number): number {
    const most = this.#valueWords + 1 + (length + 3 >>> 2);
    if (this.#used + most >= this.#chunk.length) this.#addChunk(most);
    const chunk = this.#chunk;
    let at = this.#used + this.#valueWords;
    const entry = this.#chunks.length - 1 << CHUNK_BITS | at;
    const end = from + length;
    const stem = this.#stem;
    if (at - stem < BYTE && length <= BYTE) {
      const shared = countShared(chunk, stem + 1, view, from, Math.min(length, chunk[stem]!) >> 2);
      chunk[at] = 1 << 31 | at - stem << 16 | shared << 8 | length;
      from += 4 * shared;
    } else chunk[this.#stem = at] = length;
    for (at++; from + 4 <= end; from += 4) chunk[at++] = view.getInt32(from, true);
    if (from < end) chunk[at++] = lastWord(view, end, length);
    this.#used = at;
    this.size++;
    return entry;
  }

  protected full(): ParseError {
    const reason = `Cannot remember more than these ${this.size} distinct keys: ` +
      `a table holds about 16 GiB. ${this.#advice}`;
    return new ParseError("limit", reason);
  }

  /** A key larger than a chunk gets one of its own. */
  #addChunk(words: number): void {
    if (this.#chunks.length === MOST_CHUNKS) throw this.full();
    this.#chunks.push(this.#chunk = new Int32Array(Math.max(words, CHUNK_WORDS)));
    this.#used = 0;
    this.#stem = -BYTE;
  }
}

/** Returns how many of the first `most` words are the same in a chunk and in a key. */
function countShared(
  chunk: Int32Array,
  at: number,
  view: DataView,
  from: number,
  most: number,
): number {
  let words = 0;
  while (words < most && chunk[at + words] === view.getInt32(from + 4 * words, true)) words++;
  return words;
}

/** Returns the one to three bytes that a key has after its last whole word. */
function lastWord(view: DataView, end: number, length: number): number {
  if (length > 4) return view.getInt32(end - 4, true) >>> 32 - 8 * (length & 3);
  let word = 0;
  while (length-- > 0) word = word << 8 | view.getUint8(--end);
  return word;
}
