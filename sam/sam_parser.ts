import { AT_SIGN, findIdEnd, TAB, trimEnd } from "../internal/ascii.ts";
import { ParseError } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import { hasLine } from "../io/has_line.ts";
import { HeaderLines, type LineKind } from "../io/header_lines.ts";
import { SNIFF_SIZE, sniffFormat } from "../io/sniff_format.ts";
import type { TextWindow } from "../io/text_window.ts";
import { SamLineParser } from "./_sam_line.ts";
import { HEADER_LINE } from "./header_lines.ts";
import { undeclared, UndeclaredContigs } from "./undeclared.ts";
import type { BamBatch } from "./batch.ts";
import { SamHeader } from "./header.ts";

/** Options for everything that parses alignments. */
export interface SamParseOptions {
  /** What to call the input in errors. Defaults to its path or URL. */
  name?: string;
  /** For SAM text with no `@SQ` lines: gives its contigs, or all its header if it has none. */
  header?: SamHeader;
  /** The largest header. Default: 64 MiB. */
  maxHeaderBytes?: number;
  /** The largest record. Default: 1 GiB, which is also the most. */
  maxRecordBytes?: number;
  /** Called for what is suspect but can be read past. */
  onWarning?: (warning: ParseError) => void;
}

type Options = SamParseOptions & { maxHeaderBytes: number; maxRecordBytes: number };

/** Turns the SAM text in a window into its header, and then batches. */
export class SamParser {
  #window: TextWindow;
  #options: Options;
  #headerLines: HeaderLines;
  #isRecognised = false;
  #header: SamHeader | undefined;
  #records: SamLineParser | undefined;

  constructor(window: TextWindow, options: Options) {
    this.#window = window;
    this.#options = options;
    this.#headerLines = new HeaderLines(window, options.maxHeaderBytes);
  }

  /** Parses what the window holds. The records before a fault are yielded before it is thrown. */
  *parts(): Generator<SamHeader | BamBatch> {
    if (!this.#header) {
      if (!this.#headerLines.take((line) => this.#kindOf(line))) return;
      yield this.#header = this.#makeHeader();
    }
    const records = this.#records ??= new SamLineParser(
      this.#header,
      (code, reason) => this.#options.onWarning?.(this.#error(code, reason)),
    );
    try {
      this.#takeRecords(records);
    } finally {
      if (records.builder.length > 0) yield records.builder.take(this.#header);
    }
  }

  #kindOf(line: Uint8Array): LineKind {
    if (trimEnd(line, 0, line.length) === 0) return "blank";
    if (!this.#isRecognised) this.#recognise(line);
    return line[0] === AT_SIGN ? "header" : "record";
  }

  /** Refuses the wrong kind of file by name, before complaining about its details. */
  #recognise(line: Uint8Array): void {
    this.#isRecognised = true;
    const head = line.subarray(0, SNIFF_SIZE);
    const found = sniffFormat(head);
    if (!found || found.format === "sam" || HEADER_LINE.test(decodeText(head))) return;
    // A read's name may start like anything.
    if (found.format && head.filter((byte) => byte === TAB).length >= 9) return;
    const reason = `Cannot parse SAM: the input looks like ${found.looksLike}`;
    throw this.#window.error("wrong-format", reason, 1, 0);
  }

  #makeHeader(): SamHeader {
    const given = this.#options.header;
    const header = this.#headerLines.parse((text) => new SamHeader(text));
    if (!given && !/^@SQ/m.test(header.text)) undeclared.set(header, new UndeclaredContigs());
    if (!given || header.dictionary.size > 0) return header;
    return header.text ? header.with({ dictionary: given.dictionary }) : given;
  }

  #takeRecords(records: SamLineParser): void {
    const window = this.#window;
    const { maxRecordBytes } = this.#options;
    while (hasLine(window)) {
      const { bytes, start } = window;
      const end = window.lineEnd(start);
      if ((end < 0 ? window.pending - 1 : end - start) > maxRecordBytes) {
        throw window.tooLarge("record", maxRecordBytes, "maxRecordBytes");
      }
      if (end < 0) return;
      try {
        if (trimEnd(bytes, start, end) > start) records.parse(bytes, start, end);
      } catch (error) {
        throw error instanceof ParseError ? this.#error(error.code, error.reason) : error;
      }
      if (end === window.end) {
        const reason = "The last line has no line end, so it may be cut short";
        this.#options.onWarning?.(this.#error("missing-newline", reason));
      }
      window.skipLine(end);
    }
  }

  /** Makes an error about the line in hand. */
  #error(code: string, reason: string): ParseError {
    const { bytes, start, line } = this.#window;
    const end = Math.min(this.#window.lineEnd(start), start + 254);
    const id = decodeText(bytes.subarray(start, findIdEnd(bytes, start, end)));
    return this.#window.error(code, reason, line, start, id);
  }
}
