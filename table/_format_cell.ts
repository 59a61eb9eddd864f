/** A value as text that reads back as it. What would not is refused, with the reason. */

import { quote } from "../internal/errors.ts";
import { BRACKETS, type Spelling } from "./_layout.ts";
import { type Shape, UNKNOWN } from "./_shape.ts";

export interface Style extends Spelling {
  brackets: boolean;
}

export function formatCell(value: unknown, shape: Shape, style: Style, isInner = false): string {
  if (value === null || value === undefined) return style.missing;
  if (value === style.missing && value !== "" && (shape.nullable || shape.optional)) {
    throw new TypeError(
      `${quote(style.missing)} would be read as no value. Choose another \`missing\``,
    );
  }
  if (typeof value === "number") return `${value}`.replace(".", style.decimal ?? ".");
  if (value instanceof Date) return value.toISOString();
  if (isCollection(value)) return formatCollection(value, shape, style, isInner);
  if (typeof value === "function" || value.toString === Object.prototype.toString) {
    throw new TypeError("it has no form as text. Give the column a formatter");
  }
  return String(value);
}

function isCollection(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Set ||
    value instanceof Map || [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function formatCollection(value: object, shape: Shape, style: Style, isInner: boolean): string {
  const isKeyed = value instanceof Map || !(Symbol.iterator in value);
  const entries = isKeyed
    ? value instanceof Map ? [...value] : Object.entries(value)
    : Array.from(value as Iterable<unknown>, (item) => [item]);
  const isNested = isInner || entries.some((entry) => entry.some(isCollection));
  const marks = [style.item, ...isKeyed ? style.pair : "", ...isNested ? "[](){}" : ""];
  const { kind, parts = [], fields, rest } = shape;
  const format = (item: unknown, inner = UNKNOWN): string => {
    const text = formatCell(item, inner, style, true);
    if (isCollection(item)) return text;
    const mark = marks.find((mark) => text.includes(mark)) ?? /^\s|\s$/.exec(text)?.[0];
    if (!mark) return text;
    throw new TypeError(
      `the item ${quote(text)} holds ${quote(mark)}. Choose another \`collectionDelimiter\`, or ` +
        "give the column a formatter",
    );
  };
  const text = entries.map(([first, second], i) =>
    isKeyed
      ? format(first, parts[0]) + style.pair + format(second, fields?.get(first) ?? parts[1])
      : format(first, kind === "tuple" ? parts[i] ?? rest : parts[0])
  ).join(style.item);
  if (text === "" && entries.length > 0) {
    throw new TypeError("one empty item would be read as none");
  }
  const [open, close] = BRACKETS[kind] ?? (isKeyed || value instanceof Set ? "{}" : "[]");
  // Left bare, these would be read as no value, as text, or as having brackets already.
  const isUnclear = text === "" || text === style.missing
    ? shape.optional || shape.nullable || !BRACKETS[kind]
    : text[0] === open || kind === "union";
  return style.brackets || isNested || isUnclear ? open + text + close : text;
}
