/** BCF's numbers as VCF's text, and back. A float goes by its 32 bits, so that no NaN is altered. */

import { quote } from "../../internal/errors.ts";
import { decodeText } from "../../internal/text.ts";
import { Fault, LEAST_INTEGER, MISSING, MISSING_FLOAT, MOST_INTEGER } from "./layout.ts";

/** No number is written longer than this. */
export const NUMBER_ROOM = 16;

const [PLUS, MINUS, DOT, ZERO] = [0x2b, 0x2d, 0x2e, 0x30];
const POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** Writes a 32-bit integer, and returns the new end. */
export function writeInteger(out: Uint8Array, at: number, value: number): number {
  if (value < 0) {
    out[at++] = MINUS;
    value = -value;
  }
  if (value < 10) {
    out[at] = ZERO + value;
    return at + 1;
  }
  let end = at + 2;
  for (let left = value; left >= 100; left = left / 10 | 0) end++;
  return writeDigits(out, at, end, value);
}

/** Fills a place with digits, and zeros in front of them. */
function writeDigits(out: Uint8Array, from: number, to: number, value: number): number {
  for (let at = to - 1; at >= from; at--) {
    const rest = value / 10 | 0;
    out[at] = ZERO + value - 10 * rest;
    value = rest;
  }
  return to;
}

/** Writes the fewest digits that read back to the same 32 bits, and returns the new end. */
export function writeFloat(out: Uint8Array, at: number, bits: number): number {
  floatBits[0] = bits & 0x7fffffff;
  const value = float[0]!;
  if (bits < 0 && value === value) out[at++] = MINUS;
  if (value === 0 || (value >= 9.9999e-5 && value < 1e7)) {
    // The quotient of two exact numbers is rounded once, just as their text is when it is read.
    for (let places = 0, digits; (digits = Math.round(value * POWERS[places]!)) < 2e9; places++) {
      if (Math.fround(digits / POWERS[places]!) !== value) continue;
      const whole = Math.floor(digits / POWERS[places]!);
      at = writeInteger(out, at, whole);
      if (places === 0) return at;
      out[at++] = DOT;
      return writeDigits(out, at, at + places, digits - whole * POWERS[places]!);
    }
  }
  const text = rareText(value);
  for (let i = 0; i < text.length; i++) out[at++] = text.charCodeAt(i);
  return at;
}

/** Exponents have two digits, as in C. */
function rareText(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "nan";
  let places = 0;
  while (Math.fround(Number(value.toExponential(places))) !== value) places++;
  const text = value.toExponential(places);
  return value >= 1e-4 && value < 1e9 ? String(Number(text)) : text.replace(/(?<=[-+])\d$/, "0$&");
}

/** BCF has no empty value, so one is as missing as a dot. */
function isMissing(text: Uint8Array, from: number, to: number): boolean {
  return to === from || (to === from + 1 && text[from] === DOT);
}

export function readInteger(text: Uint8Array, from: number, to: number): number {
  const sign = text[from];
  const first = sign === MINUS || sign === PLUS ? from + 1 : from;
  let value = 0;
  let at = first;
  for (let digit; at < to && (digit = text[at]! - ZERO) >>> 0 < 10; at++) {
    value = 10 * value + digit;
  }
  if (at < to || first >= to) {
    if (isMissing(text, from, to)) return MISSING;
    throw badValue(text, from, to, "an integer");
  }
  if (sign === MINUS) value = 0 - value;
  if (value >= LEAST_INTEGER && value <= MOST_INTEGER) return value;
  throw badValue(text, from, to, `an integer from ${LEAST_INTEGER} to ${MOST_INTEGER}`);
}

/** Returns the bits of the nearest 32-bit float. */
export function readFloat(text: Uint8Array, from: number, to: number): number {
  if (isMissing(text, from, to)) return MISSING_FLOAT;
  const first = text[from] === MINUS ? from + 1 : from;
  let digits = 0;
  let point = -1;
  let at = first;
  for (; at < to; at++) {
    const digit = text[at]! - ZERO;
    if (digit >>> 0 < 10) digits = 10 * digits + digit;
    else if (text[at] === DOT && point < 0) point = at;
    else break;
  }
  if (at === to && to - first <= 15 && to - first > (point < 0 ? 0 : 1)) {
    const value = digits / POWERS[point < 0 ? 0 : to - point - 1]!;
    float[0] = first > from ? -value : value;
    return floatBits[0]!;
  }
  const word = decodeText(text.subarray(from, to));
  if (/^[-+]?nan$/i.test(word)) return 0x7fc00000;
  if (/^[-+]?inf(inity)?$/i.test(word)) float[0] = first > from ? -Infinity : Infinity;
  else if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(word)) {
    throw badValue(text, from, to, "a number");
  } else {
    float[0] = Number(word);
    if (!Number.isFinite(float[0])) throw badValue(text, from, to, "a number that fits 32 bits");
  }
  return floatBits[0]!;
}

export function badValue(text: Uint8Array, from: number, to: number, expected: string): Fault {
  const found = quote(decodeText(text.subarray(from, to)));
  return new Fault(`has ${found}, expected ${expected}`, "invalid-value");
}
