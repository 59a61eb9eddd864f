/** Where things are in a BCF record, and how values are typed (VCF 4.5, section 6.3). */

export const MAGIC = "BCF\x02\x02";

/** The fixed fields, as offsets from the start of a record. */
export const SHARED_SIZE = 0;
export const SAMPLES_SIZE = 4;
export const CONTIG = 8;
export const START = 12;
export const REFERENCE_LENGTH = 16;
export const QUALITY = 20;
export const INFO_COUNT = 24;
export const SAMPLE_COUNT = 28;
export const FORMAT_COUNT = 31;
export const ID = 32;

/** A value starts with a byte that holds its type below, and its count of elements above. */
export const NONE = 0;
export const INT8 = 1;
export const INT16 = 2;
export const INT32 = 3;
export const FLOAT = 5;
export const CHARACTER = 7;
/** As a count, says that the true one follows as a typed integer. */
export const LONG = 15;

/** The bytes of one element, by type. The types that it lacks are reserved. */
export const SIZES: readonly (number | undefined)[] = [0, 1, 2, 4, undefined, 4, undefined, 1];

/** The eight lowest integers of each width are no numbers. These two have a meaning. */
export const MISSING = -0x80000000;
export const END_OF_VECTOR = MISSING + 1;
export const LEAST_INTEGER = MISSING + 8;
export const MOST_INTEGER = 0x7fffffff;

/** Floats have two signalling NaNs for the same purposes. */
export const MISSING_FLOAT = 0x7f800001;
export const END_OF_FLOATS = 0x7f800002;

/** A typed value. A field of FORMAT has one for each sample, end to end. */
export interface Vector {
  type: number;
  /** The number of elements. */
  count: number;
  /** Where the elements start. */
  at: number;
}

export function int32(bytes: Uint8Array, at: number): number {
  return bytes[at]! | bytes[at + 1]! << 8 | bytes[at + 2]! << 16 | bytes[at + 3]! << 24;
}

/** Reads an integer of any width. What is no number comes out as it is in 32 bits. */
export function integerAt(bytes: Uint8Array, at: number, type: number): number {
  if (type === INT8) {
    const value = bytes[at]! << 24 >> 24;
    return value < -120 ? MISSING + 128 + value : value;
  }
  if (type !== INT16) return int32(bytes, at);
  const value = (bytes[at]! | bytes[at + 1]! << 8) << 16 >> 16;
  return value < -32760 ? MISSING + 32768 + value : value;
}

/** Returns the narrowest type that holds a range of numbers. */
export function integerType(least: number, most: number): number {
  if (least >= -120 && most <= 127) return INT8;
  return least >= -32760 && most <= 32767 ? INT16 : INT32;
}

/** The whole size of the record at `at`, of which 8 bytes must be there. */
export function sizeOf(bytes: Uint8Array, at: number): number {
  return 8 + (int32(bytes, at + SHARED_SIZE) >>> 0) + (int32(bytes, at + SAMPLES_SIZE) >>> 0);
}

/** What is wrong with a record. Whoever knows where it is makes a `ParseError` of it. */
export class Fault extends Error {
  readonly code: string;

  constructor(reason: string, code = "invalid-record") {
    super(reason);
    this.code = code;
  }
}
