/**
 * Each field of the records is a series of values with an encoding of its own (CRAM 3, section 13).
 * Most take whole bytes from an external block. The rest share the bits of the core block.
 *
 * @module
 */

import { Cursor, Damage } from "./cursor.ts";

export const [NULL, EXTERNAL, GOLOMB, HUFFMAN, WITH_LENGTH, WITH_STOP] = [0, 1, 2, 3, 4, 5];
export const [BETA, SUBEXPONENTIAL, GOLOMB_RICE, GAMMA] = [6, 7, 8, 9];

/** A Huffman code of one symbol, which takes no bits. */
const CONSTANT = -1;

export interface Encoding {
  codec: number;
  parameters: Uint8Array;
}

export function readEncoding(cursor: Cursor): Encoding {
  return { codec: cursor.itf8(), parameters: cursor.take(cursor.itf8()) };
}

/** The decompressed blocks of one slice. */
export interface SliceData {
  core: Bits;
  external: Map<number, Cursor>;
  /** The longest array to allocate. */
  limit: number;
}

/** Reads the core block, the highest bit first. */
export class Bits {
  #cursor: Cursor;
  #byte = 0;
  #left = 0;

  constructor(bytes: Uint8Array) {
    this.#cursor = new Cursor(bytes, "the core block");
  }

  read(count: number): number {
    if (count > 32) throw new Damage(`a number has ${count} bits`);
    let value = 0;
    for (; count > 0; count--) {
      if (this.#left === 0) [this.#byte, this.#left] = [this.#cursor.byte(), 8];
      value = value << 1 | this.#byte >> --this.#left & 1;
    }
    return value;
  }

  /** Counts the bits that equal `bit`, and drops the one after them. */
  run(bit: number): number {
    let count = 0;
    while (this.read(1) === bit) count++;
    return count;
  }
}

const NO_DATA = new Cursor(new Uint8Array(), "a block that a slice lacks");

/** One series in one slice. A single class for all encodings keeps the calls to it fast. */
export class Series {
  /** Where the last array or run of bytes lies: in `bytes`, from `from`. */
  bytes: Uint8Array = NO_DATA.bytes;
  from = 0;
  #codec: number;
  #block = NO_DATA;
  /** The constant, or the stop byte. */
  #value = 0;
  #fromBits: () => number;
  #lengths: Series | undefined;
  #items: Series | undefined;
  #limit: number;

  constructor(name: string, encoding: Encoding | undefined, data: SliceData, isPart = false) {
    const codec = this.#codec = encoding?.codec ?? NULL;
    const parameters = new Cursor(encoding?.parameters ?? NO_DATA.bytes, `the encoding of ${name}`);
    this.#limit = data.limit;
    // Writers describe series that they never use, so a useless encoding is no fault until then.
    this.#fromBits = () => {
      throw new Damage(`the series ${name} has no encoding that fits it`);
    };
    if (codec === EXTERNAL || codec === WITH_STOP) {
      if (codec === WITH_STOP) this.#value = parameters.byte();
      this.#block = data.external.get(parameters.itf8()) ?? NO_DATA;
    } else if (codec === WITH_LENGTH && !isPart) {
      this.#lengths = new Series(name, readEncoding(parameters), data, true);
      this.#items = new Series(name, readEncoding(parameters), data, true);
    } else if (codec === HUFFMAN) {
      const [symbols, lengths] = [parameters.itf8Array(), parameters.itf8Array()];
      if (symbols.length === 1 && lengths[0] === 0) {
        this.#codec = CONSTANT;
        this.#value = symbols[0]!;
      } else this.#fromBits = huffman(symbols, lengths, data.core);
    } else this.#fromBits = bitCode(codec, parameters, data.core) ?? this.#fromBits;
  }

  integer(): number {
    if (this.#codec === EXTERNAL) return this.#block.itf8();
    return this.#codec === CONSTANT ? this.#value : this.#fromBits();
  }

  byte(): number {
    return this.#codec === EXTERNAL ? this.#block.byte() : this.integer() & 255;
  }

  /** Throws if it is plain that fewer than `count` bytes are left. */
  expect(count: number): void {
    if (this.#codec === EXTERNAL && count > this.#block.left) throw this.#block.ranOut();
  }

  /** Reads `count` bytes, and leaves their place in `bytes` and `from`. */
  run(count: number): void {
    if (this.#codec !== EXTERNAL) return this.#gather(count);
    this.from = this.#block.skip(count);
    this.bytes = this.#block.bytes;
  }

  #gather(count: number): void {
    if (count >>> 0 > this.#limit) throw new Damage(`a value has ${count} bytes`);
    if (count > this.bytes.length) this.bytes = new Uint8Array(count);
    for (let i = 0; i < count; i++) this.bytes[i] = this.integer();
  }

  /** Reads an array likewise, and returns its length. */
  array(): number {
    if (this.#codec === WITH_STOP) {
      const block = this.#block, bytes = this.bytes = block.bytes, stop = this.#value;
      let end = this.from = block.at;
      // The host's search is slow to start, and then much faster.
      const near = Math.min(end + 8, bytes.length);
      while (end < near && bytes[end] !== stop) end++;
      if (end === near && (end = bytes.indexOf(stop, end)) < 0) throw block.ranOut();
      block.skip(end + 1 - this.from);
      return end - this.from;
    }
    const items = this.#items;
    if (!items) throw new Damage("a series of arrays has no encoding that fits it");
    const length = this.#lengths!.integer();
    items.run(length);
    this.bytes = items.bytes;
    this.from = items.from;
    return length;
  }
}

/** Codes are canonical: they count up, in order of length and then of symbol. */
function huffman(symbols: number[], lengths: number[], bits: Bits): () => number {
  const sorted = symbols.map((symbol, i) => ({ symbol, length: lengths[i] ?? 0 }))
    .sort((a, b) => a.length - b.length || a.symbol - b.symbol);
  const counts = new Int32Array(32);
  for (const { length } of sorted) counts[length]!++;
  return () => {
    for (let length = 1, rank = 0, before = counts[0]!; length < 32; length++) {
      rank = 2 * rank + bits.read(1);
      if (rank < counts[length]!) return sorted[before + rank]!.symbol;
      rank -= counts[length]!;
      before += counts[length]!;
    }
    throw new Damage("the core block has bits that are no Huffman code");
  };
}

function bitCode(codec: number, parameters: Cursor, bits: Bits): (() => number) | undefined {
  if (![BETA, SUBEXPONENTIAL, GAMMA, GOLOMB, GOLOMB_RICE].includes(codec)) return;
  const offset = parameters.itf8();
  const withLeadingOne = (count: number): number => 1 << count | bits.read(count);
  if (codec === GAMMA) return () => withLeadingOne(bits.run(0)) - offset | 0;
  const size = parameters.itf8();
  if (codec === BETA) return () => bits.read(size) - offset | 0;
  if (codec === GOLOMB_RICE) return () => (bits.run(1) << size | bits.read(size)) - offset | 0;
  if (codec === SUBEXPONENTIAL) {
    return () => {
      const ones = bits.run(1);
      return (ones === 0 ? bits.read(size) : withLeadingOne(ones + size - 1)) - offset | 0;
    };
  }
  // The smallest remainders of a Golomb code take a bit less than the others.
  const width = 32 - Math.clz32(size - 1), short = 2 ** width - size;
  return () => {
    const whole = bits.run(1) * size;
    const rest = bits.read(width - 1);
    return whole + (rest < short || width === 0 ? rest : 2 * rest + bits.read(1) - short) - offset |
      0;
  };
}
