import { checkOptions } from "../internal/errors.ts";
import { reverseComplement } from "./complement.ts";
import { bytesOf, type Sequence } from "./sequence.ts";

/** Options for {@linkcode findMotif}. */
export interface MotifOptions {
  /**
   * Takes each letter as itself and searches one strand, as for a protein. A motif with a letter
   * that is no IUPAC nucleotide code is always taken so.
   */
  literal?: boolean;
  /** Whether to search the other strand too. Default: true. */
  bothStrands?: boolean;
}

/** Where a motif was found. */
export interface MotifMatch {
  /** 0-based, on the sequence as given, whichever strand matched. */
  start: number;
  /** 0-based and exclusive. */
  end: number;
  /** `"-"` if it is the motif's reverse complement that stands there. */
  strand: "+" | "-";
}

/** A code's place in this string has one bit for each base it stands for: A 1, C 2, G 4, T 8. */
const CODES = "=ACMGRSVTWYHKDBN";

export function basesOfCode(letter: string): number {
  return Math.max(CODES.indexOf(letter.toUpperCase().replace("U", "T")), 0);
}

/** One strand of a motif: for each position, 128 flags for the bytes that match there. */
export interface MotifPattern {
  strand: "+" | "-";
  positions: Uint8Array[];
}

export function compileMotif(motif: string, options: MotifOptions): MotifPattern[] {
  if (typeof motif !== "string" || !/^[A-Za-z\d*.=?_~-]+$/.test(motif)) {
    throw new TypeError(`Cannot search for ${JSON.stringify(motif)}: expected bases or residues`);
  }
  const literal = options.literal || ![...motif].every(basesOfCode);
  const known = new Map<string, Uint8Array>();
  const flagsOf = (code: string): Uint8Array => {
    const flags = known.get(code) ?? new Uint8Array(128).map((_, byte) => {
      const letter = String.fromCharCode(byte).toUpperCase();
      const bases = basesOfCode(letter);
      return Number(literal ? letter === code : bases > 0 && (bases & ~basesOfCode(code)) === 0);
    });
    known.set(code, flags);
    return flags;
  };
  const pattern = (strand: "+" | "-", text: string): MotifPattern => ({
    strand,
    positions: [...text.toUpperCase()].map(flagsOf),
  });
  if (literal || options.bothStrands === false) return [pattern("+", motif)];
  return [pattern("+", motif), pattern("-", reverseComplement(motif))];
}

/**
 * Yields every match of a motif in order, overlapping ones too. Case is ignored, and U is T. An
 * IUPAC code matches what it is sure to cover: N in the motif matches anything, but N in the
 * sequence only N. A palindrome is found once on each strand.
 *
 * @example Usage
 * ```ts
 * import { findMotif } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([...findMotif("GAAcTTC", "GAR")], [
 *   { start: 0, end: 3, strand: "+" },
 *   { start: 4, end: 7, strand: "-" },
 * ]);
 * ```
 */
export function* findMotif(
  sequence: Sequence,
  motif: string,
  options: MotifOptions = {},
): Generator<MotifMatch, void, undefined> {
  const bases = bytesOf(sequence);
  const patterns = compileMotif(motif, checkOptions(options));
  for (let start = 0, end = motif.length; end <= bases.length; start++, end++) {
    for (const { strand, positions } of patterns) {
      let matched = 0;
      while (matched < motif.length && positions[matched]![bases[start + matched]!]) matched++;
      if (matched === motif.length) yield { start, end, strand };
    }
  }
}
