import { checkChoice, checkInteger, checkOptions } from "../internal/errors.ts";
import { isRna, reverseComplement } from "./complement.ts";
import { bytesOf, copyOf, like, type Sequence, type SequenceOf } from "./sequence.ts";
import {
  checkFrames,
  type CodonOptions,
  type Frame,
  FRAMES_INSTEAD,
  SIX_FRAMES,
  Translator,
} from "./translator.ts";

/** Options for {@linkcode translate}. */
export interface TranslateOptions extends CodonOptions {
  /** The reading frame. Default: 1. */
  frame?: Frame;
  /** Instead of `frame`, as in GFF: `"-"` translates the reverse complement. */
  strand?: "+" | "-";
  /** Instead of `frame`, as in GFF: how many bases of that strand come before the first codon. */
  phase?: 0 | 1 | 2;
}

/** Options for {@linkcode translateFrames}. */
export interface TranslateFramesOptions extends CodonOptions {
  /** The frames, in the order wanted. Default: 1, 2, 3, -1, -2, -3. */
  frames?: readonly Frame[];
}

/** One frame of a sequence. */
export interface Translation<S extends Sequence = string> {
  /** The frame that was read. */
  frame: Frame;
  /** Its amino acids. */
  protein: S;
  /** The zero to two bases after the frame's last whole codon, as its strand has them. */
  leftover: S;
}

/**
 * Returns the protein that DNA or RNA codes for, in upper case. An ambiguous codon gives the amino
 * acid that all its readings share, or B, Z or J for either of two, or else X. Three gaps give a
 * gap. Bases after the last whole codon are left out: {@linkcode translateFrames} reports them and
 * `cds` refuses them. A letter that is no base is a `RangeError`.
 *
 * @example Usage
 * ```ts
 * import { translate } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(translate("ATGAAGTTTGCCTAG"), "MKFA*");
 * assert.equal(translate("ATGAAGTTTGCCTAG", { frame: -1 }), "LGKLH");
 * assert.equal(translate("GTGGCNTAA", { table: 11, cds: true }), "MA");
 * ```
 */
export function translate<S extends Sequence>(
  sequence: S,
  options: TranslateOptions = {},
): SequenceOf<S> {
  if (checkOptions(options).frame === undefined) checkOptions(options, { frames: "`frame`" });
  return proteinOf(sequence, frameOf(options), new Translator(options));
}

/**
 * Translates all six frames, or some, by the rules of {@linkcode translate}, and tells which bases
 * each leaves over.
 *
 * @example Usage
 * ```ts
 * import { translateFrames } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(translateFrames("ATGAAGT").length, 6);
 * assert.deepEqual(translateFrames("ATGAAGT", { frames: [1, -3] }), [
 *   { frame: 1, protein: "MK", leftover: "T" },
 *   { frame: -3, protein: "F", leftover: "AT" },
 * ]);
 * ```
 */
export function translateFrames<S extends Sequence>(
  sequence: S,
  options: TranslateFramesOptions = {},
): Translation<SequenceOf<S>>[] {
  const translator = new Translator(checkOptions(options, FRAMES_INSTEAD));
  const bases = bytesOf(sequence);
  return checkFrames(options.frames ?? SIX_FRAMES).map((frame) => {
    const protein = proteinOf(sequence, frame, translator);
    const count = Math.max(bases.length - Math.abs(frame) + 1, 0) % 3;
    const leftover = frame > 0
      ? copyOf(bases.subarray(bases.length - count))
      : reverseComplement(bases.subarray(0, count), { rna: isRna(bases) });
    return { frame, protein, leftover: like(sequence, leftover) };
  });
}

function proteinOf<S extends Sequence>(
  sequence: S,
  frame: Frame,
  translator: Translator,
): SequenceOf<S> {
  const bytes = copyOf(sequence);
  const end = translator.rewrite(bytes, 0, bytes.length, frame);
  if (typeof end !== "number") throw new RangeError(`Cannot translate: ${end.reason}`);
  return like(sequence, bytes.slice(0, end));
}

function frameOf({ frame, strand, phase }: TranslateOptions): Frame {
  if (frame === undefined) {
    const sign = checkChoice("strand", strand ?? "+", ["+", "-"]) === "+" ? 1 : -1;
    return sign * (checkInteger("phase", phase ?? 0, 0, 2) + 1) as Frame;
  }
  if (strand !== undefined || phase !== undefined) {
    throw new TypeError("Cannot use frame: `strand` and `phase` say the same, expected one way");
  }
  if (SIX_FRAMES.includes(frame)) return frame;
  throw new RangeError(`Cannot use frame: got ${frame}, expected 1, 2, 3, -1, -2 or -3`);
}
