import * as ascii from "../internal/ascii.ts";
import { isCommentMark } from "../io/first_line.ts";
import type { ParserContext } from "../io/record_format.ts";

/** A line's place in the window, without its end, and its number. */
export interface Line {
  from: number;
  to: number;
  number: number;
}

/** Thrown, and caught by the parser, when the window ends before the answer is known. */
export const MORE: unique symbol = Symbol("more text is needed");

/** Steps through lines without moving the window, so that a record can be tried again. */
export class Lines {
  #context: ParserContext;
  #at: number;
  #number: number;

  constructor(context: ParserContext) {
    this.#context = context;
    this.#at = context.window.start;
    this.#number = context.window.line;
  }

  /** Returns the next line, or `undefined` at the end of the text. */
  next(): Line | undefined {
    const { window, maxHeaderBytes, maxRecordBytes } = this.#context;
    const from = this.#at;
    const to = window.lineEnd(from);
    const size = (to < 0 ? window.end - 1 : to) - window.start;
    if (from === window.start && size - 1 > maxHeaderBytes) {
      throw window.tooLarge("header", maxHeaderBytes, "maxHeaderBytes");
    }
    if (size > maxRecordBytes) throw window.tooLarge("record", maxRecordBytes, "maxRecordBytes");
    if (to < 0) throw MORE;
    if (from === window.end) return;
    this.#at = window.nextLine(to);
    return { from, to, number: this.#number++ };
  }
}

export function sizeOf(line: Line): number {
  return line.to - line.from;
}

/** Returns the place of the first byte that is not accepted, or the line's end. */
export function findOther(
  bytes: Uint8Array,
  line: Line,
  accepts: (byte: number) => boolean,
): number {
  let at = line.from;
  while (at < line.to && accepts(bytes[at]!)) at++;
  return at;
}

/** Digits are the colours of SOLiD reads. */
export function isBase(byte: number): boolean {
  return ascii.isResidue(byte) || ascii.isDigit(byte);
}

/** A blank line, or a comment. That must hold a space, or it could be a stray quality line. */
export function isFiller(bytes: Uint8Array, { from, to }: Line): boolean {
  return ascii.trimEnd(bytes, from, to) === from ||
    (isCommentMark(bytes[from]) && ascii.findIdEnd(bytes, from, to) < to);
}
