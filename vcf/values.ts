/** The values of `INFO` and of samples, between text and the types that a header gives them. */

import { ParseError, quote } from "../internal/errors.ts";
import type { VcfHeader } from "./header.ts";
import type { VcfField } from "./header_lines.ts";
import { RESERVED_FORMAT, RESERVED_INFO } from "./reserved.ts";

/**
 * A value of `INFO` or of a sample. A flag is `true`, a key whose `Number` is 1 has one value, and
 * any other has an array. `null` is the missing value, `.`, alone or in an array.
 */
export type VcfValue = number | string | boolean | null | readonly (number | string | null)[];

export type Section = "INFO" | "FORMAT";

/** Turns the text of one key into its value. Text that is not of its type is a `ParseError`. */
export type ValueParser = (text: string) => VcfValue;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Returns the number that a text spells, if it does (section 1.3). */
export function parseNumber(text: string): number | undefined {
  if (NUMBER.test(text)) return Number(text);
  if (/^[-+]?nan$/i.test(text)) return NaN;
  if (/^[-+]?inf(inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
}

export function stringifyNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "Inf");
}

/** Percent-encoding came with version 4.3 (section 1.2). Before it, `%3B` is three characters. */
export function hasPercentEncoding(header: VcfHeader): boolean {
  return (header.version ?? "") >= "4.3";
}

function percentDecode(text: string): string {
  return text.includes("%") ? text.replace(/%(3[ABD]|2[5C]|0[9AD])/g, decodeURIComponent) : text;
}

/** Returns what the header declares of a key, or else what the specification does. */
export function fieldOf(header: VcfHeader, section: Section, key: string): VcfField | undefined {
  return section === "INFO"
    ? header.infoField(key) ?? RESERVED_INFO.get(key)
    : header.formatField(key) ?? RESERVED_FORMAT.get(key);
}

export function valueParser(header: VcfHeader, section: Section, key: string): ValueParser {
  const field = fieldOf(header, section, key);
  const isDeclared = field !== (section === "INFO" ? RESERVED_INFO : RESERVED_FORMAT).get(key);
  const isNumeric = field?.type === "Integer" || field?.type === "Float";
  const isEncoded = hasPercentEncoding(header);
  const one = (text: string): number | string | null => {
    if (text === "." || (isNumeric && text === "")) return null;
    const number = isNumeric ? parseNumber(text.trim()) : undefined;
    if (number !== undefined) return number;
    if (!isNumeric || !isDeclared) return isEncoded ? percentDecode(text) : text;
    const reason = `Cannot read ${section}/${key}: got ${quote(text)}, expected a number`;
    throw new ParseError("invalid-value", reason);
  };
  // Some files give a flag the value 0 or 1.
  if (field?.type === "Flag") return (text) => text === "0" ? false : text === "1" || one(text);
  if (field?.number === 1 && !isNumeric) return one;
  if (!field || field.number === 1) {
    return (text) => text.includes(",") ? text.split(",").map(one) : one(text);
  }
  return (text) => text === "." ? null : text === "" ? [] : text.split(",").map(one);
}

/** Returns the text of a value, or throws if it would not read back as that value. */
export function stringifyValue(
  header: VcfHeader,
  section: Section,
  key: string,
  value: unknown,
): string {
  const field = section === "INFO" ? header.infoField(key) : header.formatField(key);
  const fault = (expected: string): TypeError =>
    new TypeError(
      `Cannot set ${section}/${key}: got ${quote(String(value))}, expected ${expected}`,
    );
  const isText = field?.type === "String" || field?.type === "Character";
  // Each column has its own separators, and one string alone has no use for commas.
  const special = section === "INFO" ? /[%;=,\t\r\n]/g : /[%:,\t\r\n]/g;
  const one = (item: unknown): string => {
    if (item === null || item === undefined) return ".";
    if (typeof item === "number") {
      if (field?.type === "Flag") throw fault("true or false");
      if (field?.type === "Integer" && !Number.isSafeInteger(item)) throw fault("whole numbers");
      return stringifyNumber(item);
    }
    if (typeof item !== "string") throw fault("numbers or strings");
    if (field && !isText) throw fault(field.type === "Flag" ? "true or false" : "numbers");
    return item.replace(special, (character) => {
      if (character === "," && isText && field.number === 1 && !hasPercentEncoding(header)) {
        return ",";
      }
      if (hasPercentEncoding(header)) {
        return character === "%" ? "%25" : encodeURIComponent(character);
      }
      if (character === "%" || character === "=") return character;
      throw fault(`no ${quote(character)}, which takes a header of version 4.3 or later`);
    });
  };
  if (typeof value !== "object" || value === null) return one(value);
  if (!("length" in value)) throw fault("a number, a string or an array");
  return Array.from(value as ArrayLike<unknown>, one).join(",");
}
