import { breathe } from "../internal/breathe.ts";
import { type ByteSource, fromChunks } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";

/** Each chunk lasts until the next is asked for. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

const READ_SIZE = 64 * 1024;

/** Walks through a binary format, and words its faults. A view lasts until the next wait. */
export class Cursor {
  /** What has been read and not yet taken. */
  bytes: Uint8Array = new Uint8Array();
  /** The place in the file of `bytes`. */
  offset = 0;
  readonly name: string | undefined;

  #source: ByteSource;
  #format: string;
  #buffer = new Uint8Array();
  #ended = false;

  constructor(source: ByteSource, format: string, name: string | undefined) {
    this.#source = source;
    this.#format = format;
    this.name = name;
  }

  /** Waits for `count` bytes, and tells whether they came. */
  async has(count: number): Promise<boolean> {
    while (this.bytes.length < count && !this.#ended) {
      const { length } = this.bytes;
      let start = this.bytes.byteOffset;
      if (start + length + READ_SIZE > this.#buffer.length) {
        const size = 2 * (count + READ_SIZE);
        if (size > this.#buffer.length) this.#buffer = new Uint8Array(size);
        this.#buffer.set(this.bytes);
        start = 0;
      }
      await breathe();
      const more = await this.#source.read(this.#buffer.subarray(start + length));
      this.#ended = more === 0;
      this.bytes = this.#buffer.subarray(start, start + length + more);
    }
    return this.bytes.length >= count;
  }

  /** Moves past bytes that are there already. */
  advance(count: number): Uint8Array {
    const taken = this.bytes.subarray(0, count);
    this.bytes = this.bytes.subarray(count);
    this.offset += taken.length;
    return taken;
  }

  /** Returns bytes that must be there, without moving past them. */
  async look(count: number): Promise<Uint8Array> {
    if (!await this.has(count)) throw this.truncated();
    return this.bytes.subarray(0, count);
  }

  async take(count: number): Promise<Uint8Array> {
    return this.advance((await this.look(count)).length);
  }

  /** Takes any number of bytes, a chunk at a time. */
  async *chunks(count: number): Chunks {
    while (count > 0) {
      await this.look(1);
      const chunk = this.advance(Math.min(count, this.bytes.length));
      count -= chunk.length;
      yield chunk;
    }
  }

  async skip(count: number): Promise<void> {
    for await (const _ of this.chunks(count));
  }

  /** Steps over zero padding, and tells whether anything follows. */
  async skipZeros(): Promise<boolean> {
    while (await this.has(1)) {
      const count = this.bytes.findIndex((byte) => byte !== 0);
      this.advance(count < 0 ? this.bytes.length : count);
      if (count >= 0) return true;
    }
    return false;
  }

  truncated(): ParseError {
    const end = this.offset + this.bytes.length;
    const reason = `the ${this.#format} data stops at byte ${end}, before its end`;
    return this.error("truncated", `${reason}. The file is truncated`, end);
  }

  /** For example, "the zstd `frame` at byte 0 `fails its checksum`". */
  corrupt(part: string, at: number, fault: string): ParseError {
    const reason = `the ${this.#format} ${part} at byte ${at} ${fault}`;
    return this.error("corrupt", `${reason}. The file is corrupt`, at);
  }

  /** Other bytes after a stream cannot be told from a further stream whose start is damaged. */
  stray(): ParseError {
    const reason = `the bytes from ${this.offset} on are not ${this.#format}`;
    return this.error("corrupt", `${reason}. The file is damaged`, this.offset);
  }

  error(code: string, reason: string, byteOffset: number): ParseError {
    return new ParseError(code, `Cannot decompress: ${reason}`, { source: this.name, byteOffset });
  }
}

/** Reads a little-endian number. It is exact below 2^53. */
export function readUint(bytes: Uint8Array, at: number, size: number): number {
  return bytes.subarray(at, at + size).reduceRight((sum, byte) => sum * 256 + byte, 0);
}

/** Reads from chunks. A failure is met by every later read too, so it never looks like the end. */
export function sourceOf(chunks: Chunks, under?: ByteSource): ByteSource {
  let failure: { error: unknown } | undefined;
  return fromChunks(async () => {
    if (failure) throw failure.error;
    try {
      return (await chunks.next()).value ?? undefined;
    } catch (error) {
      failure = { error };
      throw error;
    }
  }, async (reason) => {
    await under?.close(reason);
    await chunks.return();
  });
}
