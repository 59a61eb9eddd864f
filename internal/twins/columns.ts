import { TAB } from "../ascii.ts";

const DOT = 0x2e, SLASH = 0x2f, COLON = 0x3a, BAR = 0x7c;

/** Counts the tabs from `from` up to `to`. */
export function countTabs(bytes: Uint8Array, from: number, to: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, to);
  let count = 0;
  // Lines too long for a slab come here, so it goes four bytes at a time.
  while (from + 4 <= to) {
    // Each byte of `sums` counts the tabs in its lane, and the four add up to less than 256.
    let sums = 0;
    for (const stop = Math.min(from + 63 * 4, to - 3); from < stop; from += 4) {
      const others = view.getInt32(from, true) ^ 0x09090909;
      sums = sums + (~((others & 0x7f7f7f7f) + 0x7f7f7f7f | others) >>> 7 & 0x01010101) | 0;
    }
    count += Math.imul(sums, 0x01010101) >>> 24;
  }
  while (from < to) if (bytes[from++] === TAB) count++;
  return count;
}

/** The allele that a byte is by itself, -1 for `.`, or else -2. */
function alleleOf(byte: number): number {
  return byte === DOT ? -1 : (byte - 0x30) >>> 0 < 10 ? byte - 0x30 : -2;
}

/**
 * Reads VCF sample columns that fill `size` bytes, each with a tab after it, into two alleles and
 * one phase each. Returns how many there are, or -1 at the first that does not start with a
 * genotype of three bytes, such as `0/1` or `.|.`.
 */
export function readDiploids(
  bytes: Uint8Array,
  size: number,
  alleles: Int32Array,
  phased: Uint8Array,
): number {
  let count = 0;
  for (let at = 0; at < size; at++) {
    const first = alleleOf(bytes[at]!), second = alleleOf(bytes[at + 2]!);
    const between = bytes[at + 1], after = bytes[at += 3];
    if (first < -1 || second < -1 || (between !== SLASH && between !== BAR)) return -1;
    if (after !== COLON && after !== TAB) return -1;
    alleles[2 * count] = first;
    alleles[2 * count + 1] = second;
    phased[count++] = Number(between === BAR);
    while (at < size && bytes[at] !== TAB) at++;
  }
  return count;
}
