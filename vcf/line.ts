/** A record as the bytes of its line, without the line end (VCF specification, section 1.6). */

import { isDigit, startsWith, TAB } from "../internal/ascii.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { VcfHeader } from "./header.ts";
import { isReferenceBlock } from "./kind.ts";
import { parseNumber } from "./values.ts";

export const CHROM = 0,
  POS = 1,
  ID = 2,
  REF = 3,
  ALT = 4,
  QUAL = 5,
  FILTER = 6,
  INFO = 7,
  FORMAT = 8;
/** The column of the first sample. */
export const SAMPLES = 9;

export const DOT = 0x2e, COLON = 0x3a;
const SEMICOLON = 0x3b, EQUALS = 0x3d, LESS_THAN = 0x3c;

/** Returns the place of the first `byte` from `from`, or `to` if there is none. */
export function find(bytes: Uint8Array, byte: number, from: number, to: number): number {
  while (from < to && bytes[from] !== byte) from++;
  return from;
}

/** Most fields are so short that a `TextDecoder` costs more to call than this does. */
export function textOf(bytes: Uint8Array, from: number, to: number): string {
  let text = "";
  let at = from;
  if (to - from < 13) {
    while (at < to && bytes[at]! < 0x80) text += String.fromCharCode(bytes[at++]!);
  }
  return at >= to ? text : decodeText(bytes.subarray(from, to));
}

/** Finds the columns of one line at a time, and reads those that describe the site. */
export class Line {
  bytes: Uint8Array = new Uint8Array();
  end = 0;
  /** Where each column up to the first sample's starts, or `end + 1` if the line has none such. */
  readonly starts: Int32Array = new Int32Array(SAMPLES + 1);

  moveTo(bytes: Uint8Array, start: number, end: number): this {
    const { starts } = this;
    this.bytes = bytes;
    this.end = end;
    starts[0] = start;
    for (let i = 1; i <= SAMPLES; i++) {
      starts[i] = start = Math.min(find(bytes, TAB, start, end), end) + 1;
    }
    return this;
  }

  /** Returns the size of a column up to FORMAT, or -1 if there is none. */
  size(column: number): number {
    return this.starts[column + 1]! - this.starts[column]! - 1;
  }

  /** Returns the text of a column up to FORMAT. */
  text(column: number): string {
    return textOf(this.bytes, this.starts[column]!, this.starts[column + 1]! - 1);
  }

  /** Returns the items of a column, of which `.` has none. */
  list(column: number, separator: string): string[] {
    const text = this.text(column);
    return text === "." || text === ""
      ? []
      : text.includes(separator)
      ? text.split(separator)
      : [text];
  }

  /** POS less one, or `NaN` if that is no whole number. */
  start(): number {
    const { bytes, starts } = this;
    const end = starts[ID]! - 1;
    let at = starts[POS]!;
    if (bytes[at] === 0x2b) at++;
    let position = at < end ? 0 : NaN;
    for (; at < end; at++) position = isDigit(bytes[at]!) ? position * 10 + bytes[at]! - 0x30 : NaN;
    return position <= Number.MAX_SAFE_INTEGER ? position - 1 : NaN;
  }

  /** The 0-based end: the furthest that REF, `END`, `SVLEN` or a sample's `LEN` reaches. */
  reach(header: VcfHeader): number {
    const start = this.start();
    let end = start + this.size(REF);
    const further = (text: string | undefined, from: number): void => {
      const reached = from + Math.abs(Number(text));
      if (reached > end && Number.isSafeInteger(reached)) end = reached;
    };
    const stated = this.info("END");
    if (Number(stated) > start) {
      further(stated, 0);
      // Until version 4.4, SVLEN was a difference in length, and END was what counted.
      if ((header.version ?? "") < "4.4") return end;
    }
    if (find(this.bytes, LESS_THAN, this.starts[ALT]!, this.starts[QUAL]!) === this.starts[QUAL]) {
      return end;
    }
    const alts = this.list(ALT, ",");
    const lengths = this.info("SVLEN")?.split(",") ?? [];
    alts.forEach((alt, i) => {
      if (/^<(DEL|DUP|INV|CNV)[:>]/.test(alt)) {
        further(lengths[lengths.length > 1 ? i : 0], start + 1);
      }
    });
    const place = alts.some(isReferenceBlock) ? this.list(FORMAT, ":").indexOf("LEN") : -1;
    if (place >= 0) {
      for (const sample of this.samples()) {
        further(sample.split(":")[place], start);
      }
    }
    return end;
  }

  quality(): number | undefined {
    const text = this.text(QUAL);
    if (text === "." || text === "") return;
    const quality = parseNumber(text.trim());
    if (quality !== undefined) return quality;
    throw this.error("invalid-value", `Cannot read QUAL: got ${quote(text)}, expected a number`);
  }

  /** Returns the text of a key of INFO, which is `""` for a flag. The key is ASCII. */
  info(key: string): string | undefined {
    const at = this.findInfo(key);
    if (at < 0) return;
    const end = find(this.bytes, SEMICOLON, at, this.starts[FORMAT]! - 1);
    return textOf(this.bytes, Math.min(at + 1, end), end);
  }

  /** Returns the place just after a key of INFO, or -1. */
  findInfo(key: string): number {
    const { bytes } = this;
    const end = this.starts[FORMAT]! - 1;
    for (let at = this.starts[INFO]!; at < end; at = find(bytes, SEMICOLON, at, end) + 1) {
      const after = at + key.length;
      if (after > end || !startsWith(bytes, key, at)) continue;
      if (after === end || bytes[after] === EQUALS || bytes[after] === SEMICOLON) return after;
    }
    return -1;
  }

  /** Returns the text of each sample's column. */
  samples(): string[] {
    const start = this.starts[SAMPLES]!;
    return start > this.end ? [] : textOf(this.bytes, start, this.end).split("\t");
  }

  /** Makes an error that says which record it is about. */
  error(code: string, reason: string, sample?: string): ParseError {
    const recordId = `${this.text(CHROM)}:${this.text(POS)}`;
    const whose = sample === undefined ? "" : `, sample ${quote(sample)}`;
    return new ParseError(code, `${reason} (at ${quote(recordId)}${whose})`, { recordId });
  }

  /** Adds the record to an error that does not know it. */
  placed(error: unknown, sample?: string): unknown {
    return error instanceof ParseError && !error.recordId
      ? this.error(error.code, error.reason, sample)
      : error;
  }
}
