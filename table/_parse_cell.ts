/** Text as the value that a shape asks for. What does not fit throws the reason. */

import { quote } from "../internal/errors.ts";
import { BRACKETS, type Spelling } from "./_layout.ts";
import { holds, type Shape, UNKNOWN } from "./_shape.ts";

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
const INTEGER = /^[-+]?\d+$/;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+]\d\d:\d\d)?)?$/;
/** What R, Python, Excel, SQL, Picard and VCF write for no value. */
const NO_VALUE = /^(?:#?N\/A|NA|None|null|[.?])$/i;

export function parseCell(text: string, shape: Shape, spelling: Spelling): unknown {
  if ((shape.nullable || shape.optional) && isMissing(text, shape, spelling)) {
    return shape.nullable ? null : undefined;
  }
  if (shape.forgives) return attempt(text, { ...shape, forgives: false }, spelling)[0] ?? text;
  switch (shape.kind) {
    case "text":
    case "unknown":
      return text;
    case "number":
      return parseNumber(text.trim(), spelling.decimal);
    case "bigint":
      return INTEGER.test(text.trim()) ? BigInt(text) : expected("a whole number");
    case "boolean":
      if (/^(?:true|t|yes|y|1)$/i.test(text.trim())) return true;
      return /^(?:false|f|no|n|0)$/i.test(text.trim()) ? false : expected("true or false");
    case "date":
      return parseDate(text.trim());
    case "choice":
      return parseChoice(text, shape.choices!, spelling);
    case "union":
      return parseUnion(text, shape.parts!, spelling);
    default:
      return parseCollection(text.trim(), shape, spelling);
  }
}

/** Every value that a text could be, for a schema that does not say which it wants. */
export function readings(text: string, spelling: Spelling): unknown[] {
  const scalars = (["number", "boolean", "bigint", "date"] as const).map((kind) => ({ kind }));
  const collections = (["list", "set"] as const)
    .flatMap((kind) => [UNKNOWN, ...scalars].map((item) => ({ kind, parts: [item] })));
  const values = [...scalars, ...collections].flatMap((shape) => attempt(text, shape, spelling));
  return isMissing(text, scalars[0]!, spelling) ? [null, undefined, ...values] : values;
}

/** `NA` may be a name, so it stands for no value only where it cannot be text. */
function isMissing(text: string, shape: Shape, { missing }: Spelling): boolean {
  if (text === "" || text === missing) return true;
  return NO_VALUE.test(text) &&
    !holds(
      shape,
      ({ kind, choices }) => kind === "text" || kind === "unknown" || choices?.includes(text),
    );
}

function expected(what: string): never {
  throw new SyntaxError(`expected ${what}`);
}

function attempt(text: string, shape: Shape, spelling: Spelling): unknown[] {
  try {
    return [parseCell(text, shape, spelling)];
  } catch {
    return [];
  }
}

function parseNumber(text: string, decimal: string | undefined): number {
  if (decimal === ",") {
    if (text.includes(".")) expected("a number with a decimal comma and no thousands separator");
    text = text.replace(",", ".");
  }
  if (NUMBER.test(text)) {
    if (decimal === "?" && /^[-+]?[1-9]\d{0,2}\.\d{3}$/.test(text)) {
      expected("the `decimal` option: in a file with semicolons a point may mark thousands");
    }
    const value = Number(text);
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    const isExact = Number.isFinite(value) &&
      (!INTEGER.test(text) || `${value}` === text || BigInt(text) === BigInt(value));
    return isExact ? value : expected("a number that can be held exactly. Make the field a bigint");
  }
  if (/^[-+]?inf(?:inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  if (/^[-+]?nan$/i.test(text)) return NaN;
  if (/^[-+]?\d[\d.,'\s]*$/.test(text)) {
    expected('a number with no thousands separator. For a decimal comma, set `decimal: ","`');
  }
  return expected("a number");
}

/** A time with no zone is UTC, so that a file means the same everywhere. */
function parseDate(text: string): Date {
  const [, day, time = "00:00", zone = "Z"] = DATE.exec(text) ?? [];
  const date = new Date(`${day}T${time}${zone}`);
  // `Date` rolls 30 February over into March.
  const isReal = day && !isNaN(+date) && new Date(day).toISOString().startsWith(day);
  return isReal ? date : expected("a date such as 2024-01-31");
}

function parseChoice(text: string, choices: unknown[], spelling: Spelling): unknown {
  if (choices.includes(text)) return text;
  for (const kind of ["number", "bigint", "boolean"] as const) {
    if (!choices.some((choice) => (typeof choice as string) === kind)) continue;
    const [value] = attempt(text, { kind }, spelling);
    if (choices.includes(value)) return value;
  }
  return expected(choices.map((choice) => quote(`${choice}`)).join(" or "));
}

/** Text fits anything, so it comes last, and keeps whatever a number would not give back: `007`. */
function parseUnion(text: string, parts: Shape[], spelling: Spelling): unknown {
  const others = parts.filter(({ kind }) => kind !== "text" && kind !== "unknown");
  const rank = ({ kind }: Shape): number => BRACKETS[kind] ? 2 : kind === "boolean" ? 1 : 0;
  for (const part of others.toSorted((a, b) => rank(a) - rank(b))) {
    for (const value of attempt(text, part, spelling)) {
      if (others.length === parts.length) return value;
      const isSame = BRACKETS[part.kind]
        ? text.includes(spelling.item) || text[0] === BRACKETS[part.kind]![0]
        : value instanceof Date || `${value}` === text;
      if (isSame) return value;
    }
  }
  if (others.length < parts.length) return text;
  return expected(parts.map(({ kind, choices }) => choices?.join(" or ") ?? kind).join(" or "));
}

function parseCollection(text: string, shape: Shape, spelling: Spelling): unknown {
  const { kind, parts = [], fields, rest } = shape;
  const isNested = holds(shape, (inner) => inner !== shape && BRACKETS[inner.kind]);
  const [open, close] = BRACKETS[kind]!;
  if (isEnclosed(text, open!, close!)) text = text.slice(1, -1).trim();
  const items = text ? splitOutside(text, spelling.item, isNested) : [];
  const parse = (item: string, inner = UNKNOWN): unknown => {
    try {
      const brackets = BRACKETS[inner.kind];
      if (brackets && item && item[0] !== brackets[0]) expected(`items in ${brackets}`);
      return parseCell(item, inner, spelling);
    } catch (error) {
      throw new SyntaxError(`${(error as Error).message} for ${quote(item)}`);
    }
  };
  if (kind === "list") return items.map((item) => parse(item, parts[0]));
  if (kind === "set") return new Set(items.map((item) => parse(item, parts[0])));
  if (kind === "tuple") {
    if (items.length > parts.length && !rest) expected(`${parts.length} items`);
    return items.map((item, i) => parse(item, parts[i] ?? rest));
  }
  const map = new Map(items.map((item) => {
    const pair = splitOutside(item, spelling.pair, isNested);
    if (pair.length !== 2) expected(`key${spelling.pair}value for ${quote(item)}`);
    return [parse(pair[0]!, parts[0]), parse(pair[1]!, fields?.get(pair[0]!) ?? parts[1])];
  }));
  if (map.size < items.length) expected("each key once");
  return kind === "map" ? map : Object.fromEntries(map);
}

/** True of `(a,b)`, and not of `(a),(b)`. */
function isEnclosed(text: string, open: string, close: string): boolean {
  if (text[0] !== open) return false;
  for (let i = 0, depth = 0; i < text.length; i++) {
    if (text[i] === open) depth++;
    else if (text[i] === close && --depth === 0) return i === text.length - 1;
  }
  return false;
}

/** Splits at the delimiters that no bracket encloses. */
function splitOutside(text: string, delimiter: string, isNested: boolean): string[] {
  const items = [""];
  let depth = 0;
  for (const c of text) {
    if (isNested) depth += "[({".includes(c) ? 1 : "])}".includes(c) ? -1 : 0;
    if (depth < 0) break;
    if (c === delimiter && depth === 0) items.push("");
    else items[items.length - 1] += c;
  }
  return depth === 0 ? items.map((item) => item.trim()) : expected("brackets that match");
}
