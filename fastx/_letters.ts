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
  #bytes: Uint8Array | undefined;
  #view: DataView | undefined;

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
    if (bytes !== this.#bytes) this.#view = new DataView(bytes.buffer, bytes.byteOffset);
    this.#bytes = bytes;
    const view = this.#view!;
    const pairs = this.#pairs;
    let seen = 0;
    for (; from + 4 <= to; from += 4) {
      const old = view.getInt32(from, true);
      const word = pairs[old & 0x7fff]! | pairs[old >> 16 & 0x7fff]! << 16;
      view.setInt32(from, word, true);
      seen |= word;
    }
    for (; from < to; from++) seen |= bytes[from] = this.table[bytes[from]!]!;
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
