/**
 * Where counting cannot be trusted, because a record is or may be damaged, the shape of the lines
 * says where the next one starts.
 *
 * @module
 */

import { AT_SIGN, PLUS_SIGN, startsWith } from "../internal/ascii.ts";
import { BYTE_ORDER_MARK } from "../io/text_window.ts";
import { findOther, isBase, type Line, type Lines, sizeOf } from "./_lines.ts";

export function startsRecord(bytes: Uint8Array, { from, to }: Line): boolean {
  return bytes[from] === AT_SIGN || startsWith(bytes.subarray(from, to), BYTE_ORDER_MARK);
}

/**
 * Finds a four-line record that a short or missing quality line has run on into, and returns how
 * many lines came before it, or -1. Qualities that are really wrapped have lines of one width.
 */
export function linesBeforeRecord(bytes: Uint8Array, quality: Line[], next?: Line): number {
  const [first, ...middle] = quality.slice(0, -1);
  if (bytes[first!.from] === AT_SIGN && quality.length === 2) {
    return next && bytes[next.from] === PLUS_SIGN ? 0 : -1;
  }
  if (middle.every((line) => sizeOf(line) === sizeOf(first!))) return -1;
  return [0, 1].findIndex((own) => {
    const [header, bases, plus, qualities = next] = quality.slice(own, own + 4);
    return header && bases && plus && qualities && bytes[header.from] === AT_SIGN &&
      bytes[plus.from] === PLUS_SIGN && sizeOf(bases) === sizeOf(qualities) &&
      areBases(bytes, bases);
  });
}

/** Tells a second damaged record from the remains of the first. */
export function hasRecordShape(bytes: Uint8Array, lines: Lines): boolean {
  const [first, second, third, fourth] = [lines.next()!, lines.next(), lines.next(), lines.next()];
  const marked = bytes[first.from] === AT_SIGN;
  if (!second || bytes[second.from] === AT_SIGN) return false;
  const endsAfterThree = !fourth || bytes[fourth.from] === AT_SIGN;
  // No bases. A wrapped quality may end in a line like this too, but a header comes next.
  if (bytes[second.from] === PLUS_SIGN) {
    return marked && sizeOf(second) === 1 && third !== undefined && endsAfterThree;
  }
  if (!third) return marked;
  if (marked && bytes[third.from] === PLUS_SIGN) return true;
  // Lines of one width are the wrapped remains of the first record.
  if (sizeOf(first) === sizeOf(second)) return false;
  // No "@".
  if (bytes[third.from] === PLUS_SIGN) return sizeOf(second) === (fourth && sizeOf(fourth));
  // No "+" line.
  return marked && endsAfterThree && sizeOf(second) === sizeOf(third) && areBases(bytes, second);
}

function areBases(bytes: Uint8Array, line: Line): boolean {
  return findOther(bytes, line, isBase) === line.to;
}
