/** Making BGZF blocks, which a program that only reads need not load. */

import { BLOCK_DATA_SIZE, HEADER, HEADER_SIZE, MAX_BLOCK_SIZE } from "./_bgzf_block.ts";
import type { Engine, Flater } from "./_engine.ts";

/** Writes a member's CRC-32 and size, which wraps at 2^32. */
export function writeTrailer(out: Uint8Array, at: number, crc: number, size: number): void {
  const view = new DataView(out.buffer, out.byteOffset);
  view.setUint32(at, crc, true);
  view.setUint32(at + 4, size >>> 0, true);
}

/** Compresses `data` as blocks into `out`, which has room for them, and returns their size. */
export function writeBlocks(
  engine: Engine,
  deflater: Flater,
  data: Uint8Array,
  out: Uint8Array,
): number {
  let end = 0;
  for (let from = 0; from < data.length; from += BLOCK_DATA_SIZE) {
    const part = data.subarray(from, from + BLOCK_DATA_SIZE);
    const block = out.subarray(end, end + MAX_BLOCK_SIZE);
    const body = block.subarray(HEADER_SIZE, -8);
    deflater.reset();
    let { consumed, produced: size } = deflater.step(part, body, true);
    if (size === body.length) {
      // Deno's zlib, if reset before the end of a stream, spoils the next one.
      while (size === body.length) {
        const step = deflater.step(part.subarray(consumed), body, true);
        consumed += step.consumed;
        size = step.produced;
      }
      // It grew too much to fit, so it is stored (RFC 1951, section 3.2.4).
      body.set([1, part.length, part.length >> 8, ~part.length, ~part.length >> 8]);
      body.set(part, 5);
      size = part.length + 5;
    }
    size += HEADER_SIZE + 8;
    block.set([...HEADER, size - 1, (size - 1) >> 8]);
    writeTrailer(block, size - 8, engine.crc32(part, 0), part.length);
    end += size;
  }
  return end;
}
