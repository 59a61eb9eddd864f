/**
 * The whole FASTQ grammar (Cock et al. 2010, Nucleic Acids Research 38:1767), a record at a time:
 *
 *     @header
 *     bases, on any number of lines
 *     +, alone or with the header again
 *     qualities, on any number of lines, until there is one for each base
 *
 * `@` and `+` are qualities too, so only counting can tell where a record ends. The scanning kernel
 * takes the common four-line case; all else, and every error, comes through here.
 *
 * @module
 */

import * as ascii from "../internal/ascii.ts";
import { describeByte, type ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { ParserContext } from "../io/record_format.ts";
import type { TextWindow } from "../io/text_window.ts";
import { isColorSpace } from "./color_space.ts";

/** A line's place in the window, without its end, and its number. */
export interface Line {
  from: number;
  to: number;
  number: number;
}

/** The lines of a sound record. */
export interface RecordLines {
  header: Line;
  sequence: Line[];
  plus: Line;
  quality: Line[];
  plusRepeats: boolean;
  /** Set if the `+` line names another record, which `lenient` lets pass. */
  plusFault?: ParseError;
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

/** Checks the record whose header is `header`. Throws its first fault, or {@linkcode MORE}. */
export function readRecord(window: TextWindow, lines: Lines, header: Line): RecordLines {
  const { bytes } = window;
  const sequence: Line[] = [];
  let plus = lines.next();
  for (; plus && bytes[plus.from] !== ascii.PLUS_SIGN; plus = lines.next()) {
    if (bytes[plus.from] === ascii.AT_SIGN) {
      throw fault(window, header, "missing-plus", 'the "+" line is missing before this one', plus);
    }
    const at = findOther(bytes, plus, isBase);
    if (at < plus.to) {
      const reason = `${describeByte(bytes[at]!)} in the bases, at column ${at - plus.from + 1}`;
      throw fault(window, header, "invalid-base", reason, plus, at);
    }
    sequence.push(plus);
  }
  if (!plus) throw truncated(window, header, sequence.at(-1) ?? header, 'before its "+" line');

  const quality = readQuality(window, lines, header, sequence, plus);
  const [title, name] = [plus, header].map(({ from, to }) => bytes.subarray(from + 1, to));
  const record = { header, sequence, plus, quality, plusRepeats: areEqual(title!, name!) };
  if (
    record.plusRepeats || trimmed(title!).length === 0 || areEqual(trimmed(title!), trimmed(name!))
  ) {
    return record;
  }
  const reason = `the "+" line says ${quote(decodeText(title!))}, expected the header or nothing`;
  return { ...record, plusFault: fault(window, header, "plus-mismatch", reason, plus) };
}

function readQuality(
  window: TextWindow,
  lines: Lines,
  header: Line,
  sequence: Line[],
  plus: Line,
): Line[] {
  const { bytes } = window;
  const expected = sequence.reduce((sum, line) => sum + sizeOf(line), 0);
  const wrongLength = (length: number, line: Line): ParseError =>
    fault(
      window,
      header,
      "quality-length",
      `quality length is ${length}, expected ${expected}`,
      line,
    );
  const quality: Line[] = [];
  let length = 0;
  // Set where a short quality is followed by what may be the next header: if counting on comes to
  // a bad end, this was the real fault.
  let short: (() => ParseError) | undefined;

  while (length < expected || quality.length === 0) {
    const line = lines.next();
    const last = quality.at(-1) ?? plus;
    const mayBeHeader = line && bytes[line.from] === ascii.AT_SIGN;
    if (expected === 0 && (!line || mayBeHeader)) return quality;
    if (!line) {
      if (short) throw short();
      if (last !== plus && last.to < window.end) throw wrongLength(length, last);
      throw truncated(window, header, last, `after ${length} of ${expected} qualities`);
    }
    if (mayBeHeader && quality.length >= sequence.length) {
      short ??= wrongLength.bind(null, length, last);
    }
    const at = findOther(bytes, line, ascii.isQuality);
    if (at < line.to) {
      const reason = `${describeByte(bytes[at]!)} in the qualities, at column ${
        at - line.from + 1
      }`;
      throw short?.() ?? fault(window, header, "invalid-quality", reason, line, at);
    }
    quality.push(line);
    length += sizeOf(line);
    if (length > expected) throw short?.() ?? wrongLength(length, line);
    // The primer of a colour-space read was never measured, and often has no quality.
    if (length === expected - 1 && sequence.length === 1 && quality.length === 1) {
      if (isColorSpace(decodeText(bytes.subarray(sequence[0]!.from, sequence[0]!.to)))) break;
    }
  }
  if (short && !endsRecord(bytes, lines, sequence.length === 1 ? quality : [])) throw short();
  return quality;
}

/** Tells whether a count that came out right was more than luck. */
function endsRecord(bytes: Uint8Array, lines: Lines, quality: Line[]): boolean {
  const [first, header, bases, plus, qualities] = quality;
  const swallowsRecord = qualities && bytes[header!.from] === ascii.AT_SIGN &&
    bytes[plus!.from] === ascii.PLUS_SIGN && sizeOf(bases!) === sizeOf(qualities) &&
    sizeOf(plus!) !== sizeOf(first!);
  if (swallowsRecord) return false;
  let next = lines.next();
  while (next && ascii.trimEnd(bytes, next.from, next.to) === next.from) next = lines.next();
  return !next || bytes[next.from] === ascii.AT_SIGN;
}

/** Digits are the colours of SOLiD reads. */
function isBase(byte: number): boolean {
  return ascii.isResidue(byte) || ascii.isDigit(byte);
}

export function sizeOf(line: Line): number {
  return line.to - line.from;
}

function findOther(bytes: Uint8Array, line: Line, accepts: (byte: number) => boolean): number {
  let at = line.from;
  while (at < line.to && accepts(bytes[at]!)) at++;
  return at;
}

function trimmed(text: Uint8Array): Uint8Array {
  return text.subarray(0, ascii.trimEnd(text, 0, text.length));
}

function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

function truncated(window: TextWindow, header: Line, last: Line, where: string): ParseError {
  return fault(
    window,
    header,
    "truncated",
    `the input ends ${where}. It is likely truncated`,
    last,
    last.to,
  );
}

function fault(
  window: TextWindow,
  header: Line,
  code: string,
  reason: string,
  line: Line,
  at = line.from,
): ParseError {
  const { bytes } = window;
  const id = decodeText(
    bytes.subarray(header.from + 1, ascii.findIdEnd(bytes, header.from, header.to)),
  );
  return window.error(
    code,
    `Cannot parse FASTQ record ${quote(id)}: ${reason}`,
    line.number,
    at,
    id,
  );
}
