/** The writing half of a `Cursor`: CRAM's ways of storing numbers (CRAM 3, section 2.3). */

/** Bytes that grow at their end. */
export class Bytes {
  buffer: Uint8Array = new Uint8Array(256);
  length = 0;

  /** What has been written. It is valid until the next write. */
  get view(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** Adds `count` bytes for the caller to fill, and returns where. It may replace `buffer`. */
  extend(count: number): number {
    const at = this.length;
    if ((this.length += count) > this.buffer.length) {
      // Room that is never written costs nothing, but the host is slow to give back old buffers.
      const larger = new Uint8Array(
        Math.max(this.length, Math.min(4 * at, at + (16 << 20)), 2 * at),
      );
      larger.set(this.buffer.subarray(0, at));
      this.buffer = larger;
    }
    return at;
  }

  byte(value: number): this {
    const at = this.extend(1);
    this.buffer[at] = value;
    return this;
  }

  copy(source: Uint8Array, from = 0, to: number = source.length): this {
    let at = this.extend(to - from);
    const { buffer } = this;
    // A view costs more than copying a few bytes.
    if (to - from > 64) buffer.set(source.subarray(from, to), at);
    else while (from < to) buffer[at++] = source[from++]!;
    return this;
  }

  ascii(text: string): this {
    for (let i = 0; i < text.length; i++) this.byte(text.charCodeAt(i));
    return this;
  }

  uint32(value: number): this {
    return this.byte(value).byte(value >> 8).byte(value >> 16).byte(value >> 24);
  }

  /** A signed 32-bit integer. The leading ones of its first byte count the bytes that follow. */
  itf8(value: number): this {
    if (value >>> 7 === 0) return this.byte(value);
    if (value >>> 14 === 0) return this.byte(0x80 | value >> 8).byte(value);
    if (value >>> 21 === 0) return this.byte(0xc0 | value >> 16).byte(value >> 8).byte(value);
    if (value >>> 28 === 0) {
      return this.byte(0xe0 | value >> 24).byte(value >> 16).byte(value >> 8).byte(value);
    }
    this.byte(0xf0 | value >>> 28).byte(value >> 20).byte(value >> 12).byte(value >> 4);
    return this.byte(value & 15);
  }

  /** The same for a count of up to 2^53. */
  ltf8(value: number): this {
    let more = 0;
    while (value >= 2 ** (7 * more + 7)) more++;
    this.byte(0xff00 >> more | value / 256 ** more);
    while (more-- > 0) this.byte(value / 256 ** more % 256);
    return this;
  }

  /** A count, then that many ITF-8 integers. */
  itf8Array(values: readonly number[]): this {
    this.itf8(values.length);
    for (const value of values) this.itf8(value);
    return this;
  }

  /** The size of a part, then the part. */
  sized(part: Bytes): this {
    return this.itf8(part.length).copy(part.view);
  }
}
