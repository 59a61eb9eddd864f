/**
 * The frame that rANS Nx16 and the arithmetic coder share (CRAM codecs, sections 3 and 4): a byte
 * of flags, the size, and data that may have been striped or packed before it was coded.
 *
 * @module
 */

import { Cursor, Damage } from "../cursor.ts";

export const [ORDER_1, STRIPED, NO_SIZE, STORED, RUNS, PACKED] = [1, 8, 16, 32, 64, 128];

/** Decodes what is inside the frame. */
export type Coder = (
  input: Cursor,
  size: number,
  flags: number,
) => Uint8Array | Promise<Uint8Array>;

/** Reads a size that is to be allocated. */
export function readSize(input: Cursor, most: number): number {
  const size = input.uint7();
  if (size <= most) return size;
  throw new Damage(`${input.what} states a size of ${size}, expected at most ${most}`);
}

/** Decodes a frame of no more than `most` bytes. One that states no size has just so many. */
export async function decodeFrame(
  input: Cursor,
  most: number,
  coder: Coder,
  depth = 0,
): Promise<Uint8Array> {
  const flags = input.byte();
  const size = flags & NO_SIZE ? most : readSize(input, most);
  if (flags & STRIPED) return await unstripe(input, size, coder, depth);
  if (!(flags & PACKED)) return await coder(input, size, flags);
  const symbols = input.take(input.byte());
  return unpackBits(await coder(input, readSize(input, size), flags), symbols, size);
}

/** Byte `i` of every `count` went to stripe `i`, so that like bytes of integers lie together. */
async function unstripe(
  input: Cursor,
  size: number,
  coder: Coder,
  depth: number,
): Promise<Uint8Array> {
  const count = input.byte();
  if (count === 0 || depth > 2) throw new Damage(`${input.what} has impossible stripes`);
  const storedSizes = Array.from({ length: count }, () => input.uint7());
  const output = new Uint8Array(size);
  for (const [first, stored] of storedSizes.entries()) {
    const length = Math.ceil((size - first) / count);
    const part = new Cursor(input.take(stored), input.what);
    const stripe = await decodeFrame(part, length, coder, depth + 1);
    if (stripe.length !== length) throw input.ranOut();
    for (let i = 0; i < length; i++) output[first + i * count] = stripe[i]!;
  }
  return output;
}

/** Up to 16 different symbols take 0, 1, 2 or 4 bits each, the lowest first. */
function unpackBits(packed: Uint8Array, symbols: Uint8Array, size: number): Uint8Array {
  if (symbols.length > 16) throw new Damage("more than 16 symbols are packed");
  const output = new Uint8Array(size);
  if (symbols.length <= 1) return output.fill(symbols[0] ?? 0);
  const bits = symbols.length > 4 ? 4 : symbols.length > 2 ? 2 : 1;
  if (packed.length * 8 < size * bits) throw new Damage("packed data ends too soon");
  const mask = (1 << bits) - 1;
  for (let i = 0, at = 0; i < size; at++) {
    const byte = packed[at]!;
    for (let shift = 0; shift < 8 && i < size; shift += bits) {
      output[i++] = symbols[byte >> shift & mask]!;
    }
  }
  return output;
}
