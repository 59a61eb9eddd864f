import { GREATER_THAN, LF } from "../internal/ascii.ts";
import { encodeTextInto } from "../internal/text.ts";

const FULL = 128 * 1024;

/** Gathers FASTA text from headers and pieces of bases, to be written in large parts. */
export class RegionText {
  #bytes = new Uint8Array(2 * FULL);
  #end = 0;
  #column = 0;
  #width: number;

  /** A `lineWidth` of 0 does not wrap. */
  constructor(lineWidth: number) {
    this.#width = lineWidth || Infinity;
  }

  get isFull(): boolean {
    return this.#end >= FULL;
  }

  begin(header: string): void {
    const bytes = this.#reserve(3 * header.length + 2);
    let end = this.#end;
    bytes[end++] = GREATER_THAN;
    // For a few ASCII characters, a loop is several times as fast as the encoder.
    let all = 0;
    for (let i = 0; i < header.length; i++) all |= bytes[end + i] = header.charCodeAt(i);
    end = all < 0x80 ? end + header.length : encodeTextInto(header, bytes, end);
    bytes[end++] = LF;
    this.#end = end;
  }

  add(bases: Uint8Array, from = 0, to = bases.length): void {
    const bytes = this.#reserve(2 * (to - from) + 1);
    let end = this.#end;
    // The bases go in further on, and move back a line at a time, which needs no view of each line.
    const last = end + 2 * (to - from);
    let at = end + to - from;
    bytes.set(bases.subarray(from, to), at);
    while (at < last) {
      const count = Math.min(last - at, this.#width - this.#column) | 0;
      bytes.copyWithin(end, at, at += count);
      end += count;
      this.#column += count;
      if (this.#column < this.#width) break;
      bytes[end++] = LF;
      this.#column = 0;
    }
    this.#end = end;
  }

  finish(): void {
    if (this.#column > 0) this.#bytes[this.#end++] = LF;
    this.#column = 0;
  }

  /** Returns the text so far, which lasts until more is added. */
  take(): Uint8Array {
    const text = this.#bytes.subarray(0, this.#end);
    this.#end = 0;
    return text;
  }

  #reserve(size: number): Uint8Array {
    if (this.#end + size > this.#bytes.length) {
      const larger = new Uint8Array(FULL + this.#end + size);
      larger.set(this.#bytes.subarray(0, this.#end));
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
