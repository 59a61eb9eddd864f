/** The bytes that give FASTA and FASTQ their shape, and the classes that the rest fall in. */

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const PLUS_SIGN = 0x2b;
export const GREATER_THAN = 0x3e;
export const AT_SIGN = 0x40;

export function isLetter(byte: number): boolean {
  return ((byte | 0x20) - 0x61) >>> 0 < 26;
}

export function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

export function isBlank(byte: number | undefined): boolean {
  return byte === SPACE || byte === TAB;
}

/** Gaps (`-`, `.`) and the stop codon (`*`). */
export function isCommonSymbol(byte: number): boolean {
  return byte === 0x2d || byte === 0x2e || byte === 0x2a;
}

/** Letters, the common symbols, and the rarer `=`, `?`, `_` and `~` of alignment programs. */
export function isResidue(byte: number): boolean {
  return isLetter(byte) || isCommonSymbol(byte) || byte === 0x3d || byte === 0x3f ||
    byte === 0x5f || byte === 0x7e;
}

/** Every quality encoding stays within the printable characters, `!` to `~`. */
export function isQuality(byte: number): boolean {
  return byte >= 0x21 && byte <= 0x7e;
}

/** Returns the place of the first LF or CR from `from`, or `to` if there is none. */
export function findLineEnd(bytes: Uint8Array, from: number, to: number): number {
  while (from < to && bytes[from] !== LF && bytes[from] !== CR) from++;
  return from;
}

/** Returns where the ID of a header ends: at its first space or tab. */
export function findIdEnd(bytes: Uint8Array, from: number, to: number): number {
  while (from < to && !isBlank(bytes[from])) from++;
  return from;
}

/** Returns `to`, moved back over spaces and tabs. */
export function trimEnd(bytes: Uint8Array, from: number, to: number): number {
  while (to > from && isBlank(bytes[to - 1])) to--;
  return to;
}

export function startsWith(bytes: Uint8Array, prefix: string, at = 0): boolean {
  for (let i = 0; i < prefix.length; i++) {
    if (bytes[at + i] !== prefix.charCodeAt(i)) return false;
  }
  return true;
}
