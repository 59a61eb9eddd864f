import {
  encodingOf,
  errorOf,
  phredOf,
  type QualityEncoding,
  type QualityOptions,
} from "./encoding.ts";
import { HIGHEST_BYTE, type Quality, qualityBytes } from "./scores.ts";

/** Figures of one read's Phred scores, to which Solexa scores are converted. All are 0 for none. */
export interface QualityStats {
  /** The least score. */
  min: number;
  /** The greatest score. */
  max: number;
  /** The plain mean of the scores. */
  mean: number;
  /** The middle score, or the mean of the two in the middle. */
  median: number;
  /** The sample variance, which divides by one less than the length. It is 0 for one base. */
  variance: number;
  /** The sum of the error probabilities. */
  expectedErrors: number;
  /** The mean error probability as a Phred score: what `filter` and `summarize` go by. */
  meanQuality: number;
}

/** By byte. */
const scales: { [E in QualityEncoding]?: { phreds: Float64Array; errors: Float64Array } } = {};

/** By byte, and all 0 between calls. Counting spares sorting for the median. */
const counts = /* @__PURE__ */ new Uint32Array(HIGHEST_BYTE + 1);

function scaleOf(encoding: QualityEncoding): { phreds: Float64Array; errors: Float64Array } {
  const phreds = Float64Array.from(counts, (_, byte) => phredOf(byte, encoding));
  return { phreds, errors: phreds.map(errorOf) };
}

/** Rounded to ten places, so that a read of nothing but 30s has 30 and not a hair less. */
export function meanQualityOf(expectedErrors: number, length: number): number {
  return length && Math.round(1e11 * Math.log10(length / expectedErrors)) / 1e10;
}

/** The figures of the bytes from `start` up to `end`, which must all be in the encoding. */
export function statsOfBytes(
  bytes: Uint8Array,
  start: number,
  end: number,
  encoding: QualityEncoding,
): QualityStats {
  const { phreds, errors } = scales[encoding] ??= scaleOf(encoding);
  const length = end - start;
  for (let at = start; at < end; at++) counts[bytes[at]!]!++;
  let [min, max, mean, median, squares, expectedErrors, seen] = [0, 0, 0, 0, 0, 0, 0];
  const [lower, upper] = [(length - 1) >> 1, length >> 1];
  let last = 32;
  while (seen < length) {
    const count = counts[++last]!;
    if (count === 0) continue;
    max = phreds[last]!;
    if (seen === 0) min = max;
    if (seen <= lower && lower < seen + count) median += max / 2;
    if (seen <= upper && upper < seen + count) median += max / 2;
    seen += count;
    mean += count * max;
    expectedErrors += count * errors[last]!;
  }
  mean /= length || 1;
  for (let byte = 33; byte <= last; byte++) {
    if (counts[byte]! > 0) squares += counts[byte]! * (phreds[byte]! - mean) ** 2;
    counts[byte] = 0;
  }
  const variance = length > 1 ? squares / (length - 1) : 0;
  const meanQuality = meanQualityOf(expectedErrors, length);
  return { min, max, mean, median, variance, expectedErrors, meanQuality };
}

/**
 * Returns the figures of one read's quality. A character that the encoding lacks is a `RangeError`.
 *
 * @example Usage
 * ```ts
 * import { qualityStats } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const { min, max, mean, median } = qualityStats("+5?I");
 * assert.deepEqual([min, max, mean, median], [10, 40, 25, 25]);
 * ```
 */
export function qualityStats(quality: Quality, options: QualityOptions = {}): QualityStats {
  const encoding = encodingOf(options);
  const bytes = qualityBytes(quality, encoding);
  return statsOfBytes(bytes, 0, bytes.length, encoding);
}
