/** Where in an input something was found. Each part is present where it is known. */
export interface Position {
  /** The path or URL, or the `name` option. */
  source?: string;
  /** The line, counted from 1. */
  line?: number;
  /**
   * Bytes before the place, so counted from 0: in the decompressed text for a fault in the text,
   * and in the file itself for a fault in its compression.
   */
  byteOffset?: number;
  /** The ID of the record. */
  recordId?: string;
}

/**
 * A fault in the data. It is thrown, or passed to `onWarning` when reading can go on.
 *
 * @example Usage
 * ```ts
 * import { parseFastq } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.throws(() => parseFastq("@r1\nACGT\n+\nIII\n"), {
 *   name: "ParseError",
 *   code: "quality-length",
 *   line: 4,
 *   recordId: "r1",
 * });
 * ```
 */
export class ParseError extends SyntaxError {
  /** The kind of fault, such as `"truncated"`. Codes are stable; messages are not. */
  readonly code: string;
  /** The message without the position in front of it. */
  readonly reason: string;
  /** The path or URL, or the `name` option. */
  readonly source: string | undefined;
  /** The line, counted from 1. */
  readonly line: number | undefined;
  /** See {@linkcode Position.byteOffset}. */
  readonly byteOffset: number | undefined;
  /** The ID of the record. */
  readonly recordId: string | undefined;

  /** Makes an error whose message is `source:line: reason`. */
  constructor(code: string, reason: string, position: Position = {}) {
    const { source, line } = position;
    const where = line === undefined ? source : source ? `${source}:${line}` : `Line ${line}`;
    super(where ? `${where}: ${reason}` : reason);
    this.name = "ParseError";
    this.code = code;
    this.reason = reason;
    this.source = source;
    this.line = line;
    this.byteOffset = position.byteOffset;
    this.recordId = position.recordId;
  }
}

/**
 * Quotes text from an input for a message: cut short, with control characters escaped, and with a
 * byte that is not UTF-8 as `\xb5`.
 */
export function quote(text: string, most = 80): string {
  return JSON.stringify(text.length > most ? `${text.slice(0, most)}...` : text)
    .replace(/\\(?:\\|udc([89a-f].))/g, (escape, byte) => byte ? `\\x${byte}` : escape)
    .replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

/** Names one byte for a message. */
export function describeByte(byte: number): string {
  if (byte === 0x20) return "a space";
  if (byte === 0x09) return "a tab";
  if (byte > 0x20 && byte < 0x7f) return quote(String.fromCharCode(byte));
  return `the byte 0x${byte.toString(16).padStart(2, "0")}`;
}

/** Returns a whole-number option, or throws a `RangeError`. With no `most`, `Infinity` is one. */
export function checkInteger(name: string, value: number, least = 0, most = Infinity): number {
  if ((Number.isInteger(value) || value === Infinity) && value >= least && value <= most) {
    return value;
  }
  const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  throw new RangeError(`Cannot use ${name}: got ${value}, expected a whole number ${range}`);
}

/** Returns a numeric option, or throws a `RangeError`. */
export function checkNumber(name: string, value: number, least: number, most: number): number {
  if (typeof value === "number" && value >= least && value <= most) return value;
  throw new RangeError(
    `Cannot use ${name}: got ${value}, expected a number from ${least} to ${most}`,
  );
}

/** Returns an option that is one of a few words, or throws a `TypeError`. */
export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  const expected = choices.map((choice) => `"${choice}"`).join(" or ");
  throw new TypeError(`Cannot use ${name}: got ${JSON.stringify(value)}, expected ${expected}`);
}

/**
 * Refuses slips that would be ignored, and so give a wrong result: a bare value in place of the
 * options, or an option of a sister function. `instead` says what to write for each of those.
 */
export function checkOptions<T extends object>(options: T, instead?: Record<string, string>): T {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`Cannot use ${JSON.stringify(options)} as options: expected an object`);
  }
  for (const name in instead) {
    if (options[name as keyof T] === undefined) continue;
    throw new TypeError(`Cannot use ${name}: it is no option here, expected ${instead[name]}`);
  }
  return options;
}

/** Returns a count with its noun, such as `1 read` or `1,200 reads`. */
export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Groups thousands. `toLocaleString` would take 30 ms to load its tables. */
export function grouped(value: number | string): string {
  return String(value).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}
