import { describeByte } from "../internal/errors.ts";
import { codesOf, codonAt, CodonTable } from "./_codon_table.ts";
import type { CustomCode } from "./genetic_code.ts";
import { checkLetter } from "./sequence.ts";

/** Where reading starts: at the first, second or third base, of the other strand if negative. */
export type Frame = 1 | 2 | 3 | -1 | -2 | -3;

export const SIX_FRAMES: readonly Frame[] = [1, 2, 3, -1, -2, -3];

/** The options of `translate` that whatever takes several frames does not have. */
export const FRAMES_INSTEAD = { frame: "`frames`", strand: "`frames`", phase: "`frames`" };

/** Options for everything that translates. */
export interface CodonOptions {
  /** The number of one of NCBI's genetic codes, or a code of your own. Default: 1. */
  table?: number | CustomCode;
  /** The letter for a codon whose amino acid cannot be told. Default: `"X"`. */
  unknown?: string;
  /** The letter for a stop codon. Default: `"*"`. */
  stop?: string;
  /** Translates the first codon as M if it is one of the table's start codons. */
  startAsM?: boolean;
  /** Ends the protein before the first stop codon. */
  toStop?: boolean;
  /** Drops stops and unknowns from the end of the protein. */
  trim?: boolean;
  /**
   * Demands a complete coding sequence: a start codon, whole codons, and a stop at the end and
   * nowhere else. The start becomes M and the stop is dropped.
   */
  cds?: boolean;
}

/** Why bases cannot be translated. Callers put it in the words of their own errors. */
export interface Fault {
  code: "not-nucleotides" | "not-cds";
  reason: string;
}

export function checkFrames(frames: readonly Frame[]): readonly Frame[] {
  const isList = Array.isArray(frames) && frames.length > 0;
  const isRight = (frame: Frame, i: number): boolean =>
    SIX_FRAMES.includes(frame) && frames.indexOf(frame) === i;
  if (isList && frames.every(isRight)) return frames;
  throw new RangeError(
    `Cannot use frames: got ${
      JSON.stringify(frames)
    }, expected some of 1, 2, 3, -1, -2 and -3, once each`,
  );
}

const M = 0x4d;
const STAR = 0x2a;

/** The tables last used, so that a call on a short sequence does not pay for building one. */
let recent: Map<string, CodonTable> | undefined;

function tableOf(table: number | CustomCode, unknown: string, stop: string): CodonTable {
  if (typeof table !== "number") return new CodonTable(table, unknown, stop);
  if (!recent || recent.size > 64) recent = new Map();
  const key = table + unknown + stop;
  if (!recent.has(key)) recent.set(key, new CodonTable(table, unknown, stop));
  return recent.get(key)!;
}

/**
 * A quicker way through codons of A, C, G, T and U. It translates as many as it likes from `at` on,
 * writes their residues from `to` on, and returns where it stopped.
 */
export type Shortcut = (
  bytes: Uint8Array,
  at: number,
  end: number,
  to: number,
  isMinus: boolean,
) => number;

/** After a shortcut stops, this many bases go the plain way before it is tried again. */
const DETOUR = 192;

/** Translates in place: a protein is shorter than its bases, so it is written over them. */
export class Translator {
  /** Whether each residue depends on its own codon alone, so that a sequence may come in parts. */
  readonly isLocal: boolean;
  shortcut: Shortcut | undefined;
  #options: CodonOptions;
  #table: CodonTable;
  #trimmed: number[];

  constructor(options: CodonOptions) {
    const { table = 1, unknown = "X", stop = "*", startAsM, toStop, trim, cds } = options;
    if (checkLetter("unknown", unknown) === "*") {
      throw new TypeError('Cannot use unknown: got "*", which stands for a stop');
    }
    checkLetter("stop", stop);
    // Where stops are looked for none is left in the protein, so they need no letter of their own.
    const stopLetter = toStop || cds ? "*" : stop;
    this.#table = tableOf(table, unknown, stopLetter);
    if (toStop && !cds && this.#table.hasTwofoldStops) {
      throw new RangeError("Cannot use toStop: this table's stop codons are amino acids too");
    }
    this.#options = { startAsM, toStop, trim, cds };
    this.#trimmed = [unknown.charCodeAt(0), stopLetter.charCodeAt(0)];
    this.isLocal = !(startAsM || toStop || trim || cds);
  }

  /** Returns the residues of the 64 codons from AAA, AAC, AAG and AAT to TTT, as a strand reads them. */
  plainResidues(isMinus: boolean): Uint8Array {
    const codeOf = (base: number): number => 1 << (isMinus ? 3 - (base & 3) : base & 3);
    return new Uint8Array(64).map((_, i) =>
      this.#table.learn(codeOf(i >> 4) << 10 | codeOf(i >> 2) << 5 | codeOf(i))
    );
  }

  /**
   * Turns the bases from `start` to `end` into a protein from `start` on, and returns its end.
   * `before` bases of the sequence came earlier, which only a fault's position shows.
   */
  rewrite(bytes: Uint8Array, start: number, end: number, frame: Frame, before = 0): number | Fault {
    const { startAsM, toStop, trim, cds } = this.#options;
    const table = this.#table;
    const { shortcut } = this;
    const codes = codesOf(frame < 0);
    if (frame < 0) bytes.subarray(start, end).reverse();
    const first = Math.min(start + Math.abs(frame) - 1, end);
    const last = end - (end - first) % 3;
    const starts = (startAsM || cds) && last > first && table.isStart(codonAt(bytes, first, codes));
    const stops = cds && last > first && table.isStop(codonAt(bytes, last - 3, codes));

    let at = start;
    while (at < first && codes[bytes[at]!]) at++;
    for (let goal = first; at === goal && at < last;) {
      if (shortcut) at = shortcut(bytes, at, last, start + (at - first) / 3, frame < 0);
      goal = shortcut ? Math.min(at + DETOUR, last) : last;
      at = translateCodons(bytes, at, goal, start + (at - first) / 3, codes, table);
    }
    while (at < end && codes[bytes[at]!]) at++;
    if (at < end) {
      const position = before + (frame < 0 ? end - at : at - start + 1);
      const reason = `base ${position} is ${describeByte(bytes[at]!)}, expected DNA or RNA`;
      return { code: "not-nucleotides", reason };
    }

    let to = start + (last - first) / 3;
    if (starts) bytes[start] = M;
    if (cds) {
      if (!starts) return notCds("it does not begin with a start codon");
      if (last < end) return notCds(`it has ${end - first} bases, not a multiple of three`);
      if (!stops) return notCds("it does not end with a stop codon");
      to--;
    }
    const stop = toStop || cds ? bytes.subarray(start, to).indexOf(STAR) : -1;
    if (stop >= 0 && cds) return notCds(`codon ${stop + 1} is a stop`);
    if (stop >= 0) to = start + stop;
    while (trim && to > start && this.#trimmed.includes(bytes[to - 1]!)) to--;
    return to;
  }
}

function notCds(why: string): Fault {
  return { code: "not-cds", reason: `${why}, expected a complete coding sequence` };
}

/** The hot loop. Returns `end`, or the place of the first codon with a letter that is no base. */
function translateCodons(
  bytes: Uint8Array,
  at: number,
  end: number,
  to: number,
  codes: Uint8Array,
  table: CodonTable,
): number {
  const { residues } = table;
  for (; at < end; at += 3) {
    const codon = codonAt(bytes, at, codes);
    const residue = residues[codon]! || table.learn(codon);
    if (residue === 0) break;
    bytes[to++] = residue;
  }
  return at;
}
