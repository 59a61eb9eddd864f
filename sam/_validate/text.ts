/** Walks SAM text a line at a time. */

import { AT_SIGN, CR, findIdEnd, LF, TAB, trimEnd } from "../../internal/ascii.ts";
import { decodeText } from "../../internal/text.ts";
import { SNIFF_SIZE, sniffFormat } from "../../io/sniff_format.ts";
import type { TextWindow } from "../../io/text_window.ts";
import { HEADER_LINE } from "../header_lines.ts";
import { HeaderCheck } from "./header.ts";
import { LineCheck } from "./line.ts";
import type { Notes } from "../../io/notes.ts";
import { RecordCheck } from "./record.ts";

export interface Limits {
  maxHeaderBytes: number;
  maxRecordBytes: number;
}

export class TextCheck {
  #window: TextWindow;
  #notes: Notes;
  #limits: Limits;
  #header: HeaderCheck;
  #headerSize = 0;
  #isRecognised = false;
  #body: { lines: LineCheck; records: RecordCheck } | undefined;
  #end = 0;

  constructor(window: TextWindow, notes: Notes, limits: Limits) {
    this.#window = window;
    this.#notes = notes;
    this.#limits = limits;
    this.#header = new HeaderCheck(notes);
    notes.line = 1;
    if (window.offsetOf(window.start) !== 0) {
      notes.error("byte-order-mark", "The text has a byte-order mark or is UTF-16, expected UTF-8");
    }
  }

  /** Checks the whole lines in the window. It throws what ends the reading. */
  take(): void {
    const [window, notes] = [this.#window, this.#notes];
    while (window.pending > 0) {
      const { bytes, start } = window;
      const end = window.lineEnd(start);
      const stop = end < 0 ? window.end : end;
      if (end < 0 && window.pending < SNIFF_SIZE) return;
      const isBlank = trimEnd(bytes, start, stop) === start;
      if (!isBlank && !this.#isRecognised) this.#recognise(bytes.subarray(start, stop));
      const isHeader = !this.#body && bytes[start] === AT_SIGN;
      const option = isHeader ? "maxHeaderBytes" : "maxRecordBytes";
      const size = stop - start - Number(end < 0) + (isHeader ? this.#headerSize : 0);
      if (size > this.#limits[option]) {
        throw window.tooLarge(isHeader ? "header" : "record", this.#limits[option], option);
      }
      if (end < 0) return;
      notes.lines = notes.line = window.line;
      notes.id = noId;
      if (isBlank) notes.warn("blank-line", "The line is blank");
      else if (isHeader) {
        this.#headerSize = size + 1;
        this.#header.line(decodeText(bytes.subarray(start, end)));
      } else this.#record(bytes, start, end);
      if (end === window.end || (bytes[end] !== LF && bytes[end] !== CR)) {
        notes.id = noId;
        notes.warn("missing-newline", "The last line has no line end, so it may be cut short");
      }
      window.skipLine(end);
    }
    if (window.ended && !this.#body) this.#header.end();
  }

  #record(bytes: Uint8Array, start: number, end: number): void {
    const notes = this.#notes;
    if (
      bytes[start] === AT_SIGN && HEADER_LINE.test(decodeText(bytes.subarray(start, start + 4)))
    ) {
      return notes.error("misplaced-header", "A header line follows a record");
    }
    if (!this.#body) {
      this.#header.end();
      const header = this.#header;
      this.#body = { lines: new LineCheck(notes, header), records: new RecordCheck(notes, header) };
    }
    const { lines, records } = this.#body;
    this.#end = Math.min(end, start + 254);
    notes.id = this.#id;
    if (lines.parse(bytes, start, end)) records.check(lines.builder.bytes, 0);
    else notes.skipped++;
  }

  #id = (): string => {
    const { bytes, start } = this.#window;
    return decodeText(bytes.subarray(start, findIdEnd(bytes, start, this.#end)));
  };

  /** The wrong kind of file is one finding, and not one for every line. */
  #recognise(line: Uint8Array): void {
    this.#isRecognised = true;
    const head = line.subarray(0, SNIFF_SIZE);
    const found = sniffFormat(head);
    if (!found || found.format === "sam" || HEADER_LINE.test(decodeText(head))) return;
    if (head.filter((byte) => byte === TAB).length >= 9 && found.format) return;
    const reason = `Cannot check SAM: the input looks like ${found.looksLike}`;
    throw this.#window.error("wrong-format", reason, this.#window.line, this.#window.start);
  }
}

function noId(): undefined {}
