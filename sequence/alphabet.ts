import { checkChoice, checkOptions } from "../internal/errors.ts";
import { bytesOf, GAPS, type Sequence } from "./sequence.ts";

/**
 * The letters that a sequence may have: ACGT, ACGU, every IUPAC nucleotide code, the twenty amino
 * acids, those with B, J, O, U, X, Z and `*`, or letters of your own.
 */
export type Alphabet = "dna" | "rna" | "iupac" | "protein" | "iupac-protein" | { letters: string };

/** Options for {@linkcode indexOfInvalid}. */
export interface AlphabetOptions {
  /** Allows each letter in either case. The named alphabets are otherwise upper case alone. */
  ignoreCase?: boolean;
  /** Allows `-` and `.` too. */
  gaps?: boolean;
}

const LETTERS = {
  "dna": "ACGT",
  "rna": "ACGU",
  "iupac": "ACGTURYSWKMBDHVN",
  "protein": "ACDEFGHIKLMNPQRSTVWY",
  "iupac-protein": "ACDEFGHIKLMNPQRSTVWYBJOUXZ*",
} as const;

/**
 * Returns the 0-based index of the first character that is not in an alphabet, or -1 if all are.
 *
 * @example Usage
 * ```ts
 * import { indexOfInvalid } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(indexOfInvalid("ACGTNW", "dna"), 4);
 * assert.equal(indexOfInvalid("ACGTNW", "iupac"), -1);
 * assert.equal(indexOfInvalid("ACgn", { letters: "ACGTN" }, { ignoreCase: true }), -1);
 * ```
 */
export function indexOfInvalid(
  sequence: Sequence,
  alphabet: Alphabet,
  options: AlphabetOptions = {},
): number {
  let letters = lettersOf(alphabet) + (checkOptions(options).gaps ? GAPS : "");
  if (options.ignoreCase) letters = letters.toUpperCase() + letters.toLowerCase();
  const allowed = new Uint8Array(128);
  for (let i = 0; i < letters.length; i++) allowed[letters.charCodeAt(i)] = 1;
  if (typeof sequence !== "string") return bytesOf(sequence).findIndex((byte) => !allowed[byte]);
  for (let i = 0; i < sequence.length; i++) if (!allowed[sequence.charCodeAt(i)]) return i;
  return -1;
}

function lettersOf(alphabet: Alphabet): string {
  if (typeof alphabet !== "object") {
    const names = Object.keys(LETTERS) as (keyof typeof LETTERS)[];
    return LETTERS[checkChoice("alphabet", alphabet, names)];
  }
  const letters = alphabet?.letters;
  if (typeof letters === "string" && /^[ -~]+$/.test(letters)) return letters;
  throw new TypeError(`Cannot use letters: got ${JSON.stringify(letters)}, expected ASCII text`);
}
