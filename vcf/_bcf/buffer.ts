import { Fault } from "./layout.ts";

/** Bytes that grow at their end. */
export class ByteBuffer {
  bytes: Uint8Array = new Uint8Array(16 * 1024);
  size = 0;
  /** The size that it may not be asked to pass. */
  limit = 2 ** 30;

  /** Empties the buffer, and returns what it held. That lasts until more is added. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.size);
    this.size = 0;
    return taken;
  }

  /** Makes room, and returns the bytes, which may have moved. */
  reserve(more: number): Uint8Array {
    const needed = this.size + more;
    if (needed <= this.bytes.length) return this.bytes;
    if (needed > this.limit) throw new Fault("it is too large to hold in memory", "limit");
    const bytes = new Uint8Array(Math.min(2 * needed, this.limit));
    bytes.set(this.bytes);
    return this.bytes = bytes;
  }

  byte(byte: number): void {
    this.reserve(1)[this.size++] = byte;
  }

  /** Most are a few bytes, for which a loop beats making a view. */
  append(source: Uint8Array, from = 0, to: number = source.length): void {
    const bytes = this.reserve(to - from);
    let at = this.size;
    while (from < to) bytes[at++] = source[from++]!;
    this.size = at;
  }
}
