/** `TAG:TYPE:VALUE` as BAM (SAM specification, section 1.5). */

import { isDigit, isQuality } from "../internal/ascii.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { BamBuilder } from "./bam_builder.ts";
import { setInt32, uint16 } from "./bam_layout.ts";
import { RANGES } from "./tags.ts";

/** Returns `NaN` for anything but digits after an optional sign. */
export function parseInteger(bytes: Uint8Array, from: number, to: number): number {
  const isNegative = bytes[from] === 0x2d;
  if (isNegative || bytes[from] === 0x2b) from++;
  if (from >= to) return NaN;
  let value = 0;
  for (; from < to; from++) {
    if (!isDigit(bytes[from]!)) return NaN;
    value = value * 10 + bytes[from]! - 0x30;
  }
  return isNegative ? 0 - value : value;
}

/** Takes the `inf` and `nan` that samtools writes too. */
function parseReal(bytes: Uint8Array, from: number, to: number, type: number): number | undefined {
  const text = decodeText(bytes.subarray(from, to));
  if (/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text)) {
    return isFinite(type === 0x66 ? Math.fround(+text) : +text) ? +text : undefined;
  }
  if (/^[-+]?inf(?:inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  if (/^[-+]?nan$/i.test(text)) return NaN;
}

/** Tells whether a sound tag has a float that is not 0, but is nearer to it than 32 bits can hold. */
export function hasUnderflow(bytes: Uint8Array, from: number, to: number): boolean {
  const type = bytes[from + 3] === 0x42 ? bytes[from + 5] : bytes[from + 3];
  if (type !== 0x66) return false;
  const numbers = decodeText(bytes.subarray(from + 5, to)).split(",");
  return numbers.some((text) => Math.fround(+text) === 0 && /^[^e]*[1-9]/i.test(text));
}

export function addTextTag(builder: BamBuilder, bytes: Uint8Array, from: number, to: number): void {
  const expected = add(builder, bytes, from, to);
  if (!expected) return;
  const tag = quote(decodeText(bytes.subarray(from, to)));
  throw new ParseError("invalid-tag", `Cannot parse the tag ${tag}: expected ${expected}`);
}

/** Returns what was expected, if it was not found. */
function add(builder: BamBuilder, bytes: Uint8Array, from: number, to: number): string | undefined {
  const isShaped = to - from >= 5 && bytes[from + 2] === 0x3a && bytes[from + 4] === 0x3a;
  if (!isShaped || !isQuality(bytes[from]!) || !isQuality(bytes[from + 1]!)) {
    return "TAG:TYPE:VALUE";
  }
  const name = uint16(bytes, from);
  const type = bytes[from + 3]!;
  from += 5;
  // Some programs write the `I` of BAM, and samtools takes it.
  if (type === 0x69 || type === 0x49) {
    const value = parseInteger(bytes, from, to);
    if (!(value >= -(2 ** 31) && value < 2 ** 32)) return "a whole number from -2^31 to 2^32 - 1";
    builder.integerTag(name, value);
  } else if (type === 0x5a || type === 0x48) {
    for (let at = from; at < to; at++) if (bytes[at] === 0) return "text with no zero byte";
    if (
      type === 0x48 && ((to - from) % 2 || /[^\dA-F]/i.test(decodeText(bytes.subarray(from, to))))
    ) {
      return "pairs of hexadecimal digits";
    }
    builder.textTag(name, bytes, from, to, type);
  } else if (type === 0x41) {
    if (to !== from + 1 || bytes[from] === 0) return "one character";
    builder.tag(name, type);
    builder.raw(bytes, from, to);
  } else if (type === 0x66 || type === 0x64) {
    const value = parseReal(bytes, from, to, type);
    if (value === undefined) return "a number that fits a float";
    builder.tag(name, type);
    builder.number(type, value);
  } else if (type === 0x42) {
    builder.tag(name, type);
    return addArray(builder, bytes, from, to);
  } else return "one of the types A, i, f, Z, H and B";
}

function addArray(
  builder: BamBuilder,
  bytes: Uint8Array,
  at: number,
  to: number,
): string | undefined {
  const type = at < to ? bytes[at++]! : 0;
  const range = RANGES[String.fromCharCode(type)];
  if ((!range && type !== 0x66) || (at < to && bytes[at] !== 0x2c)) {
    return "one of c, C, s, S, i, I and f, and a comma before each number";
  }
  builder.number(0x43, type);
  const countAt = builder.reserve(4);
  let count = 0;
  for (; at < to; count++) {
    const from = ++at;
    while (at < to && bytes[at] !== 0x2c) at++;
    const value = range ? parseInteger(bytes, from, at) : parseReal(bytes, from, at, type);
    if (value === undefined) return "numbers that fit a float";
    if (range && !(value >= range[0] && value <= range[1])) {
      return `whole numbers from ${range[0]} to ${range[1]}`;
    }
    builder.number(type, value);
  }
  setInt32(builder.bytes, countAt, count);
}
