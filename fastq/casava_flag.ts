import { isBlank, isDigit } from "../internal/ascii.ts";

const COLON = 0x3a;

/**
 * Finds the word `mate:filtered:control:index` that Casava 1.8 puts after the ID, and tells whether
 * it says `Y`: the read failed the chastity filter. Returns `undefined` if there is no such word.
 */
export function casavaFlag(bytes: Uint8Array, idEnd: number, end: number): boolean | undefined {
  for (let at = idEnd; at + 5 < end; at++) {
    if (!isBlank(bytes[at]) || !isDigit(bytes[at + 1]!) || !isDigit(bytes[at + 5]!)) continue;
    const flag = bytes[at + 3];
    if (bytes[at + 2] === COLON && bytes[at + 4] === COLON && (flag === 0x59 || flag === 0x4e)) {
      return flag === 0x59;
    }
  }
}
