import * as ascii from "../internal/ascii.ts";
import { describeByte, type ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import { joinLines } from "../internal/twins/scan.ts";
import { basicKernelsOf } from "../internal/wasm.ts";
import { isCommentMark } from "../io/first_line.ts";
import type { Parser, ParserContext } from "../io/record_format.ts";
import { BYTE_ORDER_MARK, type TextWindow } from "../io/text_window.ts";
import { nameIn, REWRITE, WHOLE_LINE } from "./_fai_lines.ts";
import type { FaiEntry } from "./fai.ts";

const kernels = /* @__PURE__ */ basicKernelsOf({ joinLines });

/** Measures the lines of FASTA, holding none of them whole. It makes entries, and no batches. */
export class FaiScanner implements Parser<never> {
  readonly skipped = 0;
  readonly endsWhole = false;
  #window: TextWindow;
  #maxHeaderBytes: number;
  #onEntry: (entry: FaiEntry) => void;
  #onWarning: ((warning: ParseError) => void) | undefined;
  #scrap: Uint8Array;
  #cursor: Int32Array;
  #headerLines = new Map<string, number>();
  #entry: FaiEntry | undefined;
  /** The line that was unlike those before it, and so has to be the record's last. */
  #odd: { line: number; bases: number; bytes: number } | undefined;
  /** The current line: its bytes and bases so far, and whether a space came before a base. */
  #bytes = 0;
  #bases = 0;
  #spaced = false;
  #warnedOfSpaces = false;
  /** Lines before this offset are taken singly, since they have failed as a run. */
  #singlyTo = 0;

  constructor(
    context: ParserContext,
    onEntry: (entry: FaiEntry) => void,
    onWarning?: (warning: ParseError) => void,
  ) {
    this.#window = context.window;
    this.#maxHeaderBytes = context.maxHeaderBytes;
    this.#scrap = context.slabs.bytes();
    this.#cursor = context.slabs.integers(2);
    this.#onEntry = onEntry;
    this.#onWarning = onWarning;
  }

  batches(): never[] {
    const window = this.#window;
    if (window.offsetOf(0) === undefined) {
      throw this.#fault("utf-16", `it is UTF-16, which cannot be indexed. ${REWRITE}`);
    }
    while (window.pending > 0) if (!this.#step()) return [];
    if (!window.ended) return [];
    // samtools counts a line end that is missing.
    this.#endLine(window.end, 1);
    this.#endRecord();
    return [];
  }

  /** Returns `false` if it needs more text. */
  #step(): boolean {
    const window = this.#window;
    const { bytes, start } = window;
    const byte = bytes[start]!;
    if (byte === ascii.LF || byte === ascii.CR) {
      if (window.lineEnd(start) < 0) return false;
      this.#endLine(start, window.nextLine(start) - start);
      window.skipLine(start);
      if (this.#entry?.length && !this.#odd) this.#evenLines(this.#entry);
    } else if (ascii.isBlank(byte)) {
      this.#bytes++;
      window.start++;
    } else if (this.#entry && ascii.isResidue(byte)) {
      this.#join(Math.min(window.end, start + this.#scrap.length), true);
      const count = this.#cursor[1] || 1;
      this.#spaced ||= this.#bytes > this.#bases;
      this.#bases += count;
      this.#bytes += count;
      window.start += count;
    } else if (this.#bases === 0 && (byte === ascii.GREATER_THAN || isCommentMark(byte))) {
      return this.#wholeLine(byte === ascii.GREATER_THAN);
    } else if (window.pending < BYTE_ORDER_MARK.length && !window.ended) return false;
    else if (this.#bases === 0 && ascii.startsWith(bytes, BYTE_ORDER_MARK, start)) {
      // Files that are joined bring their marks along.
      this.#endLine(start, 0);
      window.start += BYTE_ORDER_MARK.length;
    } else throw this.#foreign(byte);
    return true;
  }

  #join(to: number, oneLine: boolean): number {
    const { bytes, start } = this.#window;
    this.#cursor[0] = start;
    this.#cursor[1] = 0;
    return kernels.joinLines(bytes, to, this.#scrap, this.#cursor, Number(oneLine));
  }

  /**
   * The fast path. It steps from one expected line feed to the next. If the kernel then finds just
   * as many lines, and as many bases as they should hold, every one of them is full.
   */
  #evenLines(entry: FaiEntry): void {
    const window = this.#window;
    const { bytes, start } = window;
    const { lineBases, lineBytes } = entry;
    if (lineBytes - lineBases > 2 || window.offsetOf(start)! < this.#singlyTo) return;
    const lines = countSteps(bytes, start, Math.min(window.pending, this.#scrap.length), lineBytes);
    if (lines === 0) return;
    const to = start + lines * lineBytes;
    if (this.#join(to, false) === lines && this.#cursor[1] === lines * lineBases) {
      entry.length += lines * lineBases;
      window.line += lines;
      window.start = to;
    } else this.#singlyTo = window.offsetOf(to)!;
  }

  #wholeLine(isHeader: boolean): boolean {
    const window = this.#window;
    const end = window.lineEnd(window.start);
    if ((end < 0 ? window.end - 1 : end) - window.start - 1 > this.#maxHeaderBytes) {
      throw window.tooLarge("header", this.#maxHeaderBytes, "maxHeaderBytes");
    }
    if (end < 0) return false;
    if (isHeader) {
      this.#endRecord();
      const name = nameIn(window.bytes.subarray(window.start + 1, end));
      this.#entry = { name, length: 0, offset: 0, lineBases: 0, lineBytes: 0 };
      const first = this.#headerLines.get(name);
      if (first) {
        const reason = `line ${first} has that name too. Rename one, or keep the first of each ` +
          "name with `seqs dedupe`";
        throw this.#fault("duplicate-id", reason);
      }
      this.#headerLines.set(name, window.line);
    }
    // What is left is its line end, which counts as a line without bases.
    window.start = end;
    return true;
  }

  #endLine(at: number, endSize: number): void {
    const entry = this.#entry;
    const bases = this.#bases;
    const bytes = this.#bytes + endSize;
    const { line } = this.#window;
    if (entry && bases > 0) {
      if (entry.length === 0) {
        entry.offset = this.#window.offsetOf(at)! - this.#bytes;
        entry.lineBases = bases;
        entry.lineBytes = bytes;
      }
      if (this.#odd || bases > entry.lineBases || (this.#spaced && this.#bytes > entry.lineBytes)) {
        throw this.#uneven(entry, this.#odd ?? { line, bases, bytes });
      }
      if (this.#spaced) this.#noteSpaces(entry);
      entry.length += bases;
    }
    if (entry?.length && (bases !== entry.lineBases || bytes !== entry.lineBytes)) {
      this.#odd ??= { line, bases, bytes };
    }
    this.#bytes = this.#bases = 0;
    this.#spaced = false;
  }

  #noteSpaces(entry: FaiEntry): void {
    if (entry.lineBytes > WHOLE_LINE) {
      throw this.#fault(
        "space",
        `a line this long that holds spaces cannot be indexed. ${REWRITE}`,
      );
    }
    if (this.#warnedOfSpaces) return;
    this.#warnedOfSpaces = true;
    const reason = "There are spaces among the bases. Other tools will fetch wrong ones from here";
    this.#onWarning?.(this.#window.error("space", reason, this.#window.line, this.#window.start));
  }

  #endRecord(): void {
    const entry = this.#entry;
    this.#entry = this.#odd = undefined;
    if (!entry) return;
    if (entry.length > 0) return this.#onEntry(entry);
    const { name } = entry;
    const reason = `The record ${quote(name)} has no bases, so it is left out of the index`;
    const line = this.#headerLines.get(name)!;
    this.#onWarning?.(this.#window.error("empty-record", reason, line, this.#window.start, name));
  }

  #uneven(entry: FaiEntry, odd: { line: number; bases: number; bytes: number }): ParseError {
    const found = odd.bases === entry.lineBases
      ? `${odd.bytes} bytes with its spaces and line end, expected ${entry.lineBytes}`
      : `${odd.bases} bases, expected ${entry.lineBases}`;
    const reason = `the line has ${found}. Uneven lines cannot be indexed: ${REWRITE}`;
    return this.#fault("uneven-lines", reason, odd.line);
  }

  #foreign(byte: number): ParseError {
    const { bytes, start, end } = this.#window;
    if (!this.#entry) {
      const to = ascii.findLineEnd(bytes, start, Math.min(end, start + 200));
      const found = quote(decodeText(bytes.subarray(start, to)), 40);
      return this.#fault(
        "missing-header",
        `found ${found}, expected a header that starts with ">"`,
      );
    }
    if (ascii.isDigit(byte)) {
      const reason = "digits among the bases, as in text pasted with position numbers. " +
        "`seqs convert --to fasta --digits drop` removes them";
      return this.#fault("digits", reason);
    }
    return byte === ascii.GREATER_THAN
      ? this.#fault("joined-records", '">" inside a sequence line, as when files are joined')
      : this.#fault("invalid-base", `${describeByte(byte)} in the sequence`);
  }

  #fault(code: string, reason: string, line = this.#window.line): ParseError {
    const id = this.#entry?.name;
    const what = id === undefined ? "FASTA" : `FASTA record ${quote(id)}`;
    return this.#window.error(
      code,
      `Cannot index ${what}: ${reason}`,
      line,
      this.#window.start,
      id,
    );
  }
}

/** Counts the steps of `stride` bytes, within `size` from `start`, that each end in a line feed. */
function countSteps(bytes: Uint8Array, start: number, size: number, stride: number): number {
  const end = start + size;
  let steps = 0;
  for (let at = start + stride - 1; at < end && bytes[at] === 0x0a; at += stride) steps++;
  return steps;
}
