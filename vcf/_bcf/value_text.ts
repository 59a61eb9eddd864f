/** Turns BCF's typed vectors into the text of VCF's values. */

import { CR, LF, TAB } from "../../internal/ascii.ts";
import * as bcf from "./layout.ts";
import { NUMBER_ROOM, writeFloat, writeInteger } from "./numbers.ts";

/** An import is looked up at each use, which the loops over values notice. */
const { CHARACTER, END_OF_FLOATS, END_OF_VECTOR, FLOAT, MISSING, MISSING_FLOAT, SIZES } = bcf;
const { Fault, int32, integerAt, LEAST_INTEGER } = bcf;
const [PERCENT, COMMA, DOT] = [0x25, 0x2c, 0x2e];
const HEX = "0123456789ABCDEF";

export function isDelimiter(byte: number, delimiter: number): boolean {
  return byte === delimiter || byte === TAB || byte === LF || byte === CR;
}

/** The most text that a vector and the delimiter before it can make. */
export function roomFor({ type, count }: bcf.Vector): number {
  return 2 + count * (type === CHARACTER ? 3 : type === bcf.INT8 ? 5 : NUMBER_ROOM + 1);
}

/** Writes a vector as text, and returns the new end. A `delimiter` in a string is escaped. */
export function writeValue(
  out: Uint8Array,
  start: number,
  bytes: Uint8Array,
  { type, count, at }: bcf.Vector,
  delimiter: number,
): number {
  const size = SIZES[type]!;
  const last = at + count * size;
  let end = start;
  if (type === CHARACTER) {
    // Older writers put the type byte of an empty string in the place of a sample's missing one.
    for (let byte; at < last && (byte = bytes[at]!) !== 0 && (byte !== 7 || end > start); at++) {
      if (isDelimiter(byte, delimiter)) {
        out[end++] = PERCENT;
        out[end++] = HEX.charCodeAt(byte >> 4);
        out[end++] = HEX.charCodeAt(byte & 15);
      } else out[end++] = byte;
    }
  } else if (type === FLOAT) {
    for (let bits; at < last && (bits = int32(bytes, at)) !== END_OF_FLOATS; at += size) {
      if (end > start) out[end++] = COMMA;
      if (bits === MISSING_FLOAT) out[end++] = DOT;
      else end = writeFloat(out, end, bits);
    }
  } else {
    for (
      let value;
      at < last && (value = integerAt(bytes, at, type)) !== END_OF_VECTOR;
      at += size
    ) {
      if (end > start) out[end++] = COMMA;
      if (value >= LEAST_INTEGER) end = writeInteger(out, end, value);
      else if (value === MISSING) out[end++] = DOT;
      else throw new Fault("an integer has a reserved value");
    }
  }
  if (end === start) out[end++] = DOT;
  return end;
}
