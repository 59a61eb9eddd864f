/**
 * Finds a place in the middle of a text from which it can be parsed. The answer is a good guess.
 * The proof is that the text before it, which starts at a proven place, parses to its very end.
 *
 * @module
 */

import * as ascii from "../internal/ascii.ts";

/** The text ran out before there was an answer. */
export const MORE = -1;

/** The lines are not those of four-line FASTQ. */
export const UNSURE = -2;

/** So many letters in a row are taken for bases, though the start of their line is out of sight. */
const LONG_RUN = 16 * 1024;

/** Any four lines hold a header. The rest is for a record here and there that is wrapped. */
const MOST_LINES = 16;

/**
 * Returns the first such place after the first byte, which is the text's end if it `isAll` and has
 * none. The answer never depends on how much more of the text is given.
 */
export function findStart(text: Uint8Array, format: "fasta" | "fastq", isAll: boolean): number {
  const at = format === "fasta" ? inFasta(text) : inFastq(text, isAll);
  return at === MORE && isAll ? text.length : at;
}

/** FASTA is entered at any line, and inside a long one, so that a chromosome is work for many. */
function inFasta(text: Uint8Array): number {
  for (let at = 0, run = 0; at < text.length - 1; at++) {
    const byte = text[at]!;
    if (byte === ascii.LF || (byte === ascii.CR && text[at + 1] !== ascii.LF)) return at + 1;
    run = ascii.isLetter(byte) || byte === 0x2d ? run + 1 : 0;
    if (run > LONG_RUN) return at;
  }
  return MORE;
}

function inFastq(text: Uint8Array, isAll: boolean): number {
  let at = lineAt(text, 0).next;
  for (let lines = 0; at < text.length; at = lineAt(text, at).next) {
    const isRecord = text[at] === ascii.AT_SIGN && startsRecord(text, at, isAll);
    if (isRecord !== false) return isRecord ? at : MORE;
    if (!isSpace(text[at]) && ++lines === MOST_LINES) return UNSURE;
  }
  return MORE;
}

/** Tells whether four lines make a record, or returns `undefined` if more text is needed. */
export function startsRecord(text: Uint8Array, at: number, isAll: boolean): boolean | undefined {
  const bases = lineAt(text, lineAt(text, at).next);
  if (bases.next === text.length) return isAll ? false : undefined;
  // Two lines below a quality line that starts with `@` stand bases, never a `+`.
  if (text[bases.next] !== ascii.PLUS_SIGN) return false;
  const quality = lineAt(text, lineAt(text, bases.next).next);
  let after = quality.next;
  while (isSpace(text[after])) after++;
  if (after === text.length && !isAll) return;
  // The primer base of a colour-space read may have no quality.
  const lacking = bases.length - quality.length;
  return (lacking === 0 || lacking === 1) &&
    (after === text.length || text[after] === ascii.AT_SIGN || text[after] === 0xef);
}

function lineAt(text: Uint8Array, at: number): { length: number; next: number } {
  const end = ascii.findLineEnd(text, at, text.length);
  const next = end + (text[end] === ascii.CR && text[end + 1] === ascii.LF ? 2 : 1);
  return { length: ascii.trimEnd(text, at, end) - at, next: Math.min(next, text.length) };
}

function isSpace(byte: number | undefined): boolean {
  return byte === ascii.LF || byte === ascii.CR || ascii.isBlank(byte);
}
