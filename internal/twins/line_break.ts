import { findLineEnd } from "../ascii.ts";

/** Returns the place of the first LF or CR from `from`, or `to`. It pays for long lines. */
export function findLineBreak(bytes: Uint8Array, from: number, to: number): number {
  return findLineEnd(bytes, from, to);
}
