/** A record's optional fields (SAM specification, sections 1.5 and 4.2.4). */

import { quote } from "../internal/errors.ts";
import { decodeText, encodeText } from "../internal/text.ts";
import { type BamBuilder, integerType } from "./bam_builder.ts";
import { int32, tagEnd, VALUE_SIZES } from "./bam_layout.ts";

/**
 * How a tag is stored: a character (`A`), a signed or unsigned integer of 8, 16 or 32 bits (`c`,
 * `C`, `s`, `S`, `i`, `I`), a float (`f`, or samtools' double `d`), text (`Z`), hexadecimal digits
 * (`H`), or an array (`B` and the type of its numbers).
 */
export type SamTagType =
  | "A"
  | "Z"
  | "H"
  | "d"
  | `${"" | "B"}${"c" | "C" | "s" | "S" | "i" | "I" | "f"}`;

/** What a tag holds. */
export type SamTagValue =
  | number
  | string
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array;

/**
 * A tag to be stored. Unless its type is given, a string is `Z`, a whole number takes the smallest
 * integer type, any other number is `f`, a typed array keeps its type, and a plain one is `Bi` or `Bf`.
 */
export type SamTag =
  | SamTagValue
  | readonly number[]
  | { readonly type: SamTagType; readonly value: SamTagValue | readonly number[] };

const ARRAYS = {
  c: Int8Array,
  C: Uint8Array,
  s: Int16Array,
  S: Uint16Array,
  i: Int32Array,
  I: Uint32Array,
  f: Float32Array,
};

/** The least and the most of each integer type. */
export const RANGES: Record<string, [number, number] | undefined> = {
  c: [-0x80, 0x7f],
  C: [0, 0xff],
  s: [-0x8000, 0x7fff],
  S: [0, 0xffff],
  i: [-0x80000000, 0x7fffffff],
  I: [0, 0xffffffff],
};

export function tagName(bytes: Uint8Array, tag: number): string {
  return String.fromCharCode(bytes[tag]!, bytes[tag + 1]!);
}

export function tagType(bytes: Uint8Array, tag: number): SamTagType {
  const type = String.fromCharCode(bytes[tag + 2]!);
  return (type === "B" ? type + String.fromCharCode(bytes[tag + 3]!) : type) as SamTagType;
}

export function tagValue(bytes: Uint8Array, tag: number): SamTagValue {
  const at = tag + 3;
  const type = tagType(bytes, tag);
  if (type === "A") return String.fromCharCode(bytes[at]!);
  if (type === "Z" || type === "H") return decodeText(bytes.subarray(at, tagEnd(bytes, tag) - 1));
  if (type === "f" || type === "d") {
    const view = new DataView(bytes.buffer, bytes.byteOffset + at);
    return type === "f" ? view.getFloat32(0, true) : view.getFloat64(0, true);
  }
  if (type.length === 2) {
    const { buffer } = bytes.slice(at + 5, tagEnd(bytes, tag));
    return new ARRAYS[type[1] as keyof typeof ARRAYS](buffer);
  }
  const spare = 32 - 8 * VALUE_SIZES[bytes[tag + 2]!]!;
  const raised = int32(bytes, at) << spare;
  return type < "a" ? raised >>> spare : raised >> spare;
}

/** Returns a tag as JSON can hold it, with its type only where the value would not imply it. */
export function plainTag(bytes: Uint8Array, tag: number): SamTag {
  const [type, value] = [tagType(bytes, tag), tagValue(bytes, tag)];
  if (typeof value === "object") return { type, value: Array.from(value) };
  return impliedType(value) === type ? value : { type, value };
}

function impliedType(value: unknown): string | undefined {
  if (typeof value === "string") return "Z";
  if (typeof value === "number") {
    return Number.isInteger(value) ? String.fromCharCode(integerType(value)) : "f";
  }
  if (Array.isArray(value)) return value.every(Number.isInteger) ? "Bi" : "Bf";
  const found = Object.entries(ARRAYS).find(([, kind]) => value instanceof kind);
  return found && `B${found[0]}`;
}

const TEXTS: Record<string, [RegExp, string] | undefined> = {
  A: [/^[!-~]$/, "one printable character"],
  Z: [/^[^\0\t\n\r]*$/, "text with no tab or line end"],
  H: [/^(?:[\dA-F]{2})*$/i, "pairs of hexadecimal digits"],
};

/** Adds a tag to the record being built, or throws if it would not read back. */
export function addTag(builder: BamBuilder, name: string, tag: SamTag): void {
  const { type, value } = typeof tag === "object" && tag !== null && "type" in tag
    ? tag
    : { type: impliedType(tag) ?? "", value: tag };
  const reason = (got: unknown, expected: string): string =>
    `Cannot store the tag ${quote(name)}: got ${quote(String(got))}, expected ${expected}`;
  const addNumber = (letter: string, number: unknown): void => {
    if (typeof number !== "number") throw new TypeError(reason(number, "a number"));
    const [least, most] = RANGES[letter] ?? [];
    if (most && !(Number.isInteger(number) && number >= least! && number <= most)) {
      throw new RangeError(reason(number, `a whole number from ${least} to ${most}`));
    }
    const stored = letter === "f" ? Math.fround(number) : number;
    if (isFinite(stored) !== isFinite(number) || (stored === 0 && number !== 0)) {
      throw new RangeError(reason(number, "a number that fits a 32-bit float"));
    }
    builder.number(letter.charCodeAt(0), number);
  };
  if (!/^[!-~]{2}$/.test(name)) throw new TypeError(reason(name, "a name of two characters"));
  if (!/^(?:[AZHd]|B?[cCsSiIf])$/.test(type)) {
    throw new TypeError(reason(type || value, "a number, a string, an array or a tag type"));
  }
  const code = name.charCodeAt(0) | name.charCodeAt(1) << 8;
  const [pattern, expected] = TEXTS[type] ?? [];
  builder.tag(code, type.charCodeAt(0));
  if (pattern) {
    if (typeof value !== "string" || !pattern.test(value)) {
      throw new TypeError(reason(value, expected!));
    }
    builder.raw(encodeText(type === "A" ? value : `${value}\0`));
  } else if (type.length === 1) addNumber(type, value);
  else {
    if (typeof value !== "object" || !value) throw new TypeError(reason(value, "an array"));
    builder.number(0x43, type.charCodeAt(1));
    builder.number(0x49, value.length);
    for (const number of value) addNumber(type[1]!, number);
  }
}
