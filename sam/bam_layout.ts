/**
 * Where the fields of a BAM record lie (SAM specification, section 4.2). Each function takes the
 * bytes and the offset of a record that has been checked, as those of batches and records are.
 * Positions are 0-based, and -1 stands for no position and for no contig.
 *
 * @module
 */

import { decodeText } from "../internal/text.ts";
import { SAM_FLAGS } from "./flags.ts";

/** The offsets of the fixed fields. A record starts with the size of the rest of it. */
export const CONTIG = 4;
export const START = 8;
export const NAME_SIZE = 12;
export const MAPPING_QUALITY = 13;
export const BIN = 14;
export const CIGAR_COUNT = 16;
export const FLAG = 18;
export const BASE_COUNT = 20;
export const MATE_CONTIG = 24;
export const MATE_START = 28;
export const TEMPLATE_LENGTH = 32;
export const NAME = 36;

/** The letters of the CIGAR operations and of the bases, by their codes. */
export const OPERATIONS = "MIDNSHP=X";
export const BASES = "=ACMGRSVTWYHKDBN";
/** One bit for each operation, by its code. */
export const CONSUMES_QUERY = 0b110010011;
export const CONSUMES_REFERENCE = 0b110001101;
export const MAX_OPERATION_LENGTH = 2 ** 28 - 1;
export const MAX_INT32 = 2 ** 31 - 1;

export function int32(bytes: Uint8Array, at: number): number {
  return bytes[at]! | bytes[at + 1]! << 8 | bytes[at + 2]! << 16 | bytes[at + 3]! << 24;
}

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

export function uint16(bytes: Uint8Array, at: number): number {
  return bytes[at]! | bytes[at + 1]! << 8;
}

export function setInt32(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
  bytes[at + 2] = value >> 16;
  bytes[at + 3] = value >> 24;
}

export function setUint16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
}

/** The whole record's size, with the four bytes that state it. */
export function sizeOf(bytes: Uint8Array, at: number): number {
  return 4 + int32(bytes, at);
}

export function idOf(bytes: Uint8Array, at: number): string {
  return decodeText(bytes.subarray(at + NAME, at + NAME + bytes[at + NAME_SIZE]! - 1));
}

/** Where the bases start, two to a byte, the first in the high half. */
export function basesAt(bytes: Uint8Array, at: number): number {
  return at + NAME + bytes[at + NAME_SIZE]! + 4 * uint16(bytes, at + CIGAR_COUNT);
}

/** Where the scores start, with no 33 added. A first one of 255 means that there are none. */
export function scoresAt(bytes: Uint8Array, at: number): number {
  return basesAt(bytes, at) + (int32(bytes, at + BASE_COUNT) + 1 >>> 1);
}

/** Where the tags start. They run to the end of the record. */
export function tagsAt(bytes: Uint8Array, at: number): number {
  return scoresAt(bytes, at) + int32(bytes, at + BASE_COUNT);
}

/** The size of a value of each fixed type, by the type's letter, and 0 for any other byte. */
export const VALUE_SIZES: Uint8Array = /* @__PURE__ */ Uint8Array.from(
  { length: 256 },
  (_, byte) => Number("111224448"["AcCsSiIfd".indexOf(String.fromCharCode(byte))] ?? 0),
);

/** Returns where a tag ends. It is two bytes of name, one of type, and the value. */
export function tagEnd(bytes: Uint8Array, tag: number): number {
  const type = bytes[tag + 2]!;
  if (VALUE_SIZES[type]) return tag + 3 + VALUE_SIZES[type]!;
  if (type === 0x42) return tag + 8 + VALUE_SIZES[bytes[tag + 3]!]! * int32(bytes, tag + 4);
  for (tag += 3; bytes[tag];) tag++;
  return tag + 1;
}

/** Returns the offset of a record's tag, or -1. */
export function findTag(bytes: Uint8Array, at: number, name: string): number {
  const code = name.length === 2 ? name.charCodeAt(0) | name.charCodeAt(1) << 8 : -1;
  const end = at + sizeOf(bytes, at);
  for (let tag = tagsAt(bytes, at); tag < end; tag = tagEnd(bytes, tag)) {
    if (uint16(bytes, tag) === code) return tag;
  }
  return -1;
}

/**
 * Returns the offset of the `CG` tag that holds a CIGAR of over 65,535 operations, or -1. The CIGAR
 * field is then a stand-in that clips the whole read (section 4.2.2).
 */
export function longCigarTag(bytes: Uint8Array, at: number): number {
  const first = int32(bytes, at + NAME + bytes[at + NAME_SIZE]!);
  if ((first & 15) !== 4 || first >>> 4 !== int32(bytes, at + BASE_COUNT)) return -1;
  const tag = uint16(bytes, at + CIGAR_COUNT) > 0 ? findTag(bytes, at, "CG") : -1;
  return tag >= 0 && bytes[tag + 2] === 0x42 && bytes[tag + 3] === 0x49 ? tag : -1;
}

/** Where the true CIGAR starts. Each operation is an {@linkcode int32}: `length << 4 | code`. */
export function cigarAt(bytes: Uint8Array, at: number): number {
  const tag = longCigarTag(bytes, at);
  return tag < 0 ? at + NAME + bytes[at + NAME_SIZE]! : tag + 8;
}

/** The number of operations in the true CIGAR. */
export function cigarCount(bytes: Uint8Array, at: number): number {
  const tag = longCigarTag(bytes, at);
  return tag < 0 ? uint16(bytes, at + CIGAR_COUNT) : int32(bytes, tag + 4);
}

/** Adds up the lengths of those operations that have their bit in `kinds`. */
export function cigarLength(bytes: Uint8Array, at: number, kinds: number): number {
  let length = 0;
  for (let next = cigarAt(bytes, at), left = cigarCount(bytes, at); left > 0; left--, next += 4) {
    const operation = int32(bytes, next);
    // A mask, because a branch on the kind of operation cannot be predicted.
    length += operation >>> 4 & -(kinds >> (operation & 15) & 1);
  }
  return length;
}

/** The position after the last aligned base. An unmapped read ends where it starts. */
export function endOf(bytes: Uint8Array, at: number): number {
  const isUnmapped = bytes[at + FLAG]! & SAM_FLAGS.unmapped;
  return int32(bytes, at + START) + (isUnmapped ? 0 : cigarLength(bytes, at, CONSUMES_REFERENCE));
}

/** The end for bins and queries, in which a record covers at least one base (section 4.2.1). */
export function indexedEndOf(bytes: Uint8Array, at: number): number {
  return Math.max(endOf(bytes, at), int32(bytes, at + START) + 1);
}

/** Sets the bin from the position and the CIGAR (section 5.3). Call it after changing either. */
export function updateBin(bytes: Uint8Array, at: number): void {
  const start = int32(bytes, at + START);
  const last = Math.min(indexedEndOf(bytes, at) - 1, MAX_INT32);
  let shift = 14;
  while (shift < 29 && start >> shift !== last >> shift) shift += 3;
  setUint16(bytes, at + BIN, shift < 29 ? ((1 << 29 - shift) - 1) / 7 + (start >> shift) : 0);
}
