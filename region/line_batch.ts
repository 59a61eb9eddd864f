import { LF } from "../internal/ascii.ts";
import { decodeText } from "../internal/text.ts";
import type { LentBatch } from "../io/batch_reader.ts";

/** Records of one line each, as bytes and offsets. Iterating makes the records. */
export interface LineBatch<T> extends Iterable<T> {
  /** The number of lines. */
  readonly length: number;
  /** Holds the lines, and may hold other text between them. */
  readonly bytes: Uint8Array;
  /** Two for each line: where it starts in `bytes`, and where it ends, without its line end. */
  readonly offsets: Int32Array;
  /** Returns the text of the line with a 0-based index. */
  line(index: number): string;
  /** Returns a copy of all the lines, each with a line feed. */
  toBytes(): Uint8Array;
}

export class Lines<T> implements LineBatch<T>, LentBatch<T, Lines<T>> {
  readonly stride = 2;
  readonly length: number;
  bytes: Uint8Array;
  offsets: Int32Array;
  #make: (lines: Lines<T>, index: number) => T;
  #expired = false;

  constructor(
    bytes: Uint8Array,
    offsets: ArrayLike<number>,
    make: (lines: Lines<T>, index: number) => T,
  ) {
    this.bytes = bytes;
    this.offsets = new Int32Array(offsets);
    this.length = offsets.length / 2;
    this.#make = make;
  }

  line(index: number): string {
    this.#checkLive();
    if (!(index >= 0 && index < this.length)) {
      throw new RangeError(`Cannot get line ${index}: the batch has ${this.length}`);
    }
    return decodeText(this.bytes.subarray(this.offsets[2 * index], this.offsets[2 * index + 1]));
  }

  toBytes(): Uint8Array {
    this.#checkLive();
    const { bytes, offsets } = this;
    const out = new Uint8Array((offsets.at(-1) ?? 0) - (offsets[0] ?? 0) + 1);
    let size = 0;
    for (let i = 0; i < offsets.length; i += 2) {
      const start = offsets[i]!;
      // Neighbours that a line feed parts are copied as one.
      while (offsets[i + 2] === offsets[i + 1]! + 1 && bytes[offsets[i + 1]!] === LF) i += 2;
      out.set(bytes.subarray(start, offsets[i + 1]), size);
      size += offsets[i + 1]! - start;
      out[size++] = LF;
    }
    return out.subarray(0, size);
  }

  /** One at a time, so that a line that cannot be parsed costs none of those before it. */
  decode(from: number): T[] {
    this.#checkLive();
    return [this.#make(this, from)];
  }

  *[Symbol.iterator](): Iterator<T> {
    for (let i = 0; i < this.length; i++) yield this.decode(i)[0]!;
  }

  clone(): Lines<T> {
    return new Lines(this.bytes.slice(0, this.offsets.at(-1) ?? 0), this.offsets, this.#make);
  }

  expire(): void {
    this.#expired = true;
  }

  #checkLive(): void {
    if (this.#expired) throw new TypeError("Cannot use a batch after the next: it was reused");
  }
}
