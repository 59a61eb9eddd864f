import { findIdEnd } from "../internal/ascii.ts";
import { SLAB_SIZE, type Slabs } from "../internal/slabs.ts";
import * as slot from "../internal/slots.ts";
import { Batch, BATCH_CAPACITY, type Origin, type Places } from "./batch.ts";

const { HEADER, HEADER_END, PLUS, PLUS_END, QUALITY, SEQUENCE, STRIDE } = slot;

/** The most records that may be added after `isFull` was last asked. */
export const MOST_MATES = 16;

/** Copies whole records from any batches of one format into a new batch. */
export class BatchPacker<T> {
  length = 0;
  #usual: Uint8Array;
  #bytes: Uint8Array;
  #end = 0;
  #offsets: Int32Array;
  #origin: Origin<T> | undefined;
  #places: Places = { sources: [], lines: [] };
  #comments: string[][] = [];

  constructor(slabs: Slabs) {
    this.#bytes = this.#usual = slabs.bytes();
    this.#offsets = slabs.integers(BATCH_CAPACITY * STRIDE);
  }

  get format(): "fasta" | "fastq" | undefined {
    return this.#origin?.format.name;
  }

  /** Whether it is time to {@linkcode take}. A record of any size can still be added. */
  get isFull(): boolean {
    return this.#end > SLAB_SIZE * 3 / 4 || this.length > BATCH_CAPACITY - MOST_MATES;
  }

  /** Adds a record, with a new header if one is given. A `+` line that repeats the header follows. */
  add(batch: Batch<T>, index: number, header?: Uint8Array): void {
    const from = batch.offsets;
    const to = this.#offsets;
    const source = index * STRIDE;
    const target = this.length * STRIDE;
    const isFastq = batch.format === "fastq";
    this.#origin ??= batch.origin;
    for (let k = 0; k < STRIDE; k++) to[target + k] = from[source + k]!;

    const start = this.#end;
    if (header) this.#append(header);
    const first = from[source + (header ? HEADER_END : HEADER)]!;
    const shift = this.#end - first;
    const hasTitle = isFastq && from[source + PLUS]! > from[source + HEADER_END]!;
    const last = Math.max(
      from[source + SEQUENCE + 1]!,
      from[source + QUALITY + 1]!,
      hasTitle ? from[source + PLUS_END]! : 0,
    );
    this.#append(batch.bytes.subarray(first, last));
    for (let k = HEADER_END; k < (isFastq ? PLUS_END + 1 : QUALITY); k++) to[target + k]! += shift;
    to[target + HEADER] = start;
    const headerEnd = to[target + HEADER_END]!;
    to[target + slot.ID_END] = header
      ? findIdEnd(this.#bytes, start, headerEnd)
      : from[source + slot.ID_END]! + shift;
    if (isFastq && !hasTitle) {
      to[target + PLUS] = start;
      to[target + PLUS_END] = batch.size(index, PLUS) > 0 ? headerEnd : start;
    }
    if (!isFastq && from[source + slot.COMMENTS]! > 0) {
      to[target + slot.COMMENTS] = this.#comments.push(
        batch.comments[from[source + slot.COMMENTS]! - 1]!,
      );
    }
    to[target + slot.LINE] = this.length++;
    this.#places.sources.push(batch.sourceOf(index));
    this.#places.lines.push(batch.lineOf(index));
  }

  #append(bytes: Uint8Array): void {
    if (this.#end + bytes.length > this.#bytes.length) {
      const larger = new Uint8Array(Math.ceil((this.#end + bytes.length) * 1.5));
      larger.set(this.#bytes.subarray(0, this.#end));
      this.#bytes = larger;
    }
    this.#bytes.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  /** Returns the batch, which is lent until the next record is added. It must not be empty. */
  take(): Batch<T> {
    const batch = new Batch(this.#origin!, this.#bytes, this.#offsets, this.length);
    batch.places = this.#places;
    batch.comments = this.#comments;
    this.#bytes = this.#usual;
    this.#end = this.length = 0;
    this.#origin = undefined;
    this.#places = { sources: [], lines: [] };
    this.#comments = [];
    return batch;
  }
}
