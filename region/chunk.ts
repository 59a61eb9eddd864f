import { ParseError } from "../internal/errors.ts";
import type { BgzfAccess } from "../io/bgzf_access.ts";
import { splitOffset, type VirtualPlace } from "../io/virtual_offset.ts";

/**
 * A run of whole records in a BGZF file, between two virtual offsets. Such an offset is 65,536
 * times the place of a block in the file, plus a place in that block's data.
 */
export interface Chunk {
  /** The virtual offset of the first record. */
  start: bigint;
  /** The virtual offset after the last. */
  end: bigint;
}

/** As the end of a chunk, stands for the end of the file. */
export const FILE_END = 1n << 64n;

/** Sorts chunks and joins those that share a block, since that is inflated whole in any case. */
export function mergeChunks(chunks: Chunk[]): Chunk[] {
  const merged: Chunk[] = [];
  let last: Chunk | undefined;
  for (const { start, end } of chunks.sort((a, b) => a.start < b.start ? -1 : 1)) {
    if (!last || start >> 16n > last.end >> 16n) merged.push(last = { start, end });
    else if (end > last.end) last.end = end;
  }
  return merged;
}

/** A part of a chunk's data. It must not be changed, and lasts until the next is asked for. */
export interface ChunkPiece {
  data: Uint8Array;
  /** Where it starts. Not known in the middle of a long chunk. */
  place?: VirtualPlace;
}

/** Options for {@linkcode readChunk}. */
export interface ReadChunkOptions {
  /** Makes the error for a chunk that the file cannot have. */
  misfit(reason: string): Error;
  threads?: number;
}

/** Once a reader has taken so much of a chunk, and as much is left, threads are worth starting. */
const LONG = 1024 * 1024;

/** Yields the data of a chunk. */
export async function* readChunk(
  bgzf: BgzfAccess,
  chunk: Chunk,
  { misfit, threads = 1 }: ReadChunkOptions,
): AsyncGenerator<ChunkPiece, void> {
  const [first, last] = [splitOffset(chunk.start), splitOffset(chunk.end)];
  const lastBlock = Math.min(last.block, bgzf.size);
  let reached = first.block;
  /** Data from `reached` on that has been yielded already. */
  let given = first.within;
  /** Goes block by block, and returns whether it stopped early to let threads take over. */
  async function* step(mayStop: boolean): AsyncGenerator<ChunkPiece, boolean> {
    for await (const block of bgzf.blocks(reached, last.block + Math.sign(last.within))) {
      const { data, offset } = block;
      const to = offset === last.block ? last.within : data.length;
      if (to > data.length || (offset === first.block && given > data.length)) {
        throw misfit(`it points past the data of the block at byte ${offset}`);
      }
      if (given < to) {
        yield { data: data.subarray(given, to), place: { block: offset, within: given } };
      }
      if (offset === last.block) return false;
      given = Math.max(0, given - data.length);
      reached = block.end;
      if (mayStop && Math.min(reached - first.block, lastBlock - reached) > LONG) return true;
    }
    if (chunk.end === FILE_END || (reached === last.block && last.within === 0)) return false;
    throw misfit(`it expects a block at byte ${last.block}`);
  }
  if (!(yield* step(threads > 1))) return;
  try {
    for await (const data of bgzf.run(reached, lastBlock, threads)) {
      given += data.length;
      yield { data };
    }
    [reached, given] = [lastBlock, 0];
  } catch (error) {
    // Block by block, the same fault is met again with its true place.
    if (!(error instanceof ParseError)) throw error;
  }
  yield* step(false);
}
