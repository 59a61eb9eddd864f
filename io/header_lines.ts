import { ParseError } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import { hasLine } from "./has_line.ts";
import { SNIFF_SIZE } from "./sniff_format.ts";
import type { TextWindow } from "./text_window.ts";

/** What a line at the top of a text is: in the header, its `last`, nothing, or already a record. */
export type LineKind = "header" | "last" | "blank" | "record";

/** Gathers the header of SAM or VCF text, as it comes into a window. */
export class HeaderLines {
  #window: TextWindow;
  #limit: number;
  /** A million strings take several times the room of their text, so they are joined in runs. */
  #runs: string[] = [];
  #lines: string[] = [];
  #size = 0;

  constructor(window: TextWindow, maxHeaderBytes: number) {
    this.#window = window;
    this.#limit = maxHeaderBytes;
  }

  /**
   * Takes lines, and returns what ended the header, or `undefined` if more text is needed. `kindOf`
   * is shown a long line before it is whole, so that the wrong kind of file is refused early.
   */
  take(kindOf: (line: Uint8Array) => LineKind): "last" | "record" | "end" | undefined {
    const window = this.#window;
    if (!window.ready) return;
    while (hasLine(window)) {
      const end = window.lineEnd(window.start);
      if (end < 0 && window.pending < SNIFF_SIZE) return;
      const line = window.bytes.subarray(window.start, end < 0 ? window.end : end);
      const kind = kindOf(line);
      if (kind === "record") return kind;
      if (this.#size + line.length > this.#limit) {
        throw window.tooLarge("header", this.#limit, "maxHeaderBytes");
      }
      if (end < 0) return;
      this.#size += line.length + 1;
      if (this.#lines.length === 1024) this.#runs.push(this.#lines.splice(0).join("\n"));
      // A blank line keeps its place, for the line numbers of errors.
      this.#lines.push(kind === "blank" ? "" : decodeText(line));
      window.skipLine(end);
      if (kind === "last") return kind;
    }
    return window.ended ? "end" : undefined;
  }

  /** Returns what `parse` makes of the lines, whose errors get the name of the input. */
  parse<H>(parse: (text: string) => H): H {
    try {
      return parse([...this.#runs.splice(0), ...this.#lines.splice(0)].join("\n"));
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      const position = { source: this.#window.source, line: error.line };
      throw new ParseError(error.code, error.reason, position);
    }
  }
}
