/** Between quality characters, scores and error probabilities. */

import { checkNumber } from "../internal/errors.ts";
import { decodeText, encodeText } from "../internal/text.ts";
import {
  encodingOf,
  errorOf,
  likelyEncoding,
  LOWEST_BYTE,
  outsideEncoding,
  phredOf,
  type QualityEncoding,
  type QualityOptions,
} from "./encoding.ts";

/** A read's quality characters, as a string or as the bytes that a batch gives. */
export type Quality = string | Uint8Array;

/** The byte that stands for a score of 0. */
export const ZERO_BYTE = { phred33: 33, phred64: 64, solexa: 64 } as const;

export const HIGHEST_BYTE = 126;

/** Returns the bytes of a quality, having checked that the encoding has them all. */
export function qualityBytes(quality: Quality, encoding: QualityEncoding): Uint8Array {
  if (typeof quality !== "string" && !(quality instanceof Uint8Array)) {
    throw new TypeError(`Cannot use ${typeof quality} as a quality: expected a string or bytes`);
  }
  const bytes = typeof quality === "string" ? encodeText(quality) : quality;
  const lowest = LOWEST_BYTE[encoding];
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i]! >= lowest && bytes[i]! <= HIGHEST_BYTE) continue;
    const found = typeof quality === "string" ? quality.charCodeAt(i) : bytes[i]!;
    throw new RangeError(`Cannot read position ${i + 1}: ${outsideEncoding(found, encoding)}`);
  }
  return bytes;
}

/** Returns the byte nearest to a Phred score. It is above 126 if the encoding ends too soon. */
export function byteOfPhred(phred: number, encoding: QualityEncoding): number {
  const score = encoding === "solexa" ? 10 * Math.log10(10 ** (phred / 10) - 1) : phred;
  return Math.max(Math.round(score) + ZERO_BYTE[encoding], LOWEST_BYTE[encoding]);
}

/**
 * Returns the score of each base, on the encoding's own scale: Phred, or for Solexa its log-odds
 * from -5. A character that the encoding lacks is a `RangeError`.
 *
 * @example Usage
 * ```ts
 * import { qualityToScores } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(qualityToScores("!5I~"), [0, 20, 40, 93]);
 * assert.deepEqual(qualityToScores(";@h", { encoding: "solexa" }), [-5, 0, 40]);
 * ```
 */
export function qualityToScores(quality: Quality, options: QualityOptions = {}): number[] {
  const encoding = encodingOf(options);
  const bytes = qualityBytes(quality, encoding);
  const zero = ZERO_BYTE[encoding];
  const scores: number[] = [];
  for (let i = 0; i < bytes.length; i++) scores.push(bytes[i]! - zero);
  return scores;
}

/**
 * Returns the characters for some scores, which are on the encoding's own scale and are rounded.
 * A score that the encoding lacks is a `RangeError`.
 *
 * @example Usage
 * ```ts
 * import { scoresToQuality } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.equal(scoresToQuality([0, 20, 40]), "!5I");
 * assert.equal(scoresToQuality([0, 20, 40], { encoding: "phred64" }), "@Th");
 * ```
 */
export function scoresToQuality(scores: Iterable<number>, options: QualityOptions = {}): string {
  const encoding = encodingOf(options);
  const zero = ZERO_BYTE[encoding];
  const [least, most] = [LOWEST_BYTE[encoding] - zero, HIGHEST_BYTE - zero];
  const what = `a ${encoding} score`;
  return decodeText(
    Uint8Array.from(scores, (score) => Math.round(checkNumber(what, score, least, most)) + zero),
  );
}

/**
 * Returns the chance that each base is wrong.
 *
 * @example Usage
 * ```ts
 * import { qualityToErrors } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(qualityToErrors("!+5"), [1, 0.1, 0.01]);
 * ```
 */
export function qualityToErrors(quality: Quality, options: QualityOptions = {}): number[] {
  const encoding = encodingOf(options);
  return Array.from(qualityBytes(quality, encoding), (byte) => errorOf(phredOf(byte, encoding)));
}

/**
 * Returns the nearest character for each chance of error, from 0 to 1. A chance beyond an end of
 * the encoding, such as 0, gets the character at that end.
 *
 * @example Usage
 * ```ts
 * import { errorsToQuality } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.equal(errorsToQuality([1, 0.1, 0.01, 0]), "!+5~");
 * ```
 */
export function errorsToQuality(errors: Iterable<number>, options: QualityOptions = {}): string {
  const encoding = encodingOf(options);
  return decodeText(Uint8Array.from(errors, (error) => {
    const phred = -10 * Math.log10(checkNumber("an error probability", error, 0, 1));
    return Math.min(byteOfPhred(phred, encoding), HIGHEST_BYTE);
  }));
}

/**
 * Returns the encoding that some qualities or reads suggest. Good modern reads use the same
 * characters as old ones, so the answer is often `"ambiguous"`, and is advice at best. For a file,
 * `summarize` gives the same answer as `likelyEncoding`.
 *
 * @example Usage
 * ```ts
 * import { detectEncoding } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.equal(detectEncoding("II5#"), "phred33");
 * assert.equal(detectEncoding(["hhgf", "ffBB"]), "phred64");
 * assert.equal(detectEncoding("IIII"), "ambiguous");
 * ```
 */
export function detectEncoding(
  qualities: Quality | Iterable<Quality | { quality: string }>,
): QualityEncoding | "ambiguous" {
  const isOne = (item: unknown): item is Quality =>
    typeof item === "string" || item instanceof Uint8Array;
  const counts = new Float64Array(128);
  for (const item of isOne(qualities) ? [qualities] : qualities) {
    for (const byte of qualityBytes(isOne(item) ? item : item?.quality, "phred33")) counts[byte]!++;
  }
  return likelyEncoding(counts);
}
