import { ParseError } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { BamBuilder } from "./bam_builder.ts";
import type { SamHeader } from "./header.ts";
import { samOperation, type SamRecords } from "./operation.ts";
import type { SamReader } from "./reader.ts";
import { checkClipping, softClip, type SoftClipOptions, STALE_TAGS } from "./soft_clip.ts";

/** Options for {@linkcode clipSam}. */
export interface ClipSamOptions extends SoftClipOptions {
  /** Default: `NM`, `MD` and `UQ`, and `MC` and `SA`, which tell of other clipped records. */
  staleTags?: readonly string[];
  /** Is told, once, if paired reads were clipped, which makes their mates' fields stale. */
  onWarning?: (warning: ParseError) => void;
}

const OPTIONS = [
  "by",
  "clippedQuality",
  "fivePrime",
  "left",
  "right",
  "staleTags",
  "threePrime",
] as const;

/**
 * Returns alignments with {@linkcode softClip} applied to each. A secondary or supplementary record
 * with no aligned base left is dropped. As reads move, a header's claim to coordinate order is
 * withdrawn, and pairs need {@linkcode fixMates} afterwards.
 *
 * @example Usage
 * ```ts
 * import { clipSam, readSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const [first] = await Array.fromAsync(clipSam(readSam("examples/aligned.bam"), { fivePrime: 5 }));
 * assert.equal(String(first?.cigar), "5S95M");
 * ```
 */
export function clipSam(records: SamRecords, options: ClipSamOptions): SamReader {
  checkClipping(options);
  checkKnownOptions(options, OPTIONS);
  const clipping = { ...options, staleTags: options.staleTags ?? [...STALE_TAGS, "MC", "SA"] };
  let { onWarning } = options;
  return samOperation(records, async function* (batches, header) {
    const builder = new BamBuilder();
    for await (const batch of batches) {
      for (const original of batch) {
        const { record } = softClip(original, clipping);
        if (record === original || record.isPrimary || !record.isUnmapped) {
          builder.copy(record.bytes, 0);
        }
        if (record === original || !record.isPaired) continue;
        onWarning?.(new ParseError("stale-mates", STALE_MATES, { recordId: record.id }));
        onWarning = undefined;
      }
      yield builder.take(header);
    }
  }, withoutCoordinateOrder);
}

const STALE_MATES = "Clipping leaves the mate fields of pairs stale: " +
  "group the reads by name and fix their mates";

function withoutCoordinateOrder(header: SamHeader): SamHeader {
  if (header.sortOrder !== "coordinate") return header;
  return header.with({ sortOrder: "unsorted", subSort: undefined });
}
