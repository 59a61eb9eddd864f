// deno-lint-ignore-file no-control-regex

/** The layout of a file: `##fileformat`, the other `##` lines, the `#CHROM` line, and records. */

import { quote } from "../../internal/errors.ts";
import type { Notes } from "../../io/notes.ts";
import { MetaCheck } from "./meta.ts";
import { repeatOf } from "./names.ts";
import { FIXED_COLUMNS, RecordCheck } from "./record.ts";

/** What a file is held to when it does not say: the version that most tools write. */
const USUAL_VERSION = 2;

export class LineCheck {
  #notes: Notes;
  #meta: MetaCheck | undefined;
  #records: RecordCheck | undefined;
  #isOpen = false;

  constructor(notes: Notes) {
    this.#notes = notes;
  }

  get isInHeader(): boolean {
    return !this.#records;
  }

  /** An error from a version on, and before it a warning. */
  since(version: number): "error" | "warning" {
    return this.#meta?.since(version) ?? "warning";
  }

  line(text: string): void {
    const notes = this.#notes;
    notes.id = () => undefined;
    if (text.trim() === "") return notes.warn("blank-line", "The line is blank");
    if (!this.#meta) {
      this.#meta = new MetaCheck(this.#version(text), notes);
      if (text.startsWith("##fileformat")) return;
    }
    if (/[\0-\x08\x0b\x0c\x0e-\x1f]/.test(text)) {
      notes.add(this.since(3), "invalid-character", "The line has a control character");
    } else if (!text.isWellFormed()) {
      notes.add(this.since(3), "invalid-character", "The line has a byte that is not UTF-8");
    }
    if (!this.#records) this.#headerLine(text, this.#meta);
    else if (/^#(?:#|CHROM\s|[^\t]*$)/.test(text)) {
      notes.error("misplaced-header", "A header line or a comment follows the #CHROM line");
    } else this.#records.line(text);
  }

  /** Called when the input has been read to its end. */
  end(): void {
    const notes = this.#notes;
    notes.line = notes.recordNumber = undefined;
    notes.id = () => undefined;
    if (!this.#meta) notes.error("invalid-fileformat", "The input is empty, expected ##fileformat");
    else if (!this.#records) notes.error("missing-header-line", "There is no #CHROM line");
  }

  #version(text: string): number {
    const digits = /^##fileformat=VCFv4\.(\d+)$/.exec(text)?.[1];
    if (digits === undefined) {
      const message = `The first line is ${quote(text)}, expected ##fileformat=VCFv4.1 to VCFv4.5`;
      this.#notes.error("invalid-fileformat", message);
      return Number(/^##fileformat.*4\.([1-5])/.exec(text)?.[1] ?? USUAL_VERSION);
    }
    const version = Math.min(Math.max(Number(digits), 1), 5);
    if (version !== Number(digits)) {
      this.#notes.warn(
        "unknown-version",
        `${quote(text.slice(13))} is checked as VCFv4.${version}`,
      );
    }
    return version;
  }

  #headerLine(text: string, meta: MetaCheck): void {
    const notes = this.#notes;
    const wasOpen = this.#isOpen;
    this.#isOpen = /^##\w+=</.test(text) && !text.trimEnd().endsWith(">");
    if (text.startsWith("##")) return meta.line(text);
    const columns = text.split("\t");
    if (/^#?CHROM\b/i.test(text) || (text[0] === "#" && columns.length >= 8)) {
      this.#records = new RecordCheck(meta, this.#columns(columns));
    } else if (columns.length >= 8) {
      notes.error("missing-header-line", "A record comes before any #CHROM line");
      this.#records = new RecordCheck(meta, undefined);
      this.#records.line(text);
    } else if (!wasOpen) {
      // The rest of a line that was broken in two is no second fault.
      notes.error("invalid-meta-line", `${quote(text)} is not ##key=value`);
    }
  }

  /** Returns the columns that records must have, if the line can tell. */
  #columns(columns: string[]): string[] | undefined {
    const notes = this.#notes;
    const fail = (text: string): undefined => void notes.error("invalid-header-line", text);
    if (columns.at(-1) === "") notes.add(this.since(3), "trailing-tab", "The line ends in a tab");
    while (columns.at(-1) === "") columns.pop();
    const expected = columns.length > 8 ? [...FIXED_COLUMNS, "FORMAT"] : FIXED_COLUMNS;
    const at = expected.findIndex((name, i) => columns[i] !== name);
    if (at >= 0) {
      const found = quote(columns[at] ?? "");
      return fail(
        `Column ${at + 1} is ${found}, expected ${expected[at]}, with tabs between columns`,
      );
    }
    if (columns.length === 9) return fail("FORMAT is followed by no sample");
    const samples = columns.slice(9);
    const repeat = repeatOf(samples);
    if (samples.includes("")) fail("A sample has no name");
    else if (repeat) notes.error("duplicate-sample", `Sample ${quote(repeat)} has two columns`);
    return columns;
  }
}
