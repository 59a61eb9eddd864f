/** Turns the text of VCF's values into BCF's typed vectors. */

import { ByteBuffer } from "./buffer.ts";
import { readGenotype } from "./genotypes.ts";
import * as bcf from "./layout.ts";
import { badValue, readFloat, readInteger } from "./numbers.ts";

const { END_OF_FLOATS, END_OF_VECTOR, FLOAT, INT16, INT8, LEAST_INTEGER, MISSING } = bcf;
const [COMMA, DOT, SLASH, ZERO, BAR] = [0x2c, 0x2e, 0x2f, 0x30, 0x7c];

/** Where one field's text is: a start and an end for each sample, or just one pair in INFO. */
export interface Cells {
  text: Uint8Array;
  bounds: Int32Array;
  /** The first pair in `bounds`, and the place after the last. */
  from: number;
  to: number;
}

/** The vectors of one field are as long as the longest, and as narrow as their numbers allow. */
export class ValueWriter extends ByteBuffer {
  #values = new Int32Array(1024);

  descriptor(type: number, count: number): void {
    this.byte(Math.min(count, bcf.LONG) << 4 | type);
    if (count >= bcf.LONG) this.integer(count);
  }

  /** Adds a key or a count. */
  integer(value: number): void {
    const type = bcf.integerType(value, value);
    this.byte(0x10 | type);
    for (let i = 0; i < bcf.SIZES[type]!; i++) this.byte(value >> 8 * i);
  }

  /** Adds integers that are known already, as filters are. */
  list(values: readonly number[]): void {
    if (values.length === 0) return this.byte(bcf.NONE);
    this.#scratch(values.length).set(values);
    this.#pack(values.length, values.length, false);
  }

  string(text: Uint8Array, from: number, to: number): void {
    this.descriptor(bcf.CHARACTER, to - from);
    this.append(text, from, to);
  }

  strings({ text, bounds, from, to }: Cells): void {
    let width = 1;
    for (let i = from; i < to; i += 2) width = Math.max(width, bounds[i + 1]! - bounds[i]!);
    this.descriptor(bcf.CHARACTER, width);
    const bytes = this.reserve(width * (to - from) / 2);
    for (let i = from; i < to; i += 2) {
      let at = this.size;
      if (bounds[i] === bounds[i + 1]) bytes[at++] = DOT;
      for (let next = bounds[i]!; next < bounds[i + 1]!; next++) {
        if (text[next] === 0) throw badValue(text, bounds[i]!, bounds[i + 1]!, "no NUL");
        bytes[at++] = text[next]!;
      }
      for (this.size += width; at < this.size;) bytes[at++] = 0;
    }
  }

  numbers(cells: Cells, isFloat: boolean): void {
    const { text, bounds, from, to } = cells;
    const length = (to - from) / 2;
    if (!isFloat && readCounts(cells, this.#scratch(length))) return this.#pack(1, length, false);
    const width = widthOf(cells, COMMA, COMMA);
    const values = this.#scratch(width * (to - from) / 2);
    let count = 0;
    for (let i = from; i < to; i += 2) {
      const full = count + width;
      const end = bounds[i + 1]!;
      for (let start = bounds[i]!, at = start; at <= end; start = ++at) {
        while (at < end && text[at] !== COMMA) at++;
        values[count++] = isFloat ? readFloat(text, start, at) : readInteger(text, start, at);
      }
      while (count < full) values[count++] = isFloat ? END_OF_FLOATS : END_OF_VECTOR;
    }
    this.#pack(width, count, isFloat);
  }

  genotypes(cells: Cells, hasFirstPhase: boolean): void {
    const { text, bounds, from, to } = cells;
    if (readDiploids(cells, this.#scratch(to - from))) return this.#pack(2, to - from, false);
    const width = widthOf(cells, SLASH, BAR);
    const values = this.#scratch(width * (to - from) / 2);
    let count = 0;
    for (let i = from; i < to; i += 2) {
      const full = count + width;
      count = readGenotype(text, bounds[i]!, bounds[i + 1]!, values, count, hasFirstPhase);
      while (count < full) values[count++] = END_OF_VECTOR;
    }
    this.#pack(width, count, false);
  }

  #scratch(count: number): Int32Array {
    if (count <= this.#values.length) return this.#values;
    if (4 * count > this.limit) throw new bcf.Fault("is too large to hold in memory", "limit");
    return this.#values = new Int32Array(count + (count >> 1));
  }

  #pack(width: number, count: number, isFloat: boolean): void {
    const values = this.#values;
    let [least, most] = [0, 0];
    for (let i = 0; i < count; i++) {
      const value = values[i]!;
      if (value > most) most = value;
      else if (value < least && value >= LEAST_INTEGER) least = value;
    }
    const type = isFloat ? FLOAT : bcf.integerType(least, most);
    this.descriptor(type, width);
    const size = bcf.SIZES[type]!;
    const bytes = this.reserve(count * size);
    // What is no number keeps its distance from the lowest integer of the width.
    const lowest = type === INT8 ? -0x80 : type === INT16 ? -0x8000 : MISSING;
    let at = this.size;
    for (let i = 0; i < count; i++) {
      let value = values[i]!;
      if (value < LEAST_INTEGER) value = lowest + (value - MISSING);
      bytes[at++] = value;
      for (let left = size; left > 1; left--) bytes[at++] = value >>= 8;
    }
    this.size = at;
  }
}

/** The commonest field has one count, or a dot, in each cell. Tells whether this one does. */
function readCounts({ text, bounds, from, to }: Cells, values: Int32Array): boolean {
  for (let i = from, count = 0; i < to; i += 2) {
    const start = bounds[i]!;
    const end = bounds[i + 1]!;
    let value = 0;
    if (end === start || (end === start + 1 && text[start] === DOT)) value = MISSING;
    else if (end - start > 9) return false;
    else {
      for (let at = start; at < end; at++) {
        const digit = text[at]! - ZERO;
        if (digit >>> 0 > 9) return false;
        value = 10 * value + digit;
      }
    }
    values[count++] = value;
  }
  return true;
}

/** The commonest genotype has two alleles of one character. Tells whether all here do. */
function readDiploids({ text, bounds, from, to }: Cells, values: Int32Array): boolean {
  for (let i = from; i < to; i += 2) {
    const at = bounds[i]!;
    if (bounds[i + 1] !== at + 3 || (text[at + 1] !== SLASH && text[at + 1] !== BAR)) return false;
    const phase = text[at + 1] === BAR ? 1 : 0;
    for (let side = 0; side < 2; side++) {
      const byte = text[at + 2 * side]!;
      if (byte !== DOT && (byte - ZERO) >>> 0 > 9) return false;
      values[i - from + side] = (byte === DOT ? 0 : byte - ZERO + 1) << 1 | phase;
    }
  }
  return true;
}

/** The most elements in a cell. A genotype may start with a delimiter, which then parts nothing. */
function widthOf({ text, bounds, from, to }: Cells, delimiter: number, other: number): number {
  const skipped = delimiter === COMMA ? 0 : 1;
  let most = 1;
  for (let i = from; i < to; i += 2) {
    let count = 1;
    for (let at = bounds[i]! + skipped, end = bounds[i + 1]!; at < end; at++) {
      if (text[at] === delimiter || text[at] === other) count++;
    }
    if (count > most) most = count;
  }
  return most;
}
