import { findIdEnd, GREATER_THAN, isBlank } from "../internal/ascii.ts";
import { describeByte } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { Findings } from "../io/findings.ts";
import type { TextWindow } from "../io/text_window.ts";
import type { FastaObserver } from "./_observer.ts";
import { type Place, RecordFindings } from "./_record_findings.ts";
import type { SymbolCheck } from "./_symbol_check.ts";
import { JOINED_RECORDS } from "./parser.ts";
import type { ValidateFastaOptions } from "./validate.ts";

/** Checks the lines of one text as they pass, and keeps only a few numbers of the open record. */
export class LineCheck implements FastaObserver {
  /** Whether there was text before the first header, which counts as one damaged record. */
  isHeadless = false;
  #window: TextWindow;
  #findings: Findings;
  #symbols: SymbolCheck;
  #options: ValidateFastaOptions;
  #record: RecordFindings | undefined;
  /** The record's symbols so far, and how many of them were on earlier lines. */
  #length = 0;
  #earlier = 0;
  /** The bytes of this line so far, and the first of them that is blank. */
  #column = 0;
  #blank: Place & { byte: number; column: number } | undefined;
  /** The symbols and the line end of the record's first line of bases, and of its latest. */
  #first = { width: 0, end: 0 };
  #latest = { width: 0, end: 0, line: 0 };

  constructor(
    window: TextWindow,
    findings: Findings,
    symbols: SymbolCheck,
    options: ValidateFastaOptions,
  ) {
    this.#window = window;
    this.#findings = findings;
    this.#symbols = symbols;
    this.#options = options;
  }

  /** The lines so far, with one that has not ended. */
  get lines(): number {
    return this.#window.line - (this.#column > 0 ? 0 : 1);
  }

  header(text: Uint8Array): void {
    const { source, line } = this.#window;
    const isIndented = this.#column > 0 && this.#length === this.#earlier;
    if (this.#length > this.#earlier) this.#checkLine(0);
    this.#checkLength();
    const id = decodeText(text.subarray(0, findIdEnd(text, 0, text.length)));
    const record = this.#record = new RecordFindings(this.#findings, id, source, line);
    if (isIndented && !this.#options.countOnly) {
      record.add("warning", "space", () => 'has white space before its ">"');
    }
    this.#length = this.#earlier = this.#column = 0;
    this.#blank = undefined;
  }

  comment(): void {
    this.#extraLine("A comment");
    this.#column = 0;
    this.#blank = undefined;
  }

  headless(reason: string): void {
    const { source, line, start } = this.#window;
    this.#column++;
    // So that its line does not pass for a blank one.
    this.#length++;
    if (this.isHeadless) return;
    this.isHeadless = true;
    const byteOffset = this.#window.offsetOf(start);
    const message = `Cannot parse FASTA: ${reason}`;
    this.#findings.add("error", "missing-header", line, () => ({ message, source, byteOffset }));
  }

  text(end: number): void {
    const { bytes, start } = this.#window;
    for (let at = start; at < end;) {
      const from = at;
      const { plain } = this.#symbols;
      if (this.#length > 0) { while (at < end && plain[bytes[at]!] === 1) at++; }
      this.#length += at - from;
      this.#column += at - from;
      if (at < end) this.#checkByte(bytes[at]!, at++);
    }
  }

  #checkByte(byte: number, at: number): void {
    const record = this.#record!;
    const { line } = this.#window;
    const byteOffset = this.#window.offsetOf(at);
    const column = ++this.#column;
    if (isBlank(byte)) this.#blank ??= { byte, line, byteOffset, column };
    else if (byte === GREATER_THAN) {
      record.add("error", "joined-records", () => `has ${JOINED_RECORDS}`, { line, byteOffset });
    } else {
      this.#symbols.check({ byte, record, line, byteOffset, column, position: this.#length++ });
    }
  }

  lineEnd(size: number): void {
    if (this.#length === this.#earlier) this.#extraLine("A blank line");
    else this.#checkLine(size);
    this.#earlier = this.#length;
    this.#column = 0;
    this.#blank = undefined;
  }

  /** Checks a line of bases, whose end takes `end` bytes, or none if it is the record's last. */
  #checkLine(end: number): void {
    const [record, first, latest, blank] = [this.#record, this.#first, this.#latest, this.#blank];
    if (!record || this.#options.countOnly) return;
    const { line } = this.#window;
    const width = this.#length - this.#earlier;
    if (blank) {
      const describe = (): string => `has ${describeByte(blank.byte)} at column ${blank.column}`;
      record.add("warning", "space", describe, blank);
    }
    if (this.#earlier === 0) [first.width, first.end] = [width, end];
    else if (this.#options.noWrap) {
      record.add("error", "wrapped", () => "has bases on more than one line", { line });
    } else if (latest.width !== first.width || latest.end !== first.end) {
      this.#uneven(record, latest);
    } else if (width > first.width) this.#uneven(record, { width, line });
    latest.width = width;
    latest.end = end;
    latest.line = line;
  }

  /** An index finds a base by arithmetic, so all lines but the last must be alike. */
  #uneven(record: RecordFindings, { width, line }: { width: number; line: number }): void {
    const usual = this.#first.width;
    const found = width === usual ? "mixed line ends" : `a line of ${width} after one of ${usual}`;
    record.add("warning", "uneven-lines", () => `has ${found}, so it cannot be indexed`, { line });
  }

  #extraLine(what: string): void {
    if (this.#options.countOnly) return;
    const { source, line } = this.#window;
    const message = `${what}, which some tools refuse`;
    this.#findings.add("warning", "extra-line", line, () => ({ message, source }));
  }

  #checkLength(): void {
    const { minLength, countOnly } = this.#options;
    const length = this.#length;
    if (countOnly || length >= (minLength ?? 1)) return;
    if (minLength === undefined) this.#record?.add("warning", "empty-record", () => "has no bases");
    else {
      const describe = (): string => `has a length of ${length}, expected ${minLength} or more`;
      this.#record?.add("error", "too-short", describe);
    }
  }

  /** Call at the end of the text. */
  finish(): void {
    if (this.#length > this.#earlier) this.#checkLine(0);
    else if (this.#column > 0) this.#extraLine("A blank line");
    this.#checkLength();
  }
}
