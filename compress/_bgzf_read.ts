import { blockSizeAt, readUint16, readUint32 } from "./_bgzf_block.ts";
import type { Flater, Inflating } from "./_engine.ts";

/**
 * Inflates whole BGZF blocks into an output with room to spare. It is a short cut for sound and
 * ordinary ones. For any other it returns nothing, and `GzipDecoder` is left to say what is wrong.
 */
export function readBlocks(
  engine: Inflating,
  inflater: Flater,
  blocks: Uint8Array,
  output: Uint8Array,
): { size: number; endsWithData: boolean } | undefined {
  let [size, last] = [0, 0];
  for (let at = 0; at < blocks.length; size += last) {
    const start = at + 12 + readUint16(blocks, at + 10);
    const trailer = (at += blockSizeAt(blocks, at)) - 8;
    const room = output.subarray(size);
    inflater.reset();
    // With the trailer in its input, only the end of the stream can stop the inflater short of it.
    const { consumed, produced, fault } = inflater.step(blocks.subarray(start, at), room);
    last = readUint32(blocks, trailer + 4);
    if (fault || start + consumed !== trailer || produced !== last) return;
    if (engine.crc32(room.subarray(0, last), 0) !== readUint32(blocks, trailer)) return;
  }
  return { size, endsWithData: last > 0 };
}
