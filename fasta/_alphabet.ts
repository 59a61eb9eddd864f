import { isDigit } from "../internal/ascii.ts";
import { typeOfCounts } from "../sequence/guess_type.ts";
import { GAPS } from "../sequence/sequence.ts";
import type { FastaValidationReport, ValidateFastaOptions } from "./validate.ts";

type Name = NonNullable<FastaValidationReport["alphabet"]>;

const BASES = "ACGTN";
const IUPAC = "URYSWKMBDHV";
const COLORS = "0123.";
/** With B, J, X and Z for doubt, and O and U for the two rare amino acids, all letters are used. */
const RESIDUES = "ABCDEFGHIJKLMNOPQRSTUVWXYZ*";

/** The symbols that a guess goes by. */
export const SAMPLE_SIZE = 1000;

/** The symbols that a file's sequences may have, in either case. */
export class Alphabet {
  readonly name: Name;
  /** 1 for each byte that is allowed anywhere. */
  readonly allowed: Uint8Array = new Uint8Array(256);
  #symbols: string;
  #isGuess: boolean;

  constructor(name: Name, { alphabet = "auto", letters = "", iupac }: ValidateFastaOptions) {
    this.name = name;
    this.#isGuess = alphabet === "auto" && name !== "letters";
    // Reference genomes have a few ambiguity codes, so only an alphabet that was asked for is strict.
    const bases = iupac ?? this.#isGuess ? BASES + IUPAC : BASES;
    const all = { base: bases, color: COLORS, both: bases + COLORS, protein: RESIDUES, letters };
    this.#symbols = all[name];
    for (const symbol of this.#symbols.toUpperCase() + this.#symbols.toLowerCase()) {
      this.allowed[symbol.charCodeAt(0)] = 1;
    }
  }

  /** Says what is wrong with a symbol that is not `allowed`, at a 0-based place in its sequence. */
  judge(byte: number, at: number): "gap" | "digits" | "invalid-base" | undefined {
    const symbol = String.fromCharCode(byte);
    if (this.name === "color" && at === 0 && BASES.includes(symbol.toUpperCase())) return;
    if (this.name === "letters" || this.name === "color") return "invalid-base";
    return GAPS.includes(symbol) ? "gap" : isDigit(byte) ? "digits" : "invalid-base";
  }

  /** Says what should have stood in a foreign byte's place. */
  expected(byte: number): string {
    const symbol = String.fromCharCode(byte).toUpperCase();
    const expected = `expected ${
      this.name === "protein" ? "a letter or *" : `one of ${this.#symbols}`
    }`;
    if (/^b/.test(this.name) && IUPAC.includes(symbol)) {
      return `${expected}. The \`iupac\` option allows it`;
    }
    const isProtein = this.#isGuess && RESIDUES.includes(symbol);
    return isProtein ? `${expected}. The \`alphabet\` option overrides the guess` : expected;
  }
}

/** Goes by most of a file's first symbols, so that a few bad ones do not condemn all the others. */
export function guessAlphabet(sample: readonly number[]): Name {
  const text = String.fromCharCode(...sample).toUpperCase();
  // The primer tells colours from the scores of a .qual file.
  const colors = text.replace(/[^0-3.]/g, "").length;
  if (/^[ACGT][0-3]/.test(text) && colors > text.length / 2) return "color";
  const counts: Record<string, number> = {};
  for (const letter of text.replace(/[^A-Z]/g, "")) counts[letter] = (counts[letter] ?? 0) + 1;
  return typeOfCounts(counts) === "protein" ? "protein" : "base";
}
