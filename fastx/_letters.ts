/** Changing the letters of a batch where they lie. */

import { quote } from "../internal/errors.ts";
import { QUALITY, SEQUENCE } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";

/** The bit that is set in a letter that needs more than another letter in its place. */
export const MARK = 0x80;

/** What each letter becomes. One for which `change` gives nothing stays, with the {@linkcode MARK}. */
export class LetterMap {
  readonly table: Uint8Array;
  /** The same for two letters at once, which makes four cost as much as one. */
  #pairs = new Uint16Array(128 * 256);
  #words: Int32Array = new Int32Array();

  constructor(change: (letter: string) => string | undefined) {
    const table = this.table = new Uint8Array(128).map((_, byte) =>
      change(String.fromCharCode(byte))?.charCodeAt(0) ?? byte | MARK
    );
    for (let second = 0; second < 128; second++) {
      for (let first = 0; first < 128; first++) {
        this.#pairs[second << 8 | first] = table[second]! << 8 | table[first]!;
      }
    }
  }

  /** Changes some ASCII bytes, and tells whether any got the mark. */
  apply(bytes: Uint8Array, from: number, to: number): boolean {
    const { table } = this;
    const pairs = this.#pairs;
    const base = bytes.byteOffset;
    if (bytes.buffer !== this.#words.buffer) {
      this.#words = new Int32Array(bytes.buffer, 0, bytes.buffer.byteLength >>> 2);
    }
    const words = this.#words;
    let seen = 0;
    for (; from < to && base + from & 3; from++) seen |= bytes[from] = table[bytes[from]!]!;
    for (; from < to && base + to & 3;) seen |= bytes[--to] = table[bytes[to]!]!;
    for (let at = base + from >>> 2, end = base + to >>> 2; at < end; at++) {
      const old = words[at]!;
      seen |= words[at] = pairs[old & 0x7fff]! | pairs[old >> 16 & 0x7fff]! << 16;
    }
    return (seen & 0x80808080) !== 0;
  }
}

/** Each colour depends on the one before, so that to cut or cover some changes what the rest mean. */
export function refuseColorSpace(batch: Batch, index: number, verb: string): void {
  const second = batch.size(index) > 1 ? batch.bytes[batch.at(index, SEQUENCE) + 1]! : 0;
  const isFastq = batch.format === "fastq";
  if (!isFastq || (batch.size(index) === batch.size(index, QUALITY) && second >> 3 !== 6)) return;
  const reason = `Cannot ${verb} record ${quote(batch.id(index))}: it is in colour space`;
  throw batch.error(index, "not-nucleotides", reason);
}
