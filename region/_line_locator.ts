import { CR, isBlank, isDigit, LF, TAB } from "../internal/ascii.ts";
import { type ParseError, quote } from "../internal/errors.ts";
import { kernelsOf } from "../internal/kernels.ts";
import { decodeText } from "../internal/text.ts";
import { findLineBreak } from "../internal/twins/line_break.ts";
import { hasLine } from "../io/has_line.ts";
import type { TextWindow } from "../io/text_window.ts";
import { samLengths, vcfLengths } from "./_reach.ts";
import { presetOf, type Settings } from "./tabix_settings.ts";

const kernels = /* @__PURE__ */ kernelsOf({ findLineBreak });

/** The lines of a BED file that are for a genome browser. A contig may be named `track` too. */
export const BROWSER_LINE = /^(?:track|browser)(?:\s+[^\d\s]|\s*$)/;

/** Ends the features of a GFF3 file. */
export const FASTA_LINE = /^##FASTA\s*$/;

/**
 * Steps through the lines of a window, and finds the place of each from its bytes. As in tabix,
 * only a line feed ends a line. The fields describe the current line, 0-based and half-open.
 */
export class LineLocator {
  /** Where the line is in the window's bytes, without its line end. */
  from = 0;
  to = 0;
  /** Whether it is a record, and not a comment, a header line or blank. */
  isRecord = false;
  /** The same string for as long as the name stays the same. */
  contig = "";
  start = 0;
  end = 0;
  /** The end by the rules of htslib 1.16, which other tools' indexes may have been built by. */
  leastEnd = 0;
  /** Whether `##FASTA` has come, after which nothing is a record. */
  inFasta = false;

  #window: TextWindow;
  #settings: Settings;
  #preset: string | undefined;
  #columns: number;
  #skipLines: number;
  #name: Uint8Array = new Uint8Array();
  /** Where each column starts, and one past the end of the last. */
  #starts: number[] = [];
  #count = 0;

  /** `atTop` says that the window starts where the file does. */
  constructor(window: TextWindow, settings: Settings, atTop: boolean) {
    const { kind, contig, start, end, skipLines } = this.#settings = settings;
    this.#window = window;
    this.#preset = presetOf(settings);
    this.#columns = Math.max(contig, start, end, { generic: 0, sam: 6, vcf: 8 }[kind]);
    this.#skipLines = atTop ? skipLines : 0;
  }

  /** The current line's text. */
  get text(): string {
    return decodeText(this.#window.bytes.subarray(this.from, this.to));
  }

  /** Moves to the next line, or returns `false` if the window holds no whole one. */
  next(): boolean {
    const window = this.#window;
    if (!window.ready || !hasLine(window)) return false;
    const { bytes, start, end } = window;
    const to = kernels.findLineBreak(bytes, start, end);
    let feed = to;
    while (feed < end && bytes[feed] === CR) feed++;
    if (feed === end && !window.ended) return false;
    window.start = Math.min(feed + 1, end);
    this.from = start;
    this.to = to;
    if (feed < end && bytes[feed] !== LF) {
      window.line++;
      throw this.#fault("a carriage return ends it. Save the file with line feeds", "line-end");
    }
    this.isRecord = window.line++ > this.#skipLines && !this.inFasta && this.#isRecord(bytes);
    if (this.isRecord) this.#locate(bytes);
    return true;
  }

  #isRecord(bytes: Uint8Array): boolean {
    const first = bytes[this.from]!;
    if (first === this.#settings.comment) {
      this.inFasta = this.#preset === "gff" && FASTA_LINE.test(this.text);
      return false;
    }
    if (this.from === this.to || isBlank(first)) return this.text.trim() !== "";
    const mayBeForBrowser = this.#preset === "bed" && (first === 0x74 || first === 0x62);
    return !(mayBeForBrowser && BROWSER_LINE.test(this.text));
  }

  #locate(bytes: Uint8Array): void {
    const { kind, contig, start, end, zeroBased } = this.#settings;
    const [starts, to, columns] = [this.#starts, this.to, this.#columns];
    let count = 0;
    let at = starts[0] = this.from;
    while (count < columns && at <= to) {
      while (at < to && bytes[at] !== TAB) at++;
      starts[++count] = ++at;
    }
    this.#count = count;
    // A VCF line that stops short is placed by the columns that it has.
    const needed = kind === "vcf" ? Math.max(contig, start) : columns;
    if (count < needed) {
      const got = `${quote(this.text)} has ${count} column${count === 1 ? "" : "s"}`;
      throw this.#fault(`${got}, expected ${needed} or more, with tabs between them`);
    }
    this.#takeName(bytes, starts[contig - 1]!, starts[contig]! - 1);
    const first = this.#position(bytes, start) - (zeroBased ? 0 : 1);
    this.start = Math.max(first, 0);
    if (kind === "generic") {
      const last = end === 0 || end === start ? first + 1 : this.#position(bytes, end);
      if (last < first) {
        throw this.#fault(
          `the end, ${last}, is before the start, ${this.#position(bytes, start)}`,
        );
      }
      this.leastEnd = this.end = last;
      return;
    }
    const [least, length] = kind === "sam"
      ? samLengths(this.#column(6))
      : vcfLengths(this.start, (column) => this.#column(column), () => this.text);
    this.leastEnd = this.start + least;
    this.end = this.start + length;
  }

  #column(column: number): Uint8Array {
    if (column > this.#count) return new Uint8Array();
    return this.#window.bytes.subarray(this.#starts[column - 1], this.#starts[column]! - 1);
  }

  #takeName(bytes: Uint8Array, from: number, to: number): void {
    const name = this.#name;
    let same = 0;
    if (to - from === name.length) {
      while (from + same < to && name[same] === bytes[from + same]) same++;
    }
    if (same > 0 && same === name.length) return;
    this.#name = bytes.slice(from, to);
    this.contig = decodeText(this.#name);
    if (from === to || this.#name.includes(0)) {
      throw this.#fault(`the contig is ${quote(this.contig)}, expected a name`);
    }
  }

  #position(bytes: Uint8Array, column: number): number {
    let [at, to] = [this.#starts[column - 1]!, this.#starts[column]! - 1];
    while (at < to && isBlank(bytes[at])) at++;
    while (at < to && isBlank(bytes[to - 1])) to--;
    const digits = to - at;
    let value = 0;
    for (; at < to && isDigit(bytes[at]!); at++) value = 10 * value + bytes[at]! - 0x30;
    if (at === to && digits > 0 && digits <= 15) return value;
    const got = quote(decodeText(this.#column(column)));
    const advice = this.#window.line === 2 ? ". The `skipLines` option passes over a heading" : "";
    throw this.#fault(`column ${column} is ${got}, expected a position${advice}`);
  }

  #fault(reason: string, code = "invalid-position"): ParseError {
    const window = this.#window;
    return window.error(code, `Cannot place the line: ${reason}`, window.line - 1, this.from);
  }
}
