import { bytesOf, like, type Sequence, type SequenceOf } from "./sequence.ts";

/** Options for {@linkcode complement} and {@linkcode reverseComplement}. */
export interface ComplementOptions {
  /** Whether A pairs with U rather than T. By default it does if the sequence has U and no T. */
  rna?: boolean;
  /** Pairs to add or change, such as `{ C: "Z" }`. A letter stands for both its cases. */
  map?: Readonly<Record<string, string>>;
}

/** Each IUPAC code, and X for a masked base, above its complement. */
export const BASES = "ACGTURYSWKMBDHVNX";
export const PAIRS = "TGCAAYRSWMKVHDBNX";

/**
 * Returns the complement of DNA or RNA. IUPAC codes are understood, case is kept, and gaps stay.
 * Any other letter or digit is a `RangeError`, since the sequence is then not DNA or RNA.
 *
 * @example Usage
 * ```ts
 * import { complement } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(complement("ACgt-R"), "TGca-Y");
 * assert.equal(complement("ACGU"), "UGCA");
 * ```
 */
export function complement<S extends Sequence>(
  sequence: S,
  options: ComplementOptions = {},
): SequenceOf<S> {
  return like(sequence, complemented(bytesOf(sequence), options));
}

/**
 * Returns the other strand, read 5' to 3'. The rules are those of {@linkcode complement}.
 *
 * @example Usage
 * ```ts
 * import { reverseComplement } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(reverseComplement("GATTaca"), "tgtAATC");
 * assert.equal(reverseComplement("TC", { map: { C: "Z", T: "Y" } }), "ZY");
 * ```
 */
export function reverseComplement<S extends Sequence>(
  sequence: S,
  options: ComplementOptions = {},
): SequenceOf<S> {
  return like(sequence, complemented(bytesOf(sequence), options).reverse());
}

/** Whether bases have U and no T. */
export function isRna(bases: Uint8Array): boolean {
  const has = (byte: number): boolean => bases.includes(byte) || bases.includes(byte + 32);
  return has(0x55) && !has(0x54);
}

const usualTables: Uint8Array[] = [];

function complemented(bases: Uint8Array, options: ComplementOptions): Uint8Array {
  const rna = options.rna ?? isRna(bases);
  const table = options.map ? tableOf(rna, options.map) : usualTables[+rna] ??= tableOf(rna, {});
  const out = new Uint8Array(bases.length);
  for (let i = 0; i < bases.length; i++) {
    if ((out[i] = table[bases[i]!]!)) continue;
    const letter = String.fromCharCode(bases[i]!);
    throw new RangeError(`Cannot complement "${letter}" at index ${i}: expected DNA or RNA`);
  }
  return out;
}

/** Maps each byte to its complement, or to 0 if it has none. */
function tableOf(rna: boolean, map: Readonly<Record<string, string>>): Uint8Array {
  const table = new Uint8Array(128);
  const set = (from: string, to: string): void => {
    if (!/^[!-~]$/.test(from) || !/^[!-~]$/.test(to)) {
      throw new TypeError(`Cannot map "${from}" to "${to}": expected single characters`);
    }
    table[from.toLowerCase().charCodeAt(0)] = to.toLowerCase().charCodeAt(0);
    table[from.toUpperCase().charCodeAt(0)] = to.toUpperCase().charCodeAt(0);
  };
  for (const symbol of "-.*=?_~") set(symbol, symbol);
  [...BASES].forEach((base, i) => set(base, rna && i === 0 ? "U" : PAIRS[i]!));
  for (const from in map) set(from, map[from]!);
  for (const from in map) table[from.charCodeAt(0)] = map[from]!.charCodeAt(0);
  return table;
}
