import { baseCounts } from "./composition.ts";
import { GAPS, type Sequence } from "./sequence.ts";

/** What a sequence is made of. Colour space is `"other"`. */
export type SequenceType = "dna" | "rna" | "protein" | "other";

/**
 * Judges from its letters what a sequence is, or returns `null` if it is empty. It is DNA or RNA
 * if, gaps aside, all are IUPAC nucleotide codes or nine in ten are A, C, G, T, U, N or X, and then
 * RNA if it has more U than T. So a peptide as short as MKV passes for DNA.
 *
 * @example Usage
 * ```ts
 * import { guessType } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(["GATTACA", "gauuaca", "MSKFKKIPL"].map(guessType), ["dna", "rna", "protein"]);
 * ```
 */
export function guessType(sequence: Sequence): SequenceType | null {
  return typeOfCounts(baseCounts(sequence));
}

/** Judges from counts by upper-case letter. A few stray letters do not make a genome a protein. */
export function typeOfCounts(counts: Readonly<Record<string, number>>): SequenceType | null {
  const count = (letters: Iterable<string>): number =>
    [...letters].reduce((sum, letter) => sum + (counts[letter] ?? 0), 0);
  const total = count(Object.keys(counts));
  if (total === 0) return null;
  const letters = total - count(GAPS);
  if (count("ACGTUNRYSWKMBDHV") === letters || count("ACGTUNX") >= 0.9 * letters) {
    return count("U") > count("T") ? "rna" : "dna";
  }
  return count("0123456789=?~") === 0 ? "protein" : "other";
}
