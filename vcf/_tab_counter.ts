import { TAB } from "../internal/ascii.ts";

/** Counts the tabs of lines, which is how a reader knows that no sample is lost. */
export class TabCounter {
  #bytes: Uint8Array | undefined;
  #words: Int32Array = new Int32Array();

  /** Goes four bytes at a time: `bytes` must start at a multiple of four, as every window does. */
  count(bytes: Uint8Array, from: number, to: number): number {
    if (bytes !== this.#bytes) {
      this.#bytes = bytes;
      this.#words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
    }
    const words = this.#words;
    let count = 0;
    while (from < to && from & 3) if (bytes[from++] === TAB) count++;
    while (from < to && to & 3) if (bytes[--to] === TAB) count++;
    for (let at = from >>> 2, end = from < to ? to >>> 2 : at; at < end;) {
      // Each byte of `sums` counts the tabs in its lane, and the four add up to less than 256.
      let sums = 0;
      for (const stop = Math.min(at + 63, end); at < stop; at++) {
        const others = words[at]! ^ 0x09090909;
        sums = sums + (~((others & 0x7f7f7f7f) + 0x7f7f7f7f | others) >>> 7 & 0x01010101) | 0;
      }
      count += Math.imul(sums, 0x01010101) >>> 24;
    }
    return count;
  }
}
