import { isDigit, isLetter } from "../internal/ascii.ts";
import { kernelsOf } from "../internal/kernels.ts";
import type { Slabs } from "../internal/slabs.ts";
import { findForeignBase } from "../internal/twins/hash.ts";
import type { Batch } from "../io/batch.ts";
import type { ValidateFastqOptions } from "./validate.ts";

const kernels = /* @__PURE__ */ kernelsOf({ findForeignBase });

export type Alphabet = "base" | "color" | "both";

export const BASES = "ACGTN";
export const COLORS = "0123.";
const IUPAC = "URYSWKMBDHV";

/** Returns symbols, in either case, as the set that `findForeignBase` takes. */
function toSet(symbols: string, set: Uint8Array = new Uint8Array(16)): Uint8Array {
  set.fill(0);
  for (const symbol of symbols + symbols.toLowerCase()) {
    set[symbol.charCodeAt(0) & 15]! |= 1 << (symbol.charCodeAt(0) >> 4);
  }
  return set;
}

function has(set: Uint8Array, byte: number): boolean {
  return (set[byte & 15]! >> (byte >> 4) & 1) === 1;
}

const [PRIMERS, COLOR_SET, IUPAC_SET] = [toSet(BASES), toSet(COLORS), toSet(IUPAC)];

/** Tells whether a sequence is a base and then colours. */
export function hasPrimer(sequence: Uint8Array): boolean {
  return sequence.length > 1 && has(PRIMERS, sequence[0]!) &&
    sequence.every((byte, at) => at === 0 || has(COLOR_SET, byte));
}

/** Finds the symbols of a file that are outside its alphabet. */
export class AlphabetCheck {
  /** Unknown until it is given, or there has been a read to go by. */
  alphabet: Alphabet | undefined;
  #iupac: boolean;
  #isGuess: boolean;
  #set: Uint8Array;

  constructor(slabs: Slabs, { alphabet = "auto", iupac = false }: ValidateFastqOptions) {
    this.#iupac = iupac;
    this.#isGuess = alphabet === "auto";
    this.#set = slabs.bytes(16);
    if (alphabet !== "auto") this.#choose(alphabet);
  }

  #choose(alphabet: Alphabet): void {
    const bases = this.#iupac ? BASES + IUPAC : BASES;
    toSet({ base: bases, color: COLORS, both: bases + COLORS }[alphabet], this.#set);
    this.alphabet = alphabet;
  }

  /** Calls `found` with the 0-based place of the first foreign symbol of each read that has one. */
  check(batch: Batch, found: (index: number, at: number) => void): void {
    const { bytes, offsets, length } = batch;
    let from = 0;
    for (; !this.alphabet && from < length; from++) {
      const guess = guessAlphabet(batch.sequence(from));
      if (!guess) continue;
      this.#choose(guess);
      break;
    }
    const set = this.#set;
    for (; (from = kernels.findForeignBase(bytes, offsets, from, length, set)) < length; from++) {
      const sequence = batch.sequence(from);
      let at = this.alphabet === "color" && has(PRIMERS, sequence[0]!) ? 1 : 0;
      while (at < sequence.length && has(set, sequence[at]!)) at++;
      if (at < sequence.length) found(from, at);
    }
  }

  /** Says what should have stood in a foreign byte's place. */
  expected(byte: number): string {
    const guessed = (other: Uint8Array): string =>
      this.#isGuess && has(other, byte) ? ". The `alphabet` option overrides the first read" : "";
    if (this.alphabet === "color") {
      return `expected one of ${COLORS} after the primer${guessed(PRIMERS)}`;
    }
    const symbols = BASES + (this.#iupac ? IUPAC : "") + (this.alphabet === "both" ? COLORS : "");
    const advice = has(IUPAC_SET, byte) ? ". The `iupac` option allows it" : guessed(COLOR_SET);
    return `expected one of ${symbols}${advice}`;
  }
}

/** Goes by most of a read, so that one bad symbol in it does not condemn all the other reads. */
function guessAlphabet(sequence: Uint8Array): Alphabet | undefined {
  if (sequence.length === 0) return;
  if (hasPrimer(sequence)) return "color";
  // Dots do not count: early Illumina software wrote them for N.
  const colors = sequence.filter(isDigit).length;
  return colors > sequence.subarray(1).filter(isLetter).length ? "color" : "base";
}
