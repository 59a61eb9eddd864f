/**
 * FASTA has no specification, only custom: a line that starts with `>` is a header, and the lines
 * up to the next are its sequence. No line of bases is ever held whole, so a chromosome on one line
 * costs no more than a wrapped one.
 *
 * @module
 */

import * as ascii from "../internal/ascii.ts";
import { checkChoice, describeByte, type ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import { joinLines } from "../internal/twins/scan.ts";
import { basicKernelsOf } from "../internal/wasm.ts";
import type { Batch } from "../io/batch.ts";
import { isCommentMark } from "../io/first_line.ts";
import type { Grammar, ParseOptions, Parser, ParserContext } from "../io/record_format.ts";
import { BYTE_ORDER_MARK, type TextWindow } from "../io/text_window.ts";
import { PieceJoiner } from "../io/whole_records.ts";
import { BatchBuilder } from "./_batch_builder.ts";
import { commentRefusal } from "./_comments.ts";
import type { FastaObserver } from "./_observer.ts";
import { FASTA } from "./format.ts";
import type { FastaRecord } from "./record.ts";

const kernels = /* @__PURE__ */ basicKernelsOf({ joinLines });

/** Options for everything that parses FASTA. */
export interface FastaParseOptions extends ParseOptions {
  /** Whether a line that starts with `#` is a comment, rather than an error. Default: true. */
  hashComments?: boolean;
  /** Whether a line that starts with `;` is a comment, rather than an error. Default: true. */
  semicolonComments?: boolean;
  /** Gives records their `comments`, and holds each record in memory whole. */
  keepComments?: boolean;
  /**
   * What to do with digits among the bases: `"drop"` suits text pasted with position numbers, and
   * `"keep"` colour space. Default: `"refuse"`.
   */
  digits?: "refuse" | "drop" | "keep";
  /** Refuses comments, blank lines, and anything but letters in a sequence. */
  pedantic?: boolean;
}

export const JOINED_RECORDS =
  '">" inside a sequence line, as when files are joined and one lacks its last line end';

export function fastaGrammar(
  options: FastaParseOptions,
  observe?: (window: TextWindow) => FastaObserver,
): Grammar<FastaRecord> {
  checkChoice("digits", options.digits ?? "refuse", ["refuse", "drop", "keep"]);
  return {
    formats: ["fasta"],
    start: (context) => new FastaParser(context, options, observe?.(context.window)),
  };
}

/** Why a step of parsing could not be taken. */
type Pause = "needs text" | "needs room";

class FastaParser implements Parser<FastaRecord> {
  readonly skipped = 0;
  readonly endsWhole = false;
  #window: TextWindow;
  #options: FastaParseOptions;
  #observer: FastaObserver | undefined;
  #maxHeaderBytes: number;
  #builder: BatchBuilder;
  #joiner: PieceJoiner<FastaRecord> | undefined;
  #cursor: Int32Array;
  /** Whether the line has had nothing but spaces so far. */
  #lineIsBlank = true;
  /** Kept comments that belong to the open record if more of its bases follow, or else the next. */
  #comments: string[] = [];

  constructor(context: ParserContext, options: FastaParseOptions, observer?: FastaObserver) {
    const { window, slabs, layout, maxRecordBytes } = context;
    this.#window = window;
    this.#options = options;
    this.#observer = observer;
    this.#maxHeaderBytes = context.maxHeaderBytes;
    this.#builder = new BatchBuilder({
      format: FASTA,
      source: window.source,
      layout,
      maxRecordBytes,
    }, slabs);
    this.#cursor = slabs.integers(2);
    if (options.keepComments) this.#joiner = new PieceJoiner();
  }

  *batches(): Generator<Batch<FastaRecord>> {
    for (let pause: Pause | undefined; pause !== "needs text";) {
      try {
        do pause = this.#step(); while (!pause);
      } finally {
        for (const batch of this.#builder.flush()) yield* this.#joiner?.add(batch) ?? [batch];
      }
    }
  }

  #step(): Pause | undefined {
    const window = this.#window;
    const builder = this.#builder;
    if (window.pending === 0) {
      if (window.ended) this.#claimComments(), builder.finish();
      return "needs text";
    }
    if (builder.room <= 0) return "needs room";
    const byte = window.bytes[window.start]!;
    if (this.#lineIsBlank) {
      if (byte === ascii.GREATER_THAN || isCommentMark(byte)) return this.#wholeLine(byte);
      if (byte === 0xef) {
        // Files that are joined bring their byte-order marks along.
        if (window.pending < BYTE_ORDER_MARK.length && !window.ended) return "needs text";
        const rest = window.bytes.subarray(window.start, window.end);
        if (ascii.startsWith(rest, BYTE_ORDER_MARK)) return void (window.start += 3);
      }
    }
    if (!builder.open) return this.#beforeRecords(byte);
    if (!this.#options.pedantic && this.#runOfBases()) return;
    return this.#oneByte(byte);
  }

  /** Takes white space. Other text is quoted from its start alone: it may be a whole chromosome. */
  #beforeRecords(byte: number): Pause | undefined {
    if (ascii.isBlank(byte) || byte === ascii.LF || byte === ascii.CR) return this.#oneByte(byte);
    const { bytes, start, end, ended } = this.#window;
    const to = ascii.findLineEnd(bytes, start, Math.min(end, start + 200));
    if (to === end && !ended) return "needs text";
    const found = quote(decodeText(bytes.subarray(start, to)), 40);
    const reason = `found ${found}, expected a header that starts with ">"`;
    if (!this.#observer) throw this.#fault("missing-header", reason);
    this.#observer.headless(reason);
    this.#lineIsBlank = false;
    this.#window.start = to;
  }

  /** Takes a header or a comment. */
  #wholeLine(byte: number): Pause | undefined {
    const window = this.#window;
    if (byte === ascii.GREATER_THAN) this.#builder.finish();
    const end = window.lineEnd(window.start);
    if ((end < 0 ? window.end - 1 : end) - window.start - 1 > this.#maxHeaderBytes) {
      throw window.tooLarge("header", this.#maxHeaderBytes, "maxHeaderBytes");
    }
    if (end < 0) return "needs text";
    const line = window.bytes.subarray(window.start, end);
    if (byte === ascii.GREATER_THAN) {
      if (!this.#builder.begin(line.subarray(1), window.line, this.#comments)) return "needs room";
      this.#comments = [];
      this.#observer?.header(line.subarray(1));
    } else this.#comment(byte, line);
    window.skipLine(end);
  }

  #comment(mark: number, line: Uint8Array): void {
    if (this.#observer) return this.#observer.comment();
    const refusal = commentRefusal(mark, this.#options);
    if (refusal) throw this.#fault("comment", refusal);
    if (this.#options.keepComments) this.#comments.push(decodeText(line));
  }

  #claimComments(): void {
    for (const comment of this.#comments.splice(0)) this.#builder.open?.comments.push(comment);
  }

  /** Lets the kernel take all it can, and tells whether that was anything. */
  #runOfBases(): boolean {
    const window = this.#window;
    const builder = this.#builder;
    const cursor = this.#cursor;
    cursor[0] = window.start;
    cursor[1] = builder.end;
    const to = Math.min(window.end, window.start + builder.room);
    const oneLine = Number(builder.open!.width === undefined || this.#observer !== undefined);
    window.line += kernels.joinLines(window.bytes, to, builder.bytes, cursor, oneLine);
    if (cursor[0] === window.start) return false;
    if (this.#comments.length > 0 && cursor[1] > builder.end) this.#claimComments();
    this.#observer?.text(cursor[0]);
    window.start = cursor[0];
    builder.end = cursor[1];
    this.#lineIsBlank = window.bytes[window.start - 1] === ascii.LF;
    return true;
  }

  /** Takes a byte that the kernel would not. */
  #oneByte(byte: number): Pause | undefined {
    const window = this.#window;
    const builder = this.#builder;
    const { pedantic, digits = "refuse" } = this.#options;
    if (byte === ascii.LF || byte === ascii.CR) {
      if (window.lineEnd(window.start) < 0) return "needs text";
      if (pedantic && this.#lineIsBlank) {
        throw this.#fault("blank-line", "the `pedantic` option refuses blank lines");
      }
      if (builder.open && builder.bases > 0) builder.open.width ??= builder.bases;
      this.#lineIsBlank = true;
      this.#observer?.lineEnd(window.nextLine(window.start) - window.start);
      return void window.skipLine(window.start);
    }
    if (this.#observer) {
      this.#observer.text(window.start + 1);
      // What follows a ">" is most likely the next record's header, and is read as one.
      if (byte === ascii.GREATER_THAN) return void (this.#lineIsBlank = true);
      this.#lineIsBlank &&= ascii.isBlank(byte);
      return void window.start++;
    }
    if (pedantic && !ascii.isLetter(byte)) {
      throw this.#fault(
        "invalid-base",
        `found ${describeByte(byte)}, and the \`pedantic\` option allows only letters`,
      );
    }
    if (ascii.isResidue(byte) || (ascii.isDigit(byte) && digits === "keep")) {
      if (this.#comments.length > 0) this.#claimComments();
      builder.bytes[builder.end++] = byte;
      this.#lineIsBlank = false;
    } else if (ascii.isDigit(byte) && digits === "refuse") {
      // Only its name tells a .qual file, and dropping its digits would leave nothing.
      const reason = /\.qual(\.\w+)?$/i.test(this.#window.source ?? "")
        ? "a .qual file holds scores, not bases. Converting its FASTA file to FASTQ joins the two"
        : "digits among the bases, as in text pasted with position numbers. " +
          'Setting the `digits` option to "drop" removes them, and "keep" reads colour space';
      throw this.#fault("digits", reason);
    } else if (byte === ascii.GREATER_THAN) {
      throw this.#fault("joined-records", JOINED_RECORDS);
    } else if (!ascii.isBlank(byte) && !ascii.isDigit(byte)) {
      throw this.#fault("invalid-base", `${describeByte(byte)} in the sequence`);
    }
    window.start++;
  }

  #fault(code: string, reason: string): ParseError {
    const window = this.#window;
    const id = this.#builder.open && this.#builder.id;
    const what = id === undefined ? "FASTA" : `FASTA record ${quote(id)}`;
    return window.error(code, `Cannot parse ${what}: ${reason}`, window.line, window.start, id);
  }
}
