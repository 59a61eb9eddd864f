/**
 * A virtual offset names a byte of BGZF data: 48 bits for its block's place in the file, and 16 for
 * its place in the block's data (SAM specification, section 4.1.1). As a `number` it would lose
 * bits past 128 GiB, so it is a `bigint`, and in hot loops two numbers.
 */

import { aBlockBehind, type BlockPlace, BlockScanner } from "../compress/blocks.ts";
import type { RawSource } from "./source.ts";

/** A virtual offset in its two parts, both 0-based. */
export interface VirtualPlace {
  block: number;
  within: number;
}

export function joinOffset({ block, within }: VirtualPlace): bigint {
  return (BigInt(block) << 16n) + BigInt(within);
}

export function splitOffset(offset: bigint): VirtualPlace {
  return { block: Number(offset >> 16n), within: Number(offset & 0xffffn) };
}

/**
 * Turns offsets in decompressed data into virtual ones. It is shown the compressed bytes on their
 * way to a reader or from a writer, and forgets the blocks that it has moved past.
 */
export class BlockCursor implements VirtualPlace {
  block = 0;
  within = 0;
  #blocks: BlockPlace[] = [];
  #at = 0;
  #scanner: BlockScanner;
  #fault: unknown;

  constructor(source: string | undefined) {
    this.#scanner = new BlockScanner(source, (block) => {
      if (block.dataSize > 0) this.#blocks.push(block);
    });
  }

  /** Takes the next compressed bytes. What is not BGZF is an error once its data is asked for. */
  write(bytes: Uint8Array): void {
    this.#blocks.splice(0, this.#at);
    this.#at = 0;
    try {
      if (!this.#fault) this.#scanner.write(bytes);
    } catch (error) {
      this.#fault = error;
    }
  }

  /**
   * Returns a source that shows this cursor whatever is read from it. The cursor is kept a block
   * ahead, since a decompressor gives out the start of a block before it has seen the end.
   */
  watch(raw: RawSource): RawSource {
    const read = aBlockBehind(async (into) => {
      const count = await raw.read(into);
      this.write(into.subarray(0, count));
      return count;
    });
    return Object.create(raw, { read: { value: read } });
  }

  /**
   * Moves forward to a 0-based offset in the data. Returns `false` if its block has not come yet.
   * The end of a block's data is the start of the next block, as in htslib.
   */
  moveTo(dataOffset: number): boolean {
    const blocks = this.#blocks;
    for (let block; (block = blocks[this.#at]); this.#at++) {
      const within = dataOffset - block.dataOffset;
      if (within <= block.dataSize) {
        const isEnd = within === block.dataSize;
        this.block = isEnd ? block.offset + block.size : block.offset;
        this.within = isEnd ? 0 : within;
        return true;
      }
    }
    if (this.#fault) throw this.#fault;
    return dataOffset === 0;
  }
}
