import { CR, SPACE, startsWith, TAB, trimEnd } from "../internal/ascii.ts";
import { type ParseError, quote } from "../internal/errors.ts";
import { kernelsOf } from "../internal/kernels.ts";
import type { Slabs } from "../internal/slabs.ts";
import { decodeText } from "../internal/text.ts";
import { countTabs } from "../internal/twins/columns.ts";
import { findLineBreak } from "../internal/twins/line_break.ts";
import { hasLine } from "../io/has_line.ts";
import { HeaderLines, type LineKind } from "../io/header_lines.ts";
import { limitsOf } from "../io/parsing.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import type { TextWindow } from "../io/text_window.ts";
import { LineBatch } from "./batch.ts";
import { VcfHeader } from "./header.ts";
import { CHROM, find, Line, POS, REF, SAMPLES } from "./line.ts";

const kernels = /* @__PURE__ */ kernelsOf({ countTabs, findLineBreak });

/** Options for everything that parses variants. */
export interface VcfParseOptions {
  /** What to call the input in errors. Defaults to its path or URL. */
  name?: string;
  /** For VCF text with no header of its own. */
  header?: VcfHeader;
  /** The largest header. Default: 64 MiB. */
  maxHeaderBytes?: number;
  /** The largest record. Default: 1 GiB, which is also the most. */
  maxRecordBytes?: number;
  /** Called for what is suspect but can be read past. */
  onWarning?: (warning: ParseError) => void;
}

const HASH = 0x23, SEMICOLON = 0x3b;
const MOST_LINES = 8192;

/** A contig's name may start with a semicolon too, but a record has tabs. */
function isRemark(bytes: Uint8Array, start: number, end: number): boolean {
  return bytes[start] === SEMICOLON && find(bytes, TAB, start, end) === end;
}

/** Turns the VCF text in a window into its header, and then batches. */
export class VcfParser {
  #window: TextWindow;
  #options: VcfParseOptions & ReturnType<typeof limitsOf>;
  #headerLines: HeaderLines;
  #hasHeaderText = false;
  #header: VcfHeader | undefined;
  #line = new Line();
  #offsets: Int32Array;
  #count = 0;

  constructor(window: TextWindow, slabs: Slabs, options: VcfParseOptions) {
    this.#window = window;
    this.#options = { ...options, ...limitsOf(options) };
    this.#headerLines = new HeaderLines(window, this.#options.maxHeaderBytes);
    this.#offsets = slabs.integers(2 * MOST_LINES);
  }

  /** Parses what the window holds. The records before a fault are yielded before it is thrown. */
  *parts(): Generator<VcfHeader | LineBatch> {
    if (!this.#header) {
      const ending = this.#headerLines.take((line) => this.#kindOf(line));
      if (!ending) return;
      yield this.#header = this.#makeHeader(ending === "last");
    }
    yield* this.batches(this.#header);
  }

  /** Parses the window as records. */
  *batches(header: VcfHeader): Generator<LineBatch> {
    const window = this.#window;
    do {
      this.#count = 0;
      try {
        this.#takeRecords(header);
      } finally {
        const batch = new LineBatch(header, window.bytes, this.#offsets, this.#count);
        batch.streamOffset = window.offsetOf(0);
        if (batch.length > 0) yield batch;
      }
    } while (this.#count === MOST_LINES);
  }

  #kindOf(line: Uint8Array): LineKind {
    if (trimEnd(line, 0, line.length) === 0 || isRemark(line, 0, line.length)) return "blank";
    if (!this.#hasHeaderText) this.#recognise(line);
    if (line[0] === HASH) {
      this.#hasHeaderText = true;
      return /^#CHROM/i.test(decodeText(line.subarray(0, 6))) ? "last" : "header";
    }
    if (!this.#hasHeaderText && this.#options.header) return "record";
    const window = this.#window;
    const got = quote(decodeText(line.subarray(0, 100)));
    const reason = `Cannot parse VCF: got ${got}, expected a header that ends in a #CHROM line`;
    throw window.error("invalid-header", reason, window.line, window.start);
  }

  /** Refuses the wrong kind of file by name, before complaining about its details. */
  #recognise(line: Uint8Array): void {
    const found = sniffFormat(line);
    if (!found || found.format === "vcf") return;
    const reason = `Cannot parse VCF: the input looks like ${found.looksLike}`;
    // A contig's name may start like anything.
    const isRecord = this.#options.header && this.#line.moveTo(line, 0, line.length).start() >= -1;
    if (!isRecord || found.format === "sam") throw this.#window.error("wrong-format", reason, 1, 0);
  }

  #makeHeader(isWhole: boolean): VcfHeader {
    if (!this.#hasHeaderText) return this.#options.header ?? new VcfHeader();
    if (isWhole) return this.#headerLines.parse((text) => new VcfHeader(text));
    const window = this.#window;
    const reason = "Cannot parse VCF: it ends before the #CHROM line of its header";
    throw window.error("truncated", reason, window.line - 1, window.start);
  }

  #takeRecords(header: VcfHeader): void {
    const window = this.#window;
    const { maxRecordBytes } = this.#options;
    while (this.#count < MOST_LINES && hasLine(window)) {
      const { bytes, start } = window;
      const end = kernels.findLineBreak(bytes, start, window.end);
      if (end - start > maxRecordBytes) {
        throw window.tooLarge("record", maxRecordBytes, "maxRecordBytes");
      }
      if (!window.ended && end + (bytes[end] === CR ? 1 : 0) >= window.end) return;
      if (bytes[start] === HASH) this.#skipComment(header, end);
      else if (trimEnd(bytes, start, end) > start && !isRemark(bytes, start, end)) {
        this.#offsets[2 * this.#count + 1] = this.#checkRecord(header, end);
        this.#offsets[2 * this.#count++] = start;
        if (end === window.end) {
          const reason = "The last line has no line end, so it may be cut short";
          this.#options.onWarning?.(window.error("missing-newline", reason, window.line, start));
        }
      }
      window.skipLine(end);
    }
  }

  /** Files that were joined whole can be read only if their samples are the same. */
  #skipComment(header: VcfHeader, end: number): void {
    const { bytes, start, line } = this.#window;
    if (!startsWith(bytes, "#CHROM", start)) return;
    const samples = decodeText(bytes.subarray(start, end)).trimEnd().split("\t").slice(SAMPLES);
    const fault = (reason: string): ParseError =>
      this.#window.error("repeated-header", reason, line, start);
    if (samples.join("\t") !== header.samples.join("\t")) {
      throw fault("Cannot parse VCF: a second header has other samples. Were two files joined?");
    }
    this.#options.onWarning?.(fault("A second header is skipped. Were two files joined?"));
  }

  /** Returns where the record ends, which is before any spaces and tabs that follow its last column. */
  #checkRecord(header: VcfHeader, end: number): number {
    const window = this.#window;
    const { bytes, start } = window;
    const isLast = end === window.end;
    const samples = header.samples.length;
    let columns = kernels.countTabs(bytes, start, end) + 1;
    const expected = samples > 0 ? SAMPLES + samples : 8;
    while (bytes[end - 1] === SPACE || (columns > expected && bytes[end - 1] === TAB)) {
      if (bytes[--end] === TAB) columns--;
    }
    const line = this.#line.moveTo(bytes, start, end);
    let code = "invalid-record", reason;
    // FORMAT may stand with no samples after it.
    if (columns !== expected && (samples > 0 || columns !== SAMPLES)) {
      code = isLast && columns < expected ? "truncated" : "column-count";
      reason = `it has ${columns} columns, expected ${expected}` +
        (columns === 1
          ? " with tabs between"
          : code === "truncated"
          ? ". The input may be cut short"
          : "");
    } else if (!(line.start() >= -1)) {
      reason = `POS is ${quote(line.text(POS))}, expected a whole number`;
    } else if (line.size(CHROM) === 0 || line.size(REF) === 0) reason = "CHROM or REF is empty";
    else return end;
    const id = `${line.text(CHROM)}:${line.text(POS)}`.slice(0, 100).replace(/:$/, "");
    throw window.error(
      code,
      `Cannot parse VCF record ${quote(id)}: ${reason}`,
      window.line,
      start,
      id,
    );
  }
}
