import { startsWith } from "../internal/ascii.ts";
import { BYTE_ORDER_MARK, type TextWindow } from "./text_window.ts";

/**
 * Tells whether a line has begun in a window that stands at the start of one. Files that were
 * joined by `cat` have their byte-order marks in such places, and it moves past those.
 */
export function hasLine(window: TextWindow): boolean {
  const { bytes } = window;
  const size = BYTE_ORDER_MARK.length;
  while (
    bytes[window.start] === 0xef && window.pending >= size &&
    startsWith(bytes, BYTE_ORDER_MARK, window.start)
  ) window.start += size;
  return window.pending > 0;
}
