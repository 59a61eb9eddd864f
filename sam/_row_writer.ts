/** Rows of text, put together as bytes, since there may be one for every base of a genome. */

import type { ByteSink } from "../internal/byte_sink.ts";
import { encodeText } from "../internal/text.ts";

const ENOUGH = 1 << 18;

export class RowWriter {
  bytes: Uint8Array = new Uint8Array(2 * ENOUGH);
  size = 0;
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
    this.bytes = bytes;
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

  byte(byte: number): void {
    this.bytes[this.size++] = byte;
  }

  /** Adds a tab and a whole number. */
  cell(value: number): void {
    this.byte(9);
    this.integer(value);
  }

  integer(value: number): void {
    if (value > 0x7fffffff) return this.text(String(value));
    const { bytes } = this;
    let at = this.size;
    for (let power = 10; power <= value; power *= 10) at++;
    this.size = at + 1;
    do {
      const rest = value / 10 | 0;
      bytes[at--] = 48 + value - 10 * rest;
      value = rest;
    } while (value > 0);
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
