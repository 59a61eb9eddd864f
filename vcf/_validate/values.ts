/** The values of INFO and of samples, against their key's Number and Type. */

import { quote } from "../../internal/errors.ts";
import { detached } from "../../internal/text.ts";
import { MOST_NAMES } from "../../io/notes.ts";
import type { MetaCheck } from "./meta.ts";
import { checkKey } from "./names.ts";
import { ANYTHING, type Column, type Definition, rangeOf, reservedOf } from "./reserved.ts";

export interface Rule extends Definition {
  column: Column;
  key: string;
  /** The Number, where that is a figure. */
  count: number | undefined;
  least: number;
  most: number;
}

const FLOAT = /^[-+]?(?:(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?|inf|infinity|nan)$/i;
/** Before 4.3 there was no grammar, so `1.` passes. */
const BARE_POINT = /^[-+]?\d+\.(?:e[-+]?\d+)?$/i;
export const MAX_INTEGER = 2 ** 31 - 1;
/** BCF keeps the eight lowest for itself. */
const MIN_INTEGER = -(2 ** 31) + 8;

export function isFloat(text: string, version: number): boolean {
  return FLOAT.test(text) || (version < 3 && BARE_POINT.test(text));
}

/** How many values a Number of A, R or G asks for. */
function countFor(letter: string, alts: number, ploidy: number): number {
  if (letter !== "G") return letter === "A" ? alts : alts + 1;
  let count = 1;
  for (let i = 1; i <= ploidy; i++) count = count * (alts + i) / i;
  return count;
}

export class ValueCheck {
  /** The sample in hand, for messages. */
  sample = "";
  #meta: MetaCheck;
  #rules = { INFO: new Map<string, Rule>(), FORMAT: new Map<string, Rule>() };

  constructor(meta: MetaCheck) {
    this.#meta = meta;
  }

  /** The header's word on a key, or else the specification's. Reports a key that is not declared. */
  ruleOf(column: Column, key: string): Rule {
    const rules = this.#rules[column];
    const known = rules.get(key);
    if (known) return known;
    const { notes, version, definitions } = this.#meta;
    let definition = definitions[column].get(key);
    if (!definition) {
      if (checkKey(column, key, version, notes)) {
        const text = `${column} ${quote(key)} is not in the header`;
        notes.once("warning", "undeclared-key", text, column + key);
      }
      const reserved = reservedOf(column, key, version);
      definition = reserved && !reserved.isLoose ? reserved : ANYTHING;
    }
    const { number, type } = definition;
    const [least, most] = rangeOf(column, key, version);
    const count = Number(number) || undefined;
    const rule = { column, key: detached(key), number, type, count, least, most };
    if (rules.size < MOST_NAMES) rules.set(rule.key, rule);
    return rule;
  }

  /** Reports a fault of a key's value. */
  fault(code: string, rule: Rule, text: string, severity: "error" | "warning" = "error"): void {
    const owner = rule.column === "FORMAT" ? ` of sample ${quote(this.sample)}` : "";
    this.#meta.notes.add(severity, code, `${rule.column} ${quote(rule.key)}${owner} ${text}`);
  }

  /** Checks each value of a list, and returns how many there are, or -1 after the first fault. */
  list(rule: Rule, text: string): number {
    for (let start = 0, count = 1;; count++) {
      let end = start;
      let plain = 0;
      // Nearly all values are small whole numbers, which need no string and no pattern.
      for (let code; end < text.length && (code = text.charCodeAt(end)) !== 0x2c; end++) {
        plain = code >= 0x30 && code <= 0x39 ? plain * 10 + code - 0x30 : NaN;
      }
      const isPlain = end > start && plain <= MAX_INTEGER && plain <= rule.most &&
        rule.type !== "Character";
      if (!isPlain && !this.#value(rule, text.slice(start, end))) return -1;
      if (end === text.length) return count;
      start = end + 1;
    }
  }

  /** Compares a count with a Number of A, R or G, or with a figure. Returns whether they agree. */
  count(rule: Rule, found: number, alts: number, ploidy: number): boolean {
    const letter = rule.number.at(-1)!;
    const expected = rule.count ?? countFor(letter, alts, ploidy);
    if (found === expected) return true;
    if (
      alts === 0 && rule.number === letter && !rule.count && found === countFor(letter, 1, ploidy)
    ) {
      this.fault("missing-alt", rule, 'has values for an ALT that is "."', "warning");
    } else this.wrongCount(rule, found, expected);
    return false;
  }

  wrongCount(rule: Rule, found: number, expected: number): void {
    const values = found === 1 ? "1 value" : `${found} values`;
    this.fault("value-count", rule, `has ${values}, expected ${expected} (Number=${rule.number})`);
  }

  #value(rule: Rule, text: string): boolean {
    if (text === ".") return true;
    const { version, notes } = this.#meta;
    const { type } = rule;
    if (text === "") {
      // From 4.4 an empty string is the missing value in a list of strings.
      if (version >= 4 && rule.count !== 1 && (type === "String" || type === "any")) return true;
      this.fault("empty-value", rule, 'has an empty value, expected "."');
      return false;
    }
    const isNumeric = type === "Integer" || type === "Float";
    const isOfType = type === "Integer"
      ? /^[-+]?\d+$/.test(text)
      : type === "Float"
      ? isFloat(text, version)
      : type !== "Character" || /^(?:.|%[\dA-F]{2})$/su.test(text);
    if (!isOfType) {
      this.fault("value-type", rule, `has ${quote(text)}, expected Type=${type}`);
      return false;
    }
    if (!isNumeric) {
      if (version >= 3 && /%(?![\dA-F]{2})/.test(text)) {
        const message = `${rule.column} ${quote(rule.key)} has a "%" that is not written as %25`;
        notes.once("warning", "bare-percent", message, rule.column + rule.key);
      }
      return true;
    }
    const value = Number(text.replace(/inf$|infinity$/i, "Infinity"));
    if (value < rule.least || value > rule.most) {
      const range = rule.most === Infinity ? "0 or more" : `0 to ${rule.most}`;
      this.fault("value-range", rule, `has ${quote(text)}, expected ${range}`);
      return false;
    }
    if (type === "Integer" && (value < MIN_INTEGER || value > MAX_INTEGER)) {
      // A long contig's END is as good as its POS.
      const severity = rule.key === "END" ? "warning" : this.#meta.since(3);
      const range = `${MIN_INTEGER} to ${MAX_INTEGER}`;
      this.fault("integer-range", rule, `has ${quote(text)}, outside ${range}`, severity);
    }
    return true;
  }
}
