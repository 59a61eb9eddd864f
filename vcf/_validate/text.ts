/** Walks VCF text a line at a time. */

import { CR, LF } from "../../internal/ascii.ts";
import { decodeText } from "../../internal/text.ts";
import type { Notes } from "../../io/notes.ts";
import type { limitsOf } from "../../io/parsing.ts";
import { SNIFF_SIZE, sniffFormat } from "../../io/sniff_format.ts";
import type { TextWindow } from "../../io/text_window.ts";
import { LineCheck } from "./lines.ts";

export type Limits = ReturnType<typeof limitsOf>;

/** A line is checked as a string, and those end near 2^29 characters. */
export const LONGEST_LINE = 2 ** 28;

export class TextCheck {
  #window: TextWindow;
  #notes: Notes;
  #limits: Limits;
  #lines: LineCheck;
  #headerSize = 0;
  #isRecognised = false;

  constructor(window: TextWindow, notes: Notes, limits: Limits) {
    this.#window = window;
    this.#notes = notes;
    this.#limits = limits;
    this.#lines = new LineCheck(notes);
    notes.line = 1;
    if (window.offsetOf(window.start) !== 0) {
      notes.error("byte-order-mark", "The text has a byte-order mark or is UTF-16, expected UTF-8");
    }
  }

  /** Checks the whole lines in the window. It throws what ends the reading. */
  take(): void {
    const [window, notes, lines] = [this.#window, this.#notes, this.#lines];
    while (window.pending > 0) {
      const { bytes, start } = window;
      const end = window.lineEnd(start);
      if (end < 0 && window.pending < SNIFF_SIZE) return;
      const line = bytes.subarray(start, end < 0 ? window.end - 1 : end);
      if (!this.#isRecognised) this.#recognise(line.subarray(0, SNIFF_SIZE));
      const { isInHeader } = lines;
      const option = isInHeader ? "maxHeaderBytes" : "maxRecordBytes";
      const limit = Math.min(this.#limits[option], LONGEST_LINE);
      if (line.length + (isInHeader ? this.#headerSize : 0) > limit) {
        throw window.tooLarge(isInHeader ? "header" : "record", limit, option);
      }
      if (end < 0) return;
      if (isInHeader) this.#headerSize += line.length + 1;
      notes.lines = notes.line = window.line;
      lines.line(decodeText(line));
      if (end === window.end) {
        const text = "The last line has no line end, so it may be cut short";
        notes.add(lines.since(3), "missing-newline", text);
      } else if (bytes[end] === CR && (end + 1 === window.end || bytes[end + 1] !== LF)) {
        notes.once(lines.since(3), "invalid-line-end", "The line ends in CR, expected LF or CRLF");
      }
      window.skipLine(end);
    }
    if (window.ended) lines.end();
  }

  /** The wrong kind of file is one finding, and not one for every line. */
  #recognise(head: Uint8Array): void {
    const text = decodeText(head);
    if (text.trim() === "") return;
    this.#isRecognised = true;
    const found = sniffFormat(head);
    if (found ? found.format === "vcf" : /^\s*#|^[^\t]+\t\d+(?:\t[^\t]+){6}/.test(text)) return;
    const what = found ? `looks like ${found.looksLike}` : "does not start with ##fileformat";
    const window = this.#window;
    throw window.error(
      "wrong-format",
      `Cannot check VCF: the input ${what}`,
      window.line,
      window.start,
    );
  }
}
