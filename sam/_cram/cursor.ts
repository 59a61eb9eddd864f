/** The ways CRAM stores numbers in bytes (CRAM 3, section 2.3). */

import { ParseError } from "../../internal/errors.ts";

/** A fault found by code that does not know its place in the file, which {@linkcode locate} adds. */
export class Damage extends Error {}

/** Turns a {@linkcode Damage} into a `ParseError`, and leaves other errors as they are. */
export function locate(error: unknown, source: string | undefined, byteOffset: number): unknown {
  if (!(error instanceof Damage)) return error;
  const reason = `Cannot read the CRAM container at byte ${byteOffset}: ${error.message}. ` +
    "The file is corrupt";
  return new ParseError("corrupt", reason, { source, byteOffset });
}

/** Reads through bytes, and never past their end. */
export class Cursor {
  readonly bytes: Uint8Array;
  /** What the bytes are, for messages: "a slice header". */
  readonly what: string;
  at = 0;

  constructor(bytes: Uint8Array, what: string) {
    this.bytes = bytes;
    this.what = what;
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Moves on by `count` bytes, and returns where they start. */
  skip(count: number): number {
    const at = this.at;
    if (count < 0 || count > this.bytes.length - at) throw this.ranOut();
    this.at = at + count;
    return at;
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.skip(count), this.at);
  }

  byte(): number {
    if (this.at >= this.bytes.length) throw this.ranOut();
    return this.bytes[this.at++]!;
  }

  uint32(): number {
    return (this.byte() | this.byte() << 8 | this.byte() << 16 | this.byte() << 24) >>> 0;
  }

  /** A signed 32-bit integer. The leading ones of its first byte count the bytes that follow. */
  itf8(): number {
    const first = this.byte();
    return first < 0x80 ? first : this.#longItf8(first);
  }

  #longItf8(first: number): number {
    const two = first << 8 | this.byte();
    if (first < 0xc0) return two & 0x3fff;
    const three = two << 8 | this.byte();
    if (first < 0xe0) return three & 0x1fffff;
    const four = three << 8 | this.byte();
    return first < 0xf0 ? four & 0xfffffff : four << 4 | this.byte() & 15;
  }

  /** The same for 64 bits. Exact up to 2^53. */
  ltf8(): number {
    const first = this.byte();
    const more = Math.clz32(~first << 24 | 1 << 23);
    let value = first & 0x7f >> more;
    for (let i = 0; i < more; i++) value = value * 256 + this.byte();
    return value;
  }

  /** A count, then that many ITF-8 integers. */
  itf8Array(): number[] {
    const length = this.itf8();
    if (length < 0 || length > this.left) throw this.ranOut();
    return Array.from({ length }, () => this.itf8());
  }

  /** The codecs' own integer: seven bits to a byte, the highest first. */
  uint7(): number {
    let value = 0;
    let byte;
    do value = value << 7 | (byte = this.byte()) & 0x7f; while (byte & 0x80);
    return value >>> 0;
  }

  ranOut(): Damage {
    return new Damage(`${this.what} ends too soon`);
  }
}
