/** Walks BCF a record at a time. Each is checked as the line of VCF that it stands for. */

import { ParseError } from "../../internal/errors.ts";
import { decodeText } from "../../internal/text.ts";
import type { Notes } from "../../io/notes.ts";
import type { TextWindow } from "../../io/text_window.ts";
import { MAGIC } from "../_bcf/layout.ts";
import { LineDecoder } from "../_bcf/line_decoder.ts";
import { BcfParser, takeBcfHeader } from "../_bcf/parser.ts";
import { LineCheck } from "./lines.ts";
import { type Limits, LONGEST_LINE } from "./text.ts";

export class BcfCheck {
  #window: TextWindow;
  #notes: Notes;
  #limits: Limits;
  #lines: LineCheck;
  #body: { parser: BcfParser; decoder: LineDecoder } | undefined;

  constructor(window: TextWindow, notes: Notes, limits: Limits) {
    this.#window = window;
    this.#notes = notes;
    this.#limits = limits;
    this.#lines = new LineCheck(notes);
  }

  /** Checks the whole records in the window. It throws what ends the reading. */
  take(): void {
    const notes = this.#notes;
    if (!(this.#body ??= this.#header())) return;
    const { parser, decoder } = this.#body;
    for (; parser.next(); notes.recordNumber!++) {
      try {
        parser.decode(decoder);
      } catch (error) {
        if (!(error instanceof ParseError)) throw error;
        // Its size is known, so the next record can still be found.
        const describe = () => ({ ...error, message: error.reason });
        notes.findings.add("error", error.code, undefined, describe, notes.recordNumber);
        notes.skipped++;
        decoder.take();
        continue;
      }
      const { bytes } = decoder.take();
      if (bytes.length > LONGEST_LINE) {
        const reason = `Cannot check a record that is over ${LONGEST_LINE} bytes as text`;
        throw new ParseError("limit", reason, parser.position());
      }
      this.#lines.line(decodeText(bytes.subarray(0, -1)));
    }
  }

  #header(): { parser: BcfParser; decoder: LineDecoder } | undefined {
    const [window, notes] = [this.#window, this.#notes];
    const textStart = window.start + MAGIC.length + 4;
    const dictionaries = takeBcfHeader(window, this.#limits.maxHeaderBytes);
    if (!dictionaries) return;
    // The text as it is stored, since the reader's own view of it forgives much.
    const [text] = decodeText(window.bytes.subarray(textStart, window.start)).split("\0", 1);
    for (const line of text!.replace(/\r?\n$/, "").split(/\r?\n/)) {
      notes.line = ++notes.lines;
      this.#lines.line(line);
    }
    this.#lines.end();
    notes.recordNumber = 1;
    const parser = new BcfParser(window, dictionaries, this.#limits.maxRecordBytes);
    return { parser, decoder: new LineDecoder(dictionaries) };
  }
}
