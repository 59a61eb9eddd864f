/** Lines in, rows out: what `readTable`, `parseTable` and the stream share. */

import { ParseError } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import { lineLimit, linesIn } from "../io/lines.ts";
import type { TextWindow } from "../io/text_window.ts";
import { Layout } from "./_layout.ts";
import { type Found, Preamble } from "./_preamble.ts";
import { RowDecoder } from "./_row_decoder.ts";
import { type Dialect, isBlank, splitRow } from "./cells.ts";
import type { TableHeader, TableParseOptions } from "./read.ts";

export class TableParser<T> {
  header: TableHeader | undefined;
  #options: TableParseOptions<T>;
  #layout: Layout;
  #limit: number;
  #preamble: Preamble;
  #decoder: RowDecoder<T> | undefined;
  #dialect: Dialect = { delimiter: "\t" };
  #headerLine: string | undefined;
  /** Lines that were read to find the header, and lie below it. */
  #ahead: string[] = [];
  #line = 0;
  /** A row that goes on in the next line, inside quotes. */
  #open: { text: string; line: number } | undefined;
  #codePage: TextDecoder | undefined;

  constructor(options: TableParseOptions<T>, name = options.name) {
    this.#layout = new Layout(options);
    this.#options = { ...options, name };
    this.#limit = lineLimit(options);
    this.#preamble = new Preamble(this.#layout, this.#options);
    const { encoding = "utf-8" } = options;
    const decoder = encoding === "bytes" ? undefined : new TextDecoder(encoding);
    if (!decoder?.encoding.startsWith("utf-")) this.#codePage = decoder;
  }

  /** Reads as far as the header, if the window holds it. */
  findHeader(window: TextWindow): void {
    if (this.header) return;
    for (const line of this.#lines(window)) {
      const found = this.#preamble.add(line);
      if (found) return this.#start(found);
    }
    if (!window.ended) return;
    const found = this.#preamble.end();
    if (found) return this.#start(found);
    const { columns = [], delimiter = "\t" } = this.#options;
    this.header = { columns: [...columns], delimiter, preamble: this.#preamble.lines };
  }

  /** Yields the whole rows in the window. */
  *rows(window: TextWindow): Generator<T | Promise<T>, void> {
    this.findHeader(window);
    if (!this.#decoder) return;
    for (const lines of [this.#ahead.splice(0), this.#lines(window)]) {
      for (const text of lines) {
        const line = this.#open?.line ?? this.#line + 1;
        this.#line++;
        const cells = this.#cells(text, line);
        if (cells) yield this.#decoder.decode(cells, line);
      }
    }
    if (window.ended && this.#open) throw this.#badQuote("is never closed", this.#open.line);
  }

  *#lines(window: TextWindow): Generator<string, void> {
    // A file that marks its encoding is believed.
    if (window.line === 1 && window.offsetOf(window.start) !== 0) this.#codePage = undefined;
    for (const line of linesIn(window, this.#limit)) {
      yield this.#codePage?.decode(encodeText(line)) ?? line;
    }
  }

  #checkEncoding(text: string, line: number): void {
    if (this.#options.encoding === "bytes" || text.isWellFormed()) return;
    const reason =
      "Cannot read text that is not UTF-8: save it as UTF-8, or give the `encoding`, " +
      'such as "windows-1252"';
    throw this.#error("encoding", reason, line);
  }

  #start(found: Found): void {
    const { names, delimiter, preamble, next } = found;
    const { quotes, trim, columns } = this.#options;
    this.#checkEncoding(names.join(), next);
    this.header = { columns: names, delimiter, preamble };
    this.#dialect = { delimiter, quotes, trim };
    this.#decoder = new RowDecoder(found, this.#layout, this.#options);
    if (!columns && names.length > 1) this.#headerLine = this.#preamble.lines[next - 1];
    this.#ahead = this.#preamble.lines.slice(next);
    this.#line = next;
  }

  /** Returns the cells of the row that a line ends, if it ends one. */
  #cells(text: string, line: number): string[] | undefined {
    const width = this.header!.columns.length;
    if (this.#open) {
      const mayClose = text.replaceAll('""', "").includes('"');
      text = this.#open.text += `\n${text}`;
      if (text.length > this.#limit) throw this.#badQuote("is open past `maxRecordBytes`", line);
      if (!mayClose) return;
    } else if (isBlank(text, this.#dialect.delimiter)) return;
    else if (text === this.#headerLine) {
      return this.#warn("repeated-header", "Skipped a repeat of the header", line);
    }
    const { cells, fault } = splitRow(text, this.#dialect);
    const { comment } = this.#layout;
    // A line with a cell for every column is a row, such as that of the sample `#1`.
    if (comment && text.startsWith(comment) && cells.length < width) return;
    this.#open = fault === "open" ? { text, line } : undefined;
    if (fault === "open") return;
    if (fault) throw this.#badQuote("is closed in the middle of a cell", line);
    while (cells.length > width && cells.at(-1) === "") cells.pop();
    if (cells.length !== width) {
      const hint = cells.length > width ? ". A cell that holds the delimiter needs quotes" : "";
      const count = `${cells.length} cell${cells.length === 1 ? "" : "s"}`;
      const reason = `Cannot read the row: it has ${count}, expected ${width}${hint}`;
      throw this.#error("cell-count", reason, line);
    }
    this.#checkEncoding(text, line);
    return cells;
  }

  #badQuote(what: string, line: number): ParseError {
    const reason = `Cannot read the row: a quote ${what}. If quotes are plain text here, set ` +
      "`quotes: false`";
    return this.#error("quote", reason, line);
  }

  #warn(code: string, reason: string, line: number): undefined {
    this.#options.onWarning?.(this.#error(code, reason, line));
  }

  #error(code: string, reason: string, line: number): ParseError {
    return new ParseError(code, reason, { source: this.#options.name, line });
  }
}
