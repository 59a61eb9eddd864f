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

/** The part of one block's data that lies in a chunk, and where it starts. It must not be changed. */
export interface ChunkPiece extends VirtualPlace {
  data: Uint8Array;
}

/** Yields the data of a chunk. `misfit` makes the error for one that the file cannot have. */
export async function* readChunk(
  bgzf: BgzfAccess,
  chunk: Chunk,
  misfit: (reason: string) => Error,
): AsyncGenerator<ChunkPiece, void> {
  const [first, last] = [splitOffset(chunk.start), splitOffset(chunk.end)];
  let reached = first.block;
  for await (const block of bgzf.blocks(first.block, last.block + Math.sign(last.within))) {
    const { data, offset } = block;
    const from = offset === first.block ? first.within : 0;
    const to = offset === last.block ? last.within : data.length;
    if (Math.max(from, to) > data.length) {
      throw misfit(`it points past the data of the block at byte ${offset}`);
    }
    if (from < to) yield { data: data.subarray(from, to), block: offset, within: from };
    if (offset === last.block) return;
    reached = block.end;
  }
  if (chunk.end !== FILE_END && (reached !== last.block || last.within > 0)) {
    throw misfit(`it expects a block at byte ${last.block}`);
  }
}
