import { ParseError } from "../internal/errors.ts";
import { declaredSize, readUint16, readUint32 } from "./_bgzf_block.ts";
import type { Flater, Inflating } from "./_engine.ts";

const [FHCRC, FEXTRA, FNAME, FCOMMENT, RESERVED] = [2, 4, 8, 16, 0xe0];

/** A part of the decoder. It pauses when it needs more input or more room. */
type Steps<Result = void> = Generator<void, Result, void>;

/** Where a decoder starts. */
export interface DecoderStart {
  source: string | undefined;
  /** The place in the file of the first byte. Past 0, a BGZF block came before it. */
  offset: number;
  /** Whether that block held data. */
  needsEndMarker: boolean;
}

/** A member's CRC-32, for a caller that checks it itself. */
export interface Checksum {
  /** Where the member starts in the file. */
  offset: number;
  /** Where its data ends in all that has been read. */
  end: number;
  crc: number;
}

export function corrupt(source: string | undefined, offset: number, what: string): ParseError {
  const reason =
    `Cannot decompress: the gzip member at byte ${offset} ${what}. The file is corrupt`;
  return new ParseError("corrupt", reason, { source, byteOffset: offset });
}

export const WRONG_CRC = "fails its CRC-32 check";

/** Reads every member of a gzip file (RFC 1952) and checks each against its trailer. */
export class GzipDecoder {
  /** Whether the input has been decoded to its end. */
  done = false;
  /** Whether the last member was a BGZF block with data, and so not the end marker. */
  needsEndMarker: boolean;
  /** Set if bytes that are neither gzip nor padding follow the last member. */
  trailing: ParseError | undefined;
  /** If this is set before reading, checksums are added to it and not checked. */
  unchecked: Checksum[] | undefined;

  #engine: Inflating;
  #inflater: Flater;
  #source: string | undefined;
  #steps = this.#members();
  #failure: ParseError | undefined;

  #buffer: Uint8Array = new Uint8Array();
  #input: Uint8Array = this.#buffer;
  #ended = false;
  #offset: number;
  #memberOffset = 0;
  #headerCrc = 0;

  #output: Uint8Array = this.#buffer;
  #written = 0;
  #total = 0;

  constructor(engine: Inflating, inflater: Flater, start: DecoderStart) {
    this.#engine = engine;
    this.#inflater = inflater;
    this.#source = start.source;
    this.#offset = start.offset;
    this.needsEndMarker = start.needsEndMarker;
  }

  /** Adds input, or with `undefined` ends it. It is used in place until `read` wants more. */
  write(bytes: Uint8Array | undefined): void {
    if (!bytes) this.#ended = true;
    else if (this.#input.length === 0) this.#input = bytes;
    else this.#keep(bytes);
  }

  /** Copies the unread input, so that the caller may reuse what it wrote. */
  detach(): void {
    if (this.#input.buffer !== this.#buffer.buffer) this.#keep(new Uint8Array());
  }

  #keep(more: Uint8Array): void {
    const size = this.#input.length + more.length;
    if (size > this.#buffer.length) this.#buffer = new Uint8Array(size * 2);
    this.#buffer.set(this.#input);
    this.#buffer.set(more, this.#input.length);
    this.#input = this.#buffer.subarray(0, size);
  }

  /**
   * Fills as much of `output` as the input allows; 0 means done, or in need of input. The bytes
   * before a fault are returned first, and the next call throws.
   */
  read(output: Uint8Array): number {
    this.#output = output;
    this.#written = 0;
    try {
      if (!this.#failure) this.done = this.#steps.next().done!;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      this.#failure = error;
    }
    if (this.#written > 0) return this.#written;
    if (this.#failure) throw this.#failure;
    this.detach();
    return 0;
  }

  *#members(): Steps {
    while (yield* this.#findMember()) {
      this.#memberOffset = this.#offset;
      const blockSize = yield* this.#header();
      const size = yield* this.#body();
      if (blockSize && blockSize !== this.#offset - this.#memberOffset) {
        throw this.#corrupt("has another size than its BGZF header says");
      }
      this.needsEndMarker = blockSize > 0 && size > 0;
    }
  }

  /** Returns the size that a BGZF header declares, or 0. */
  *#header(): Steps<number> {
    this.#headerCrc = 0;
    const [, , method, flags] = yield* this.#headerBytes(10);
    if (method !== 8 || flags! & RESERVED) throw this.#corrupt("has a damaged header");
    let blockSize = 0;
    if (flags! & FEXTRA) {
      const size = readUint16(yield* this.#headerBytes(2), 0);
      blockSize = declaredSize(yield* this.#headerBytes(size));
    }
    for (const field of [FNAME, FCOMMENT]) {
      for (let end = -1; flags! & field && end < 0;) {
        if (!(yield* this.#has(1))) throw this.#truncated();
        end = this.#input.indexOf(0);
        yield* this.#headerBytes(end < 0 ? this.#input.length : end + 1);
      }
    }
    const crc = this.#headerCrc & 0xffff;
    if (flags! & FHCRC && readUint16(yield* this.#headerBytes(2), 0) !== crc) {
      throw this.#corrupt("fails its header checksum");
    }
    return blockSize;
  }

  *#headerBytes(count: number): Steps<Uint8Array> {
    if (!(yield* this.#has(count))) throw this.#truncated();
    const bytes = this.#take(count);
    this.#headerCrc = this.#engine.crc32(bytes, this.#headerCrc);
    return bytes;
  }

  /** Inflates a member, checks its trailer and returns its size. */
  *#body(): Steps<number> {
    this.#inflater.reset();
    let crc = 0;
    let size = 0;
    while (true) {
      while (this.#written === this.#output.length) yield;
      const room = this.#output.subarray(this.#written);
      const { consumed, produced, fault } = this.#inflater.step(this.#input, room);
      this.#take(consumed);
      this.#written += produced;
      if (fault) throw this.#corrupt("cannot be inflated");
      if (!this.unchecked) crc = this.#engine.crc32(room.subarray(0, produced), crc);
      size += produced;
      if (produced === room.length) continue;
      if (this.#input.length > 0) break;
      if (!(yield* this.#has(1))) throw this.#truncated();
    }
    if (!(yield* this.#has(8))) throw this.#truncated();
    const trailer = this.#take(8);
    const stated = readUint32(trailer, 0);
    this.unchecked?.push({ offset: this.#memberOffset, end: this.#total += size, crc: stated });
    if (!this.unchecked && stated !== crc) throw this.#corrupt(WRONG_CRC);
    if (readUint32(trailer, 4) !== size >>> 0) throw this.#corrupt("fails its length check");
    return size;
  }

  /** Steps over zero padding, and tells whether a member follows. */
  *#findMember(): Steps<boolean> {
    do {
      if (!(yield* this.#has(1))) return false;
      const padding = this.#input.findIndex((byte) => byte !== 0);
      this.#take(padding < 0 ? this.#input.length : padding);
    } while (this.#input.length === 0);
    if (this.#input[0] === 0x1f && (!(yield* this.#has(2)) || this.#input[1] === 0x8b)) return true;

    const start = this.#offset;
    while (yield* this.#has(4)) {
      if ((readUint32(this.#input, 0) & 0xe0ffffff) === 0x00088b1f) {
        const reason = `bytes ${start} to ${this.#offset} are not gzip, and more members follow`;
        throw this.#error("corrupt", `Cannot decompress: ${reason}. The file is damaged`, start);
      }
      const next = this.#input.indexOf(0x1f, 1);
      this.#take(next < 0 ? this.#input.length : next);
    }
    const count = this.#offset + this.#input.length - start;
    const reason = `Ignored ${count} bytes after the end of the gzip data, from byte ${start}`;
    this.trailing = this.#error("trailing-bytes", reason, start);
    return false;
  }

  /** Waits for `count` bytes of input, and tells whether they came. */
  *#has(count: number): Steps<boolean> {
    while (this.#input.length < count && !this.#ended) yield;
    return this.#input.length >= count;
  }

  #take(count: number): Uint8Array {
    const bytes = this.#input.subarray(0, count);
    this.#input = this.#input.subarray(count);
    this.#offset += count;
    return bytes;
  }

  #truncated(): ParseError {
    const end = this.#offset + this.#input.length;
    const reason = `the gzip data stops at byte ${end}, inside a member. The file is truncated`;
    return this.#error("truncated", `Cannot decompress: ${reason}`, end);
  }

  #corrupt(what: string): ParseError {
    return corrupt(this.#source, this.#memberOffset, what);
  }

  #error(code: string, reason: string, byteOffset: number): ParseError {
    return new ParseError(code, reason, { source: this.#source, byteOffset });
  }
}
