/**
 * bzip2 is a run of streams, each `BZh`, a digit, and blocks that start at any bit. The package
 * decodes one block and checks its CRC, or at the end of a stream the CRC of all its blocks. Its
 * own stream wrapper needs Node and has no back-pressure, so the feeding is done here.
 *
 * @module
 */

import library from "unbzip2-stream/lib/bzip2.js";
import { startsWith } from "../internal/ascii.ts";
import type { Chunks, Cursor } from "./_cursor.ts";

type ReadBits = (count: number | null) => number;

interface BlockDecoder {
  /** Returns the block size, in units of 100,000. */
  header(bits: ReadBits): number;
  /** Returns the stream's CRC so far, or `null` at its end. */
  decompress(
    bits: ReadBits,
    put: (byte: number) => void,
    work: Int32Array,
    size: number,
    crc: number,
  ): number | null;
}

/** A block cannot wait for input, so this much is read first: 900,000 codes of 20 bits, and tables. */
const LARGEST_BLOCK = 2_400_000;

export async function* decode(cursor: Cursor): Chunks {
  // The package keeps its tables on `this`.
  const decoder: BlockDecoder = Object.create(library);
  let work = new Int32Array();
  let output = new Uint8Array(64 * 1024);
  let filled = 0;
  const put = (byte: number): void => {
    if (filled === output.length) {
      const full = output;
      (output = new Uint8Array(2 * filled)).set(full);
    }
    output[filled++] = byte;
  };
  const bits = new Bits(cursor);
  do {
    if (!startsWith(await cursor.look(4), "BZh")) throw cursor.stray();
    const size = 100_000 * bits.run("stream", (read) => decoder.header(read));
    if (work.length < size) work = new Int32Array(size);
    for (let crc: number | null = 0; crc !== null;) {
      await cursor.has(LARGEST_BLOCK);
      filled = 0;
      crc = bits.run("block", (read) => decoder.decompress(read, put, work, size, crc!));
      yield output.subarray(0, filled);
    }
  } while (await cursor.skipZeros());
}

/** Hands out the bits that a cursor holds, the highest first. */
class Bits {
  #cursor: Cursor;
  #bytes: Uint8Array = new Uint8Array();
  #at = 0;
  #ranOut = false;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** Runs one step of the package, and moves the cursor past the whole bytes that it used. */
  run<T>(part: string, step: (read: ReadBits) => T): T {
    const cursor = this.#cursor;
    this.#bytes = cursor.bytes;
    try {
      const result = step(this.#read);
      cursor.advance(this.#at >> 3);
      this.#at &= 7;
      return result;
    } catch (error) {
      if (this.#ranOut && this.#bytes.length < LARGEST_BLOCK) throw cursor.truncated();
      const fault = /crc/.test((error as Error).message) ? "fails its CRC" : "cannot be decoded";
      throw cursor.corrupt(part, cursor.offset, fault);
    }
  }

  /** `null` moves on to a whole byte. */
  #read: ReadBits = (count) => {
    count ??= -this.#at & 7;
    const bytes = this.#bytes;
    const end = this.#at + count;
    if (end > bytes.length * 8) {
      this.#ranOut = true;
      throw new RangeError("Out of bits");
    }
    let value = 0;
    for (let at = this.#at; at < end; at++) value = value << 1 | bytes[at >> 3]! >> (~at & 7) & 1;
    this.#at = end;
    return value;
  };
}
