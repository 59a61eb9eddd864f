import { bytesOf, type Sequence } from "./sequence.ts";

/**
 * Returns the share of bases that are G or C, from 0 to 1. Case is ignored. Every position counts
 * towards the whole, N and gaps too, and an empty sequence gives 0.
 *
 * @example Usage
 * ```ts
 * import { gcContent } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(gcContent("GATc"), 0.5);
 * ```
 */
export function gcContent(sequence: Sequence): number {
  const bases = bytesOf(sequence);
  let count = 0;
  // C, G, c and g differ only in the two bits that are set here.
  for (let i = 0; i < bases.length; i++) count += Number((bases[i]! | 0x24) === 0x67);
  return count && count / bases.length;
}

/**
 * Returns the share of bases that are A, T or U, from 0 to 1, counted as by {@linkcode gcContent}.
 *
 * @example Usage
 * ```ts
 * import { atContent } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(atContent("GAtN"), 0.5);
 * ```
 */
export function atContent(sequence: Sequence): number {
  const bases = bytesOf(sequence);
  let count = 0;
  for (let i = 0; i < bases.length; i++) {
    // T, U, t and u differ only in the two bits that are set in the second test.
    count += Number((bases[i]! | 0x20) === 0x61 || (bases[i]! | 0x21) === 0x75);
  }
  return count && count / bases.length;
}

/**
 * Returns each letter or symbol that occurs, in upper case, and how often.
 *
 * @example Usage
 * ```ts
 * import { baseCounts } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(baseCounts("GATtn"), { A: 1, G: 1, N: 1, T: 2 });
 * ```
 */
export function baseCounts(sequence: Sequence): Record<string, number> {
  const bases = bytesOf(sequence);
  const byByte = new Array<number>(256).fill(0);
  for (let i = 0; i < bases.length; i++) byByte[bases[i]!]!++;
  const counts: Record<string, number> = {};
  for (let byte = 0; byte < 256; byte++) {
    if (byByte[byte] === 0) continue;
    const letter = String.fromCharCode(byte >= 0x61 && byte <= 0x7a ? byte - 32 : byte);
    counts[letter] = (counts[letter] ?? 0) + byByte[byte]!;
  }
  return counts;
}
