import { checkInteger } from "../internal/errors.ts";
import { type Sequence, upperCaseOf } from "./sequence.ts";

/**
 * Returns the length of the longest run of one letter. Case is ignored.
 *
 * @example Usage
 * ```ts
 * import { longestHomopolymer } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(["GAAaaTT", "ACGT", ""].map(longestHomopolymer), [4, 1, 0]);
 * ```
 */
export function longestHomopolymer(sequence: Sequence): number {
  return longestRepeat(sequence, 1) || Math.min(sequence.length, 1);
}

/**
 * Returns how many bases are in the longest tandem repeat of any unit of `unitLength` bases: 2 for
 * a dinucleotide run. Only whole copies count, and it takes two to make a repeat, so without one
 * the answer is 0. Case is ignored.
 *
 * @example Usage
 * ```ts
 * import { longestRepeat } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(longestRepeat("GACACACAT", 2), 6);
 * assert.equal(longestRepeat("TAGTAGTAG", 3), 9);
 * ```
 */
export function longestRepeat(sequence: Sequence, unitLength: number): number {
  checkInteger("unitLength", unitLength, 1, Number.MAX_SAFE_INTEGER);
  const bases = upperCaseOf(sequence);
  // Within a repeat, each base after the first copy equals the one a unit before it.
  let longest = 0;
  for (let i = unitLength, echoes = 0; i < bases.length; i++) {
    echoes = bases[i] === bases[i - unitLength] ? echoes + 1 : 0;
    if (echoes > longest) longest = echoes;
  }
  const furtherCopies = Math.floor(longest / unitLength);
  return furtherCopies && (furtherCopies + 1) * unitLength;
}
