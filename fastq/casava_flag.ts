import { isBlank, isDigit } from "../internal/ascii.ts";

const COLON = 0x3a;
const YES = 0x59;
const NO = 0x4e;

/** Returns the place of the word `mate:filtered:control:index` that Casava 1.8 puts after the ID, or -1. */
export function findCasavaWord(bytes: Uint8Array, idEnd: number, end: number): number {
  for (let at = idEnd + 1; at + 4 < end; at++) {
    if (!isBlank(bytes[at - 1]) || !isDigit(bytes[at]!) || !isDigit(bytes[at + 4]!)) continue;
    const flag = bytes[at + 2];
    if (bytes[at + 1] === COLON && bytes[at + 3] === COLON && (flag === YES || flag === NO)) {
      return at;
    }
  }
  return -1;
}

/** Tells whether a read failed the chastity filter, or returns `undefined` if it does not say. */
export function casavaFlag(bytes: Uint8Array, idEnd: number, end: number): boolean | undefined {
  const word = findCasavaWord(bytes, idEnd, end);
  return word < 0 ? undefined : bytes[word + 2] === YES;
}
