/** Turns BCF's typed vectors into the text of VCF's values. */

import type { ByteBuffer } from "./buffer.ts";
import type { Dictionaries } from "./dictionaries.ts";
import { writeGenotype } from "./genotypes.ts";
import * as bcf from "./layout.ts";
import { NUMBER_ROOM, writeFloat, writeInteger } from "./numbers.ts";

/** An import is looked up at each use, which the loops over values notice. */
const { CHARACTER, END_OF_FLOATS, END_OF_VECTOR, FLOAT, MISSING, MISSING_FLOAT, SIZES } = bcf;
const { Fault, int32, INT8, integerAt, LEAST_INTEGER } = bcf;
const [TAB, LF, CR, PERCENT, COMMA, DOT] = [0x09, 0x0a, 0x0d, 0x25, 0x2c, 0x2e];
const [SLASH, ZERO, COLON, BAR] = [0x2f, 0x30, 0x3a, 0x7c];
const HEX = "0123456789ABCDEF";

/** A field of FORMAT. `at` moves on by `size` with each sample. */
export interface Field extends bcf.Vector {
  size: number;
  isGenotype: boolean;
}

/** BCF holds a field for all samples, then the next field. VCF goes sample by sample. */
export function writeSamples(
  out: ByteBuffer,
  bytes: Uint8Array,
  fields: readonly Field[],
  { samples, hasFirstPhase }: Dictionaries,
): void {
  const room = fields.reduce((sum, field) => sum + roomFor(field), 0);
  for (let sample = 0; sample < samples; sample++) {
    const text = out.reserve(room);
    let end = out.size;
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i]!;
      const { at, size } = field;
      const first = field.type === INT8 && size > 0 ? bytes[at]! : 0xff;
      text[end++] = i === 0 ? TAB : COLON;
      // Nearly all values are one number below 100, or two alleles of one digit and one phase.
      if (field.isGenotype) {
        const second = first < 22 && size === 2 ? bytes[at + 1]! : 0xff;
        if (second < 22 && (!hasFirstPhase || ((first ^ second) & 1) === 0)) {
          text[end++] = first < 2 ? DOT : ZERO - 1 + (first >> 1);
          text[end++] = second & 1 ? BAR : SLASH;
          text[end++] = second < 2 ? DOT : ZERO - 1 + (second >> 1);
        } else end = writeGenotype(text, end, bytes, field, hasFirstPhase);
      } else if (first < 100 && size === 1) {
        const tens = first / 10 | 0;
        if (tens > 0) text[end++] = ZERO + tens;
        text[end++] = ZERO + first - 10 * tens;
      } else end = writeValue(text, end, bytes, field, COLON);
      field.at = at + size;
    }
    out.size = end;
  }
}

export function isDelimiter(byte: number, delimiter: number): boolean {
  return byte === delimiter || byte === TAB || byte === LF || byte === CR;
}

/** The most text that a vector and the delimiter before it can make. */
export function roomFor({ type, count }: bcf.Vector): number {
  return 2 + count * (type === CHARACTER ? 3 : type === INT8 ? 5 : NUMBER_ROOM + 1);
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
