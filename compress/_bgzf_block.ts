/**
 * BGZF (SAM specification, section 4.1) is gzip in members of at most 64 KiB, each with its own
 * size in a `BC` extra field, so that blocks can be found and inflated independently.
 *
 * @module
 */

export const MAX_BLOCK_SIZE = 65536;

/** What htslib puts in a block: little enough to fit even when it does not compress. */
export const BLOCK_DATA_SIZE = 65280;

export const HEADER_SIZE = 18;

export const HEADER = [0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 6, 0, 0x42, 0x43, 2, 0];

/** The empty block that ends a file (section 4.1.2). */
export const END_MARKER = Uint8Array.of(...HEADER, 27, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0);

export function readUint16(bytes: Uint8Array, at: number): number {
  return bytes[at]! | bytes[at + 1]! << 8;
}

export function readUint32(bytes: Uint8Array, at: number): number {
  return readUint16(bytes, at) + readUint16(bytes, at + 2) * 0x10000;
}

/** Returns the block size that a gzip extra field declares, or 0 if it is not BGZF's. */
export function declaredSize(extra: Uint8Array): number {
  for (let at = 0; at + 6 <= extra.length; at += 4 + readUint16(extra, at + 2)) {
    if (readUint32(extra, at) === 0x00024342) return readUint16(extra, at + 4) + 1;
  }
  return 0;
}

/** Returns the size of the block at `at`, or 0 if none starts there. Needs its whole header. */
export function blockSizeAt(bytes: Uint8Array, at: number): number {
  if (readUint32(bytes, at) !== 0x04088b1f) return 0;
  const size = declaredSize(bytes.subarray(at + 12, at + 12 + readUint16(bytes, at + 10)));
  return size < END_MARKER.length ? 0 : size;
}
