import { type CustomCode, geneticCode } from "./genetic_code.ts";
import { basesOfCode } from "./motif.ts";
import { checkLetter, GAPS } from "./sequence.ts";

// A letter's code has five bits: 1 to 15 for the bases it may be, these two, or 0 for no base.
const GAP = 16;
const SYMBOL = 17;

let letterCodes: [plus: Uint8Array, minus: Uint8Array] | undefined;

/** Maps each byte to its code, or for the minus strand to the code of its complement. */
export function codesOf(isMinus: boolean): Uint8Array {
  if (!letterCodes) {
    const plus = new Uint8Array(256).map((_, byte) => {
      const letter = String.fromCharCode(byte);
      if (GAPS.includes(letter)) return GAP;
      if ("*=_~".includes(letter)) return SYMBOL;
      return "Xx?".includes(letter) ? 15 : byte < 128 ? basesOfCode(letter) : 0;
    });
    // With the bits in the order A, C, G, T, reversing them gives the complement.
    const turned = (code: number): number =>
      code >> 3 | code >> 1 & 2 | code << 1 & 4 | code << 3 & 8;
    letterCodes = [plus, plus.map((code) => code < GAP ? turned(code) : code)];
  }
  return letterCodes[+isMinus]!;
}

/** Packs the codes of three letters into the 15 bits that stand for a codon. */
export function codonAt(bytes: Uint8Array, at: number, codes: Uint8Array): number {
  return codes[bytes[at]!]! << 10 | codes[bytes[at + 1]!]! << 5 | codes[bytes[at + 2]!]!;
}

/** Returns each codon of A, C, G and T that a codon may be: none if it has a gap or a symbol. */
function readingsOf(codon: number): string[] {
  const basesAt = (shift: number): string[] => {
    const code = codon >> shift & 31;
    return [..."ACGT"].filter((_, bit) => code < GAP && code >> bit & 1);
  };
  return basesAt(10).flatMap((a) => basesAt(5).flatMap((b) => basesAt(0).map((c) => a + b + c)));
}

/** IUPAC's letters for "either of these amino acids". */
const EITHER: Readonly<Record<string, string>> = { DN: "B", EQ: "Z", IL: "J" };

interface Roles {
  isStart: boolean;
  isStop: boolean;
}

/** A genetic code extended to every codon of IUPAC letters, each worked out when first met. */
export class CodonTable {
  /** By codon: its residue, or 0 if {@linkcode learn} has not been asked yet. */
  readonly residues = new Uint8Array(1 << 15);
  /** Whether a stop codon is an amino acid in some places. A custom code's `codons` have the say. */
  readonly hasTwofoldStops: boolean;
  #meanings = new Map<string, string>();
  #roles = new Map<number, Roles>();
  #starts: string[];
  #stops: string[];
  #unknown: string;
  #stop: string;

  constructor(table: number | CustomCode, unknown: string, stop: string) {
    const code = typeof table === "object" ? table : geneticCode(table);
    if (!code?.codons || typeof code.codons !== "object") {
      throw new TypeError("Cannot use table: it has no `codons`, expected a number or { codons }");
    }
    for (const [codon, residue] of Object.entries(code.codons)) {
      this.#meanings.set(checkCodon(codon), checkLetter(`codon ${codon}`, residue));
    }
    this.#starts = (code.starts ?? ["ATG"]).map(checkCodon);
    this.#stops = (code.stops ?? []).map(checkCodon);
    this.hasTwofoldStops = code !== table &&
      this.#stops.some((codon) => code.codons[codon] !== "*");
    for (const codon of this.#stops) this.#meanings.set(codon, this.#meanings.get(codon) ?? "*");
    this.#unknown = unknown;
    this.#stop = stop;
  }

  /** Returns a codon's residue, or 0 if one of its letters is no base. */
  learn(codon: number): number {
    if (!(codon >> 10 && codon >> 5 & 31 && codon & 31)) return 0;
    const meanings = [...new Set(readingsOf(codon).map((one) => this.#meanings.get(one)))];
    const agreed = meanings.length === 1 ? meanings[0] : EITHER[meanings.sort().join("")];
    const isGap = codon === (GAP << 10 | GAP << 5 | GAP);
    const isKnown = agreed !== undefined && !meanings.includes(undefined);
    const letter = isGap ? "-" : !isKnown ? this.#unknown : agreed === "*" ? this.#stop : agreed;
    return this.residues[codon] = letter.charCodeAt(0);
  }

  /** Whether a codon is a start however its ambiguous letters are read. */
  isStart(codon: number): boolean {
    return this.#rolesOf(codon).isStart;
  }

  /** Whether a codon can end a protein however its ambiguous letters are read. */
  isStop(codon: number): boolean {
    return this.#rolesOf(codon).isStop;
  }

  #rolesOf(codon: number): Roles {
    if (!this.#roles.has(codon)) {
      const readings = readingsOf(codon);
      const always = (test: (one: string) => boolean): boolean =>
        readings.length > 0 && readings.every(test);
      this.#roles.set(codon, {
        isStart: always((one) => this.#starts.includes(one)),
        isStop: always((one) => this.#meanings.get(one) === "*" || this.#stops.includes(one)),
      });
    }
    return this.#roles.get(codon)!;
  }
}

function checkCodon(codon: string): string {
  if (/^[ACGTU]{3}$/i.test(codon)) return codon.toUpperCase().replaceAll("U", "T");
  throw new TypeError(
    `Cannot use table: it has the codon ${
      JSON.stringify(codon)
    }, expected three of A, C, G, T or U`,
  );
}
