import { CR, findLineEnd, isBlank, LF } from "../internal/ascii.ts";
import { SNIFF_SIZE } from "./sniff_format.ts";
import type { TextWindow } from "./text_window.ts";

/** `;` began comments in the first FASTA programs, and `#` does nearly everywhere else. */
export function isCommentMark(byte: number | undefined): boolean {
  return byte === 0x3b || byte === 0x23;
}

/**
 * Returns the start of the first line that is not blank, nor a comment if those are to be passed
 * over. It is empty if there is no such line, and `undefined` if more text is needed.
 */
export function firstLine(window: TextWindow, skipComments: boolean): Uint8Array | undefined {
  const { bytes, end, ended } = window;
  let at = window.start;
  for (; at < end; at++) {
    if (skipComments && isCommentMark(bytes[at])) at = findLineEnd(bytes, at, end) - 1;
    else if (!isBlank(bytes[at]) && bytes[at] !== LF && bytes[at] !== CR) break;
  }
  const lineEnd = findLineEnd(bytes, at, Math.min(end, at + SNIFF_SIZE));
  return lineEnd < end || ended ? bytes.subarray(at, lineEnd) : undefined;
}
