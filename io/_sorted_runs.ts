import { Merge } from "../internal/merge.ts";
import type { SpillFile } from "./_spill_file.ts";

/** An item in some bytes, which last until its cursor moves. */
export interface Item {
  /** A whole number from 0 to 2^53. */
  key: number;
  bytes: Uint8Array;
  start: number;
  end: number;
}

/** Stands on one item after each `next()` that returns true. */
export interface ItemCursor extends Item {
  next(): boolean;
}

/** An item is stored behind its key and its length. */
export const PREFIX = 12;

/** The items of one run on disk. */
export class Run implements ItemCursor {
  key = 0;
  start = 0;
  end = 0;
  bytes: Uint8Array;
  #view: DataView;
  #filled = 0;
  #file: SpillFile;
  #position: number;
  #limit: number;

  constructor(file: SpillFile, start: number, end: number, buffer: Uint8Array) {
    [this.#file, this.#position, this.#limit, this.bytes] = [file, start, end, buffer];
    this.#view = new DataView(buffer.buffer, buffer.byteOffset);
  }

  next(): boolean {
    if (this.end === this.#filled && this.#position === this.#limit) return false;
    this.#need(PREFIX);
    const size = this.#view.getUint32(this.end + 8, true);
    this.#need(PREFIX + size);
    this.key = this.#view.getFloat64(this.end, true);
    this.start = this.end + PREFIX;
    this.end = this.start + size;
    return true;
  }

  #need(size: number): void {
    if (this.end + size <= this.#filled) return;
    const rest = this.bytes.subarray(this.end, this.#filled);
    if (size > this.bytes.length) {
      this.bytes = new Uint8Array(size);
      this.#view = new DataView(this.bytes.buffer);
    }
    this.bytes.set(rest);
    const more = Math.min(this.bytes.length - rest.length, this.#limit - this.#position);
    this.#file.read(this.bytes.subarray(rest.length, rest.length + more), this.#position);
    this.#position += more;
    this.#filled = rest.length + more;
    this.end = 0;
  }
}

export function merged(runs: ItemCursor[], compare: (a: Item, b: Item) => number): ItemCursor {
  const merge = new Merge(runs.filter((run) => run.next()), compare);
  let current: ItemCursor | undefined;
  const cursor: ItemCursor = {
    key: 0,
    bytes: new Uint8Array(),
    start: 0,
    end: 0,
    next() {
      if (current) merge.moved(current.next());
      current = merge.least;
      if (!current) return false;
      cursor.key = current.key;
      cursor.bytes = current.bytes;
      cursor.start = current.start;
      cursor.end = current.end;
      return true;
    },
  };
  return cursor;
}
