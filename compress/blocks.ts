/** BGZF a block at a time, for indexes and random access (SAM specification, section 4.1). */

import type { ByteSource } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import { concat } from "../internal/text.ts";
import { blockSizeAt, END_MARKER, MAX_BLOCK_SIZE, readUint16, readUint32 } from "./_bgzf_block.ts";
import { type Flater, loadInflating } from "./_engine.ts";
import { GzipDecoder } from "./_gzip_decoder.ts";

export { END_MARKER, MAX_BLOCK_SIZE };

/**
 * Returns the size of the block that `bytes` start with, or `undefined` if more are needed to
 * tell. `source` and `offset` say where they come from, for the error if no block starts there.
 */
export function blockSize(
  bytes: Uint8Array,
  source: string | undefined,
  offset: number,
): number | undefined {
  const isGzipWithExtra = bytes.length < 4 || readUint32(bytes, 0) === 0x04088b1f;
  if (isGzipWithExtra && (bytes.length < 12 || bytes.length < 12 + readUint16(bytes, 10))) return;
  const size = blockSizeAt(bytes, 0);
  if (size > 0) return size;
  const reason = `Cannot find a BGZF block at byte ${offset}: the file is damaged or partly ` +
    "plain gzip, or the index is of another file";
  throw new ParseError("not-bgzf", reason, { source, byteOffset: offset });
}

let inflater: Flater | undefined;

/** Inflates one whole block, and checks its CRC-32. `into` must have `MAX_BLOCK_SIZE + 1` bytes. */
export async function inflateBlock(
  block: Uint8Array,
  source: string | undefined,
  offset: number,
  into?: Uint8Array,
): Promise<Uint8Array> {
  const engine = await loadInflating();
  const start = { source, offset, needsEndMarker: false };
  const decoder = new GzipDecoder(engine, inflater ??= engine.inflater(), start);
  // One byte more than it should have, so that the decoder goes on to the trailer.
  const room = Math.min(readUint32(block, block.length - 4), MAX_BLOCK_SIZE) + 1;
  const data = into?.subarray(0, room) ?? new Uint8Array(room);
  decoder.write(block);
  decoder.write(undefined);
  const size = decoder.read(data);
  if (size === data.length) {
    const reason = `Cannot decompress: the BGZF block at byte ${offset} holds more than it ` +
      "says, or than a block may. The file is corrupt";
    throw new ParseError("corrupt", reason, { source, byteOffset: offset });
  }
  if (!decoder.done) decoder.read(data.subarray(size));
  return data.subarray(0, size);
}

/** Returns a `read` that gives no byte until the whole block that it lies in has been read. */
export function aBlockBehind(read: ByteSource["read"]): ByteSource["read"] {
  const buffer = new Uint8Array(12 * MAX_BLOCK_SIZE);
  let [start, end, heldBack] = [0, 0, MAX_BLOCK_SIZE];
  return async (into) => {
    while (heldBack > 0 && end - start <= heldBack) {
      buffer.copyWithin(0, start, end);
      [start, end] = [0, end - start];
      const count = await read(buffer.subarray(end));
      end += count;
      if (count === 0) heldBack = 0;
    }
    const count = Math.min(into.length, end - start - heldBack);
    into.set(buffer.subarray(start, start += count));
    return count;
  };
}

/** One block's place. Both offsets are 0-based. */
export interface BlockPlace {
  /** Where the block starts in the file. */
  offset: number;
  /** Its size in the file. */
  size: number;
  /** Where its data starts in the decompressed whole. */
  dataOffset: number;
  /** The size of its data. */
  dataSize: number;
}

/**
 * Finds the blocks in BGZF that is on its way to be inflated or written, from their headers and
 * trailers alone. So an index can be built beside the usual threaded reader or writer.
 */
export class BlockScanner {
  #source: string | undefined;
  #onBlock: (block: BlockPlace) => void;
  #offset = 0;
  #dataOffset = 0;
  #held: Uint8Array = new Uint8Array();
  #afterMarker = false;
  #isOver = false;

  constructor(source: string | undefined, onBlock: (block: BlockPlace) => void) {
    this.#source = source;
    this.#onBlock = onBlock;
  }

  /** Takes the next bytes of the file. A block is reported once all of it has come. */
  write(bytes: Uint8Array): void {
    while (bytes.length > 0) {
      // Zeros may follow the blocks, and after an end marker anything that cannot start another.
      const isFiller = (byte: number): boolean => this.#afterMarker ? byte !== 0x1f : byte === 0;
      if (this.#held.length === 0 && (this.#isOver ||= isFiller(bytes[0]!))) {
        if (bytes.every(isFiller)) return;
        // Blocks after padding cannot be reached by stepping from the ones before it.
        blockSize(new Uint8Array(4), this.#source, this.#offset);
      }
      const held = this.#held.length;
      const next = held > 0 ? concat([this.#held, bytes.subarray(0, MAX_BLOCK_SIZE)]) : bytes;
      const size = blockSize(next, this.#source, this.#offset) ?? Infinity;
      if (size > next.length) {
        this.#held = held > 0 ? next : new Uint8Array(next);
        bytes = bytes.subarray(next.length - held);
        continue;
      }
      const dataSize = readUint32(next, size - 4);
      this.#onBlock({ offset: this.#offset, size, dataOffset: this.#dataOffset, dataSize });
      this.#afterMarker = dataSize === 0;
      this.#offset += size;
      this.#dataOffset += dataSize;
      this.#held = new Uint8Array();
      bytes = bytes.subarray(size - held);
    }
  }
}
