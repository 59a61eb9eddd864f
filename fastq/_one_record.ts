/**
 * The whole FASTQ grammar (Cock et al. 2010, Nucleic Acids Research 38:1767), a record at a time:
 *
 *     @header
 *     bases, on any number of lines
 *     +, alone or with the header again
 *     qualities, on any number of lines, until there is one for each base
 *
 * `@` and `+` are qualities too, so only counting can tell where a record ends. The scanning kernel
 * takes the common four-line case; all else, and every error, comes through here. Spaces and tabs
 * at the end of a line are no part of the bases or qualities, as in Biopython.
 *
 * @module
 */

import * as ascii from "../internal/ascii.ts";
import { describeByte, type ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { TextWindow } from "../io/text_window.ts";
import { findOther, isBase, isFiller, type Line, type Lines, sizeOf } from "./_lines.ts";
import { linesBeforeRecord, startsRecord } from "./_shapes.ts";
import { isColorSpace } from "./color_space.ts";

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

/** Checks the record whose header is `header`. Throws its first fault, or `MORE`. */
export function readRecord(window: TextWindow, lines: Lines, header: Line): RecordLines {
  const { bytes } = window;
  const sequence: Line[] = [];
  let plus = lines.next();
  for (; plus && bytes[plus.from] !== ascii.PLUS_SIGN; plus = lines.next()) {
    if (bytes[plus.from] === ascii.AT_SIGN) {
      throw fault(window, header, "missing-plus", 'the "+" line is missing before this one', plus);
    }
    plus.to = ascii.trimEnd(bytes, plus.from, plus.to);
    const at = findOther(bytes, plus, isBase);
    if (at < plus.to) {
      const reason = `${describeByte(bytes[at]!)} in the bases, at column ${at - plus.from + 1}`;
      throw fault(window, header, "invalid-base", reason, plus, at);
    }
    sequence.push(plus);
  }
  if (!plus) throw truncated(window, header, sequence.at(-1) ?? header, 'before its "+" line');

  const quality = readQuality(window, lines, header, sequence, plus);
  const title = titleOf(bytes, plus);
  const plusRepeats = title.length > 0 && areEqual(title, titleOf(bytes, header));
  const record = { header, sequence, plus, quality, plusRepeats };
  if (plusRepeats || title.length === 0) return record;
  const reason = `the "+" line says ${quote(decodeText(title))}, expected the header or nothing`;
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
    if (expected === 0 && !line) return quality;
    if (expected === 0 && mayBeHeader) {
      // An empty read may lack its quality line. But no header follows a header.
      const next = lines.next();
      if (next && bytes[next.from] !== ascii.AT_SIGN) return quality;
      throw wrongLength(sizeOf(line), line);
    }
    if (!line) {
      if (short) throw short();
      if (last !== plus && last.to < window.end) throw wrongLength(length, last);
      throw truncated(window, header, last, `after ${length} of ${expected} qualities`);
    }
    if (mayBeHeader && quality.length >= sequence.length) {
      short ??= wrongLength.bind(null, length, last);
    }
    line.to = ascii.trimEnd(bytes, line.from, line.to);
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
  if (quality.length <= sequence.length) return quality;

  // Qualities on more lines than their bases: the count may have come out right by luck.
  let next = lines.next();
  while (next && isFiller(bytes, next)) next = lines.next();
  const own = sequence.length === 1 ? linesBeforeRecord(bytes, quality, next) : -1;
  if (own >= 0) throw wrongLength(own && sizeOf(quality[0]!), own ? quality[0]! : plus);
  if (short && next && !startsRecord(bytes, next)) throw short();
  return quality;
}

function titleOf(bytes: Uint8Array, { from, to }: Line): Uint8Array {
  return bytes.subarray(from + 1, ascii.trimEnd(bytes, from + 1, to));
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
