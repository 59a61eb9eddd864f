/**
 * Sorts more bytes than memory holds. Items are gathered up to a budget, sorted, and written as a
 * run to a temporary file; at the end the runs are merged.
 *
 * @module
 */

import { breathe } from "../internal/breathe.ts";
import { checkInteger } from "../internal/errors.ts";
import { sortedOrder } from "../internal/sorted_order.ts";
import { type Item, type ItemCursor, merged, PREFIX, Run } from "./_sorted_runs.ts";
import { SpillFile } from "./_spill_file.ts";
import { byLabel, sortByLabel } from "./labels.ts";

export type { Item, ItemCursor };

/** Options for work that goes to disk when it outgrows memory. The result is the same either way. */
export interface SpillOptions {
  /** The bytes of records to hold in memory, up to 2 GiB. Default: 256 MiB. */
  maxMemory?: number;
  /** Where the rest goes, uncompressed. Defaults to the system's folder for temporary files. */
  tempFolder?: string;
  /** Stops the work. */
  signal?: AbortSignal;
}

export function memoryBudget({ maxMemory = 256 * 2 ** 20 }: SpillOptions): number {
  return checkInteger("maxMemory", maxMemory, 1, 2 ** 31);
}

/** What sorting takes for each item: its place, its key and four arrays of a radix sort. */
const OVERHEAD = 32;

const SMALL = 2 ** 20;

/** A stable sort by key. */
export class ExternalSort {
  /** Where {@linkcode reserve} has made room. It may be replaced by the next call. */
  bytes: Uint8Array = new Uint8Array(SMALL);
  view: DataView = new DataView(this.bytes.buffer);
  #end = 0;
  #count = 0;
  #budget: number;
  #options: SpillOptions;
  #breakTie: ((a: Item, b: Item) => number) | undefined;
  #file: Promise<SpillFile> | undefined;
  #runs: [start: number, end: number][] = [];

  /** `breakTie` orders items of equal key. `byLabel`, for items that start with one, is fastest. */
  constructor(options: SpillOptions, breakTie?: (a: Item, b: Item) => number) {
    this.#budget = memoryBudget(options);
    this.#options = options;
    this.#breakTie = breakTie;
  }

  /** Adds an item, and returns where in {@linkcode bytes} the caller must now put it. */
  reserve(key: number, size: number): number {
    const start = this.#end + PREFIX;
    if (start + size > this.bytes.length) {
      // Pages that are never written cost nothing, so one step to the budget saves all copying.
      const larger = new Uint8Array(Math.max(this.#budget, start + size) + 4 * SMALL);
      larger.set(this.bytes.subarray(0, this.#end));
      [this.bytes, this.view] = [larger, new DataView(larger.buffer)];
    }
    this.view.setFloat64(this.#end, key, true);
    this.view.setUint32(this.#end + 8, size, true);
    this.#end = start + size;
    this.#count++;
    return start;
  }

  /** Whether it is time to {@linkcode spill}. More can still be added. */
  get isFull(): boolean {
    return this.#end + this.#count * OVERHEAD >= this.#budget;
  }

  /** Moves what is in memory to disk. */
  async spill(): Promise<void> {
    const file = await (this.#file ??= SpillFile.open(this.#options.tempFolder));
    this.#options.signal?.throwIfAborted();
    if (this.#count === 0) return;
    const start = file.size;
    const out = new Uint8Array(Math.min(SMALL, this.#end));
    let filled = 0;
    for (const items = this.#held(); items.next();) {
      const stored = items.bytes.subarray(items.start - PREFIX, items.end);
      if (filled + stored.length > out.length) {
        file.append(out.subarray(0, filled));
        filled = 0;
      }
      if (stored.length > out.length) file.append(stored);
      else out.set(stored, (filled += stored.length) - stored.length);
    }
    file.append(out.subarray(0, filled));
    this.#runs.push([start, file.size]);
    this.#end = this.#count = 0;
    await breathe();
  }

  /** Returns all the items in order. Nothing may be added after this. */
  async sorted(): Promise<ItemCursor> {
    if (!this.#file) return this.#held();
    // Free memory buffers the runs. The last items stay where they are if they leave enough.
    if (this.bytes.length - this.#end < this.#runs.length * SMALL / 16) await this.spill();
    const file = await this.#file;
    const free = this.bytes.subarray(this.#end);
    const share = Math.min(Math.floor(free.length / this.#runs.length), SMALL / 4);
    const runs = this.#runs.map(([start, end], i) =>
      new Run(file, start, end, free.subarray(i * share, (i + 1) * share))
    );
    return merged(
      [...runs, this.#held()],
      (a, b) => a.key - b.key || (this.#breakTie?.(a, b) ?? 0),
    );
  }

  #held(): ItemCursor {
    const { bytes, view } = this;
    const [keys, starts] = [new Float64Array(this.#count), new Uint32Array(this.#count + 1)];
    for (let i = 0; i < keys.length; i++) {
      keys[i] = view.getFloat64(starts[i]!, true);
      starts[i + 1] = starts[i]! + PREFIX + view.getUint32(starts[i]! + 8, true);
    }
    const point = (item: Item, index: number): Item => {
      item.key = keys[index]!;
      item.start = starts[index]! + PREFIX;
      item.end = starts[index + 1]!;
      return item;
    };
    const blank = (): Item => ({ key: 0, bytes, start: 0, end: 0 });
    const order = sortedOrder(keys);
    const [breakTie, a, b] = [this.#breakTie, blank(), blank()];
    for (let from = 0, to = 0; breakTie && from < order.length; from = to) {
      while (to < order.length && keys[order[to]!] === keys[order[from]!]) to++;
      if (to - from === 1) continue;
      const tied = order.subarray(from, to);
      if (breakTie === byLabel) sortByLabel(tied, bytes, starts, PREFIX);
      else tied.sort((i, j) => breakTie(point(a, i), point(b, j)) || i - j);
    }
    let done = 0;
    const cursor: ItemCursor = {
      ...blank(),
      next: () => done < order.length && Boolean(point(cursor, order[done++]!)),
    };
    return cursor;
  }

  /** Frees the disk and the memory. */
  async close(): Promise<void> {
    this.bytes = new Uint8Array();
    this.view = new DataView(this.bytes.buffer);
    const file = this.#file;
    this.#file = undefined;
    await file?.then((opened) => opened.close(), () => {});
  }
}
