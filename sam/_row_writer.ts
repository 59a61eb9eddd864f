/** Rows of text, put together as bytes, since there may be one for every base of a genome. */

import { LF, TAB } from "../internal/ascii.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { encodeText } from "../internal/text.ts";
import { viewOf } from "./bam_layout.ts";

const ENOUGH = 1 << 18;

export class RowWriter {
  bytes: Uint8Array = new Uint8Array(2 * ENOUGH);
  size = 0;
  #view = viewOf(this.bytes);
  #contig = "";
  #name: Uint8Array = new Uint8Array();

  /** Whether it is time to {@linkcode flush}. */
  get isFull(): boolean {
    return this.size >= ENOUGH;
  }

  /** Makes room. The other methods do not, unless they say so. */
  reserve(more: number): void {
    if (this.size + more <= this.bytes.length) return;
    const bytes = new Uint8Array(2 * (this.size + more));
    bytes.set(this.bytes);
    this.#view = viewOf(this.bytes = bytes);
  }

  /** Starts a row with a contig and a position, and makes room for `cells` numbers more. */
  begin(contig: string, position: number, cells: number): void {
    if (contig !== this.#contig) this.#name = encodeText(this.#contig = contig);
    const name = this.#name;
    this.reserve(name.length + 18 * (cells + 1));
    const { bytes, size } = this;
    for (let i = 0; i < name.length; i++) bytes[size + i] = name[i]!;
    this.size += name.length;
    this.cell(position);
  }

  /**
   * Adds whole rows of counts, from a 1-based position and an index in the `lanes`, and returns how
   * many. It stops where more than the position's last digit changes, so each begins as a copy.
   */
  counts(contig: string, position: number, lanes: Uint32Array[], index: number): number {
    const count = Math.min(10 - position % 10, lanes[0]!.length - index);
    const first = this.size;
    this.begin(contig, position, 0);
    const leadSize = this.size - first;
    this.reserve(count * (leadSize + 11 * lanes.length + 4));
    const { bytes } = this, view = this.#view;
    let at = this.size;
    for (let row = 0; row < count; row++) {
      if (row > 0) {
        for (let i = 0; i < leadSize; i += 4) {
          view.setInt32(at + i, view.getInt32(first + i, true), true);
        }
        bytes[(at += leadSize) - 1]! += row;
      }
      for (let lane = 0; lane < lanes.length; lane++) {
        bytes[at] = TAB;
        at = putDigits(bytes, at + 1, lanes[lane]![index + row]!);
      }
      bytes[at++] = LF;
    }
    this.size = at;
    return count;
  }

  byte(byte: number): void {
    this.bytes[this.size++] = byte;
  }

  /** Adds a tab and a whole number. */
  cell(value: number): void {
    this.byte(TAB);
    this.integer(value);
  }

  integer(value: number): void {
    if (value > 0x7fffffff) return this.text(String(value));
    this.size = putDigits(this.bytes, this.size, value);
  }

  /** Adds any text, and makes room for it. */
  text(text: string): void {
    const bytes = encodeText(text);
    this.reserve(bytes.length + 64);
    this.bytes.set(bytes, this.size);
    this.size += bytes.length;
  }

  async flush(sink: ByteSink): Promise<void> {
    if (this.size > 0) await sink.write(this.bytes.subarray(0, this.size));
    this.size = 0;
  }
}

/** Writes a whole number below 2^32, and returns the new end. */
function putDigits(bytes: Uint8Array, at: number, value: number): number {
  for (let power = 10; power <= value; power *= 10) at++;
  const end = at + 1;
  do {
    const rest = value / 10 | 0;
    bytes[at--] = 48 + value - 10 * rest;
    value = rest;
  } while (value > 0);
  return end;
}
