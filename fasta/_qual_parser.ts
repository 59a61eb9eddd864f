/** A `.qual` file is FASTA with whole numbers, parted by white space, in place of bases. */

import * as ascii from "../internal/ascii.ts";
import { type ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import { isCommentMark } from "../io/first_line.ts";
import { limitsOf } from "../io/parsing.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import { BYTE_ORDER_MARK, type TextWindow } from "../io/text_window.ts";
import { type CommentOptions, commentRefusal } from "./_comments.ts";
import type { QualParseOptions, QualRecord } from "./read_qual.ts";

const MINUS = 0x2d;

/** What a number takes in an array, at most. */
const SCORE_BYTES = 8;

/** Longer numbers are not all exact. */
const MOST_DIGITS = 15;

export class QualParser {
  #window: TextWindow;
  #limits: { maxHeaderBytes: number; maxRecordBytes: number };
  #options: CommentOptions;
  #open: QualRecord | undefined;

  constructor(window: TextWindow, options: QualParseOptions & CommentOptions) {
    this.#options = options;
    this.#window = window;
    this.#limits = limitsOf(options);
  }

  /** Yields the records that end in what the window holds. */
  *records(): Generator<QualRecord> {
    const window = this.#window;
    while (window.ready && window.pending > 0) {
      const { bytes } = window;
      const end = window.lineEnd(window.start);
      const known = end < 0 ? window.end - 1 : end;
      let at = window.start;
      // Files that are joined bring their byte-order marks along.
      if (at + 3 <= known && ascii.startsWith(bytes, BYTE_ORDER_MARK, at)) at += 3;
      while (at < known && ascii.isBlank(bytes[at])) at++;
      const isHeader = at < known && bytes[at] === ascii.GREATER_THAN;
      if (isHeader && known - at - 1 > this.#limits.maxHeaderBytes) {
        throw window.tooLarge("header", this.#limits.maxHeaderBytes, "maxHeaderBytes");
      }
      if (!isHeader) this.#checkSize(known - at);
      if (end < 0) return;
      if (isHeader) {
        if (this.#open) yield this.#open;
        this.#begin(at + 1, ascii.trimEnd(bytes, at, end));
      } else if (at < end && !isCommentMark(bytes[at])) this.#takeScores(at, end);
      else this.#checkFiller(at, end);
      window.skipLine(end);
    }
    if (window.ended && this.#open) yield this.#open;
  }

  /** Refuses a comment or a blank line, if the options say so. */
  #checkFiller(at: number, end: number): void {
    const window = this.#window;
    const [code, reason] = at < end
      ? ["comment", commentRefusal(window.bytes[at]!, this.#options)]
      : ["blank-line", this.#options.pedantic && "the `pedantic` option refuses blank lines"];
    if (!reason) return;
    throw window.error(code, `Cannot parse QUAL: ${reason}`, window.line, at, this.#open?.id);
  }

  #checkSize(size: number): void {
    const limit = this.#limits.maxRecordBytes;
    if (size > limit) throw this.#window.tooLarge("record", limit, "maxRecordBytes");
  }

  #begin(start: number, end: number): void {
    const { bytes } = this.#window;
    const idEnd = ascii.findIdEnd(bytes, start, end);
    const id = decodeText(bytes.subarray(start, idEnd));
    const description = idEnd < end ? decodeText(bytes.subarray(idEnd + 1, end)) : "";
    this.#open = { id, description, scores: [] };
  }

  #takeScores(at: number, end: number): void {
    if (!this.#open) throw this.#noHeader(at, end);
    const { bytes } = this.#window;
    const { scores } = this.#open;
    // The line's own length bounds its scores, so that none is read past the limit.
    this.#checkSize((scores.length + ((end - at + 1) >> 1)) * SCORE_BYTES);
    for (; at < end; at++) {
      if (ascii.isBlank(bytes[at])) continue;
      const start = at;
      const first = bytes[at] === MINUS ? ++at : at;
      let score = 0;
      for (; at < end && ascii.isDigit(bytes[at]!); at++) score = score * 10 + bytes[at]! - 0x30;
      if (at === first || at - first > MOST_DIGITS || (at < end && !ascii.isBlank(bytes[at]))) {
        throw this.#notScore(start, end);
      }
      scores.push(first > start ? 0 - score : score);
    }
  }

  #noHeader(at: number, end: number): ParseError {
    const window = this.#window;
    const line = window.bytes.subarray(at, Math.min(end, at + 512));
    const found = sniffFormat(line);
    const [code, reason] = found ? ["wrong-format", `the input looks like ${found.looksLike}`] : [
      "missing-header",
      `found ${quote(decodeText(line), 40)}, expected a header that starts with ">"`,
    ];
    return window.error(code, `Cannot parse QUAL: ${reason}`, window.line, at);
  }

  #notScore(at: number, end: number): ParseError {
    const window = this.#window;
    const { id } = this.#open!;
    const wordEnd = ascii.findIdEnd(window.bytes, at, Math.min(end, at + 200));
    const word = decodeText(window.bytes.subarray(at, wordEnd));
    const [code, reason] = word.includes(">")
      ? ["joined-records", '">" among the scores, as when files are joined without a line end']
      : [
        "invalid-score",
        `found ${quote(word, 20)}, expected a whole number` +
        (/^[A-Za-z]+$/.test(word) ? ". Is this the FASTA file?" : ""),
      ];
    const message = `Cannot parse QUAL record ${quote(id)}: ${reason}`;
    return window.error(code, message, window.line, at, id);
  }
}
