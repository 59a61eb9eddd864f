/** Puts lines end to end, for a batch. */

import { LF, TAB } from "../internal/ascii.ts";
import { quote } from "../internal/errors.ts";
import { encodeTextInto } from "../internal/text.ts";
import type { VcfHeader } from "./header.ts";
import { find, FORMAT, type Line, SAMPLES } from "./line.ts";

const lastPlaces = /* @__PURE__ */ new WeakMap<VcfHeader, { to: VcfHeader; places?: number[] }>();

/** Returns where each sample of `to` is in `from`, or nothing if they have the same samples. */
export function samplePlaces(from: VcfHeader, to: VcfHeader): readonly number[] | undefined {
  if (from === to) return;
  const last = lastPlaces.get(from);
  if (last?.to === to) return last.places;
  const all = to.samples.map((name) => {
    const place = from.sampleIndex(name);
    if (place >= 0) return place;
    throw new TypeError(
      `Cannot put a record under another header: it has no sample ${quote(name)}`,
    );
  });
  const isSame = all.length === from.samples.length && all.every((place, i) => place === i);
  const places = isSame ? undefined : all;
  lastPlaces.set(from, { to, places });
  return places;
}

let columnStarts = /* @__PURE__ */ new Int32Array(0);

/** Write to `buffer` from `size` on, after {@linkcode reserve}, or use the methods that add. */
export class LineBuilder {
  buffer: Uint8Array = new Uint8Array(0);
  size = 0;
  /** The start and end of each line. */
  offsets: Int32Array = new Int32Array(2);
  /** The number of whole lines. */
  length = 0;

  /** Makes room for `count` more bytes and a line feed. */
  reserve(count: number): Uint8Array {
    if (this.size + count >= this.buffer.length) {
      const larger = new Uint8Array(this.size * 2 + count + 1);
      larger.set(this.buffer.subarray(0, this.size));
      this.buffer = larger;
    }
    return this.buffer;
  }

  add(bytes: Uint8Array, from = 0, to = bytes.length): this {
    const buffer = this.reserve(to - from);
    if (to - from > 48) buffer.set(bytes.subarray(from, to), this.size);
    else for (let at = from, into = this.size; at < to;) buffer[into++] = bytes[at++]!;
    this.size += to - from;
    return this;
  }

  addText(text: string): this {
    this.size = encodeTextInto(text, this.reserve(3 * text.length), this.size);
    return this;
  }

  /** Adds a line with only the samples at some places. With none, FORMAT goes too. */
  addSamples({ bytes, starts, end }: Line, places: readonly number[]): this {
    this.add(bytes, starts[0], starts[places.length > 0 ? SAMPLES : FORMAT]! - 1);
    let found = 0;
    let at = starts[SAMPLES]!;
    for (const place of places) {
      if (place + 2 > columnStarts.length) {
        const larger = new Int32Array(2 * place + 2);
        larger.set(columnStarts);
        columnStarts = larger;
      }
      for (; found <= place; found++) {
        columnStarts[found] = at;
        columnStarts[found + 1] = at = find(bytes, TAB, at, end) + 1;
      }
      // Each column comes with the tab before it.
      this.add(bytes, columnStarts[place]! - 1, columnStarts[place + 1]! - 1);
    }
    return this;
  }

  /** Ends the line that has been added since the last. */
  endLine(): this {
    const at = 2 * this.length++;
    if (at === this.offsets.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.offsets);
      this.offsets = larger;
    }
    this.offsets[at] = at === 0 ? 0 : this.offsets[at - 1]! + 1;
    this.offsets[at + 1] = this.size;
    this.reserve(0)[this.size++] = LF;
    return this;
  }

  /** Returns a copy of what has been added. */
  bytes(): Uint8Array {
    return this.buffer.slice(0, this.size);
  }

  /** Starts again, in the same buffer. */
  clear(): this {
    this.size = this.length = 0;
    return this;
  }
}
