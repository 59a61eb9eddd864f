/**
 * Pure functions on bases and residues, as strings or bytes.
 *
 * ```ts
 * import { gcContent, reverseComplement } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(reverseComplement("GATTACA"), "TGTAATC");
 * assert.equal(gcContent("GGCA"), 0.75);
 * ```
 *
 * @module
 */

export { type Alphabet, type AlphabetOptions, indexOfInvalid } from "./alphabet.ts";
export { complement, type ComplementOptions, reverseComplement } from "./complement.ts";
export { atContent, baseCounts, gcContent } from "./composition.ts";
export { type DistanceOptions, hammingDistance, levenshteinDistance } from "./distance.ts";
export { type CustomCode, type GeneticCode, geneticCode } from "./genetic_code.ts";
export { guessType, type SequenceType } from "./guess_type.ts";
export { hardMask, type HardMaskOptions, type SequenceSpan, softMask } from "./mask.ts";
export { findMotif, type MotifMatch, type MotifOptions } from "./motif.ts";
export {
  removeGaps,
  type RemoveGapsOptions,
  removeStops,
  type RemoveStopsOptions,
} from "./remove.ts";
export { longestHomopolymer, longestRepeat } from "./runs.ts";
export type { Sequence, SequenceOf } from "./sequence.ts";
export { backTranscribe, transcribe } from "./transcribe.ts";
export {
  translate,
  translateFrames,
  type TranslateFramesOptions,
  type TranslateOptions,
  type Translation,
} from "./translate.ts";
export type { CodonOptions, Frame } from "./translator.ts";
export {
  type KmerOptions,
  kmers,
  type SequenceWindow,
  steppedSlice,
  type SteppedSliceOptions,
  type WindowOptions,
  windows,
} from "./windows.ts";
export { wrapSequence } from "./wrap.ts";
