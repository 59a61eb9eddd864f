/** What BED, GFF3 and GTF have in common: a record a line, among lines that are none. */

import { ParseError } from "../internal/errors.ts";
import { kernelsOf } from "../internal/kernels.ts";
import { findLineBreak } from "../internal/twins/line_break.ts";
import { hasLine } from "../io/has_line.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import type { TextWindow } from "../io/text_window.ts";
import { decodeText } from "../internal/text.ts";
import { limitsOf } from "../io/parsing.ts";
import { FASTA_LINE } from "./_line_locator.ts";
import type { AnnotationLayout, AnnotationParseOptions } from "./annotation.ts";

const kernels = /* @__PURE__ */ kernelsOf({ findLineBreak });

export interface LineFormat<T> {
  /** As messages name it. */
  name: "BED" | "GFF3" | "GTF";
  /** `isFirst` says that no record has come yet. */
  isComment(line: string, isFirst: boolean): boolean;
  /** Throws a `ParseError` with no position. */
  parse(line: string): T;
  toLine(record: T): string;
  /** Makes what holds each record's line against those before it. That throws as `parse` does. */
  watch?(warn: (code: string, reason: string) => void, lenient: boolean): (line: string) => void;
}

export function malformed(format: string, code: string, reason: string): ParseError {
  return new ParseError(code, `Cannot parse ${format}: ${reason}`);
}

export function unwritable(format: string, reason: string): TypeError {
  return new TypeError(`Cannot write the record as ${format}: ${reason}`);
}

/** Whole numbers that a `number` holds exactly. */
export const WHOLE = /^\d{1,15}$/;
export const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** What spreadsheets leave of an empty row. */
const BLANK = /^[\s,;]*$/;

/** Steps through the lines of a window, and makes the records. */
export class LineParser<T extends { layout?: AnnotationLayout }> {
  /** The current line, where it is in the window's bytes, and its record if it is one. */
  text = "";
  from = 0;
  to = 0;
  record: T | undefined;
  /** Whether the current line was passed over as damaged. */
  isDamaged = false;
  skipped = 0;
  /** Whether `##FASTA` has come. The rest of the text is then left in the window. */
  inFasta = false;

  #format: LineFormat<T>;
  #window: TextWindow;
  #options: AnnotationParseOptions;
  #limit: number;
  #watch: ((line: string) => void) | undefined;
  #isFirst = true;
  #before: string[] = [];

  constructor(format: LineFormat<T>, window: TextWindow, options: AnnotationParseOptions) {
    this.#format = format;
    this.#window = window;
    this.#options = options;
    this.#limit = Math.min(limitsOf(options).maxRecordBytes, 2 ** 28);
    this.#watch = format.watch?.(
      (code, reason) => options.onWarning?.(window.error(code, reason, window.line - 1, this.from)),
      options.lenient ?? false,
    );
  }

  /** Moves to the next line, or returns `false` if the window holds no whole one. */
  next(): boolean {
    const window = this.#window;
    if (!window.ready || this.inFasta || !hasLine(window)) return false;
    const { bytes, start, line } = window;
    const end = window.lineEnd(kernels.findLineBreak(bytes, start, window.end));
    if ((end < 0 ? window.pending - 1 : end - start) > this.#limit) {
      throw window.tooLarge("line", this.#limit, "maxRecordBytes");
    }
    if (end < 0) return false;
    const text = this.text = decodeText(bytes.subarray(this.from = start, this.to = end));
    this.record = undefined;
    this.isDamaged = false;
    const isGff = this.#format.name !== "BED";
    // The specification lets the first sequence stand for the directive.
    if (isGff && text[0] === ">" && !this.#isFirst && !text.includes("\t")) {
      this.inFasta = true;
      return false;
    }
    if (this.#isFirst) this.#checkFormat(line);
    window.skipLine(end);
    if (BLANK.test(text)) return true;
    if (this.#format.isComment(text, this.#isFirst)) {
      this.inFasta = isGff && FASTA_LINE.test(text);
      if (this.#options.layout) this.#before.push(text);
      this.#options.onComment?.(text, line);
    } else this.#parse(line);
    return true;
  }

  #checkFormat(line: number): void {
    const found = sniffFormat(this.#window.bytes.subarray(this.from, this.to));
    const { name } = this.#format;
    if (!found || (found.format === "gff" && name !== "BED")) return;
    const reason = `Cannot parse ${name}: the input looks like ${found.looksLike}`;
    throw this.#window.error("wrong-format", reason, line, this.from);
  }

  #parse(line: number): void {
    try {
      const record = this.#format.parse(this.text);
      this.#watch?.(this.text);
      this.record = record;
      this.#isFirst = false;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      const fault = this.#window.error(error.code, error.reason, line, this.from);
      if (!this.#options.lenient || error.code === "wrong-format") throw fault;
      this.isDamaged = true;
      this.skipped++;
      return this.#options.onWarning?.(fault);
    }
    if (this.#options.layout) {
      this.record.layout = { before: this.#before.splice(0), line: this.text };
    }
  }
}
