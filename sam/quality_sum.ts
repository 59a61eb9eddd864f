import { checkInteger, checkOptions } from "../internal/errors.ts";
import { scoresAt, tagsAt } from "./bam_layout.ts";
import type { SamRecord } from "./record.ts";

/** Options for {@linkcode sumBaseQualities}. */
export interface SumBaseQualitiesOptions {
  /** The least Phred score that counts. Default: 15, as in samtools' `ms` tag. */
  minBaseQuality?: number;
}

/**
 * Returns the sum of a read's good Phred scores, by which duplicate markers choose the copy to keep.
 * It is 0 for a read with no qualities.
 *
 * @example Usage
 * ```ts
 * import { SamRecord, sumBaseQualities } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const record = new SamRecord({ id: "r1", sequence: "ACG", quality: "I5+" });
 * assert.equal(sumBaseQualities(record), 40 + 20);
 * ```
 */
export function sumBaseQualities(record: SamRecord, options: SumBaseQualitiesOptions = {}): number {
  const least = checkInteger("minBaseQuality", checkOptions(options).minBaseQuality ?? 15);
  const { bytes } = record;
  const start = scoresAt(bytes, 0);
  if (bytes[start] === 0xff) return 0;
  let sum = 0;
  for (let at = start, end = tagsAt(bytes, 0); at < end; at++) {
    if (bytes[at]! >= least) sum += bytes[at]!;
  }
  return sum;
}
