import { checkInteger, checkOptions } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import type { RegionLike } from "../region/region.ts";
import { FLAG, MAPPING_QUALITY, uint16 } from "./bam_layout.ts";
import { samOperation, type SamRecords } from "./operation.ts";
import type { SamReader } from "./reader.ts";

/** Options for {@linkcode filterSam}. A record must meet them all. */
export interface FilterSamOptions {
  /** A sum of {@linkcode SAM_FLAGS}, all of which it must have. */
  requireFlags?: number;
  /** A sum of {@linkcode SAM_FLAGS}, none of which it may have. */
  excludeFlags?: number;
  /** The least mapping quality. */
  minMappingQuality?: number;
  /** It must overlap one of these, as for `IndexedBam.query`, though here every record is read. */
  regions?: RegionLike | Iterable<RegionLike>;
}

const OPTIONS = ["requireFlags", "excludeFlags", "minMappingQuality", "regions"] as const;

/** Checks the options, and returns their test, `regions` aside, of the record at an offset. */
export function samCondition(
  options: FilterSamOptions,
): (bytes: Uint8Array, at: number) => boolean {
  checkOptions(options, { minMapq: "`minMappingQuality`" });
  const required = checkInteger("requireFlags", options.requireFlags ?? 0, 0, 0xffff);
  const excluded = checkInteger("excludeFlags", options.excludeFlags ?? 0, 0, 0xffff);
  const least = checkInteger("minMappingQuality", options.minMappingQuality ?? 0, 0, 255);
  return (bytes, at) => {
    const flag = uint16(bytes, at + FLAG);
    return (flag & required) === required && !(flag & excluded) &&
      bytes[at + MAPPING_QUALITY]! >= least;
  };
}

/**
 * Returns the alignments that meet some conditions.
 *
 * @example Usage
 * ```ts
 * import { filterSam, readSam, SAM_FLAGS } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const unmapped = filterSam(readSam("examples/aligned.bam"), { requireFlags: SAM_FLAGS.unmapped });
 * for await (const record of unmapped) assert.ok(record.isUnmapped);
 * ```
 */
export function filterSam(records: SamRecords, options: FilterSamOptions): SamReader {
  const isWanted = samCondition(
    checkKnownOptions(options, OPTIONS, {
      minMapq: "`minMappingQuality`",
      region: "`regions`",
      contig: "`regions`",
    }),
  );
  const { regions } = options;
  return samOperation(records, async function* (batches, header) {
    const overlaps = regions === undefined
      ? undefined
      : (await import("./_overlaps.ts")).overlapTest(regions, header);
    for await (const batch of batches) {
      batch.keep(isWanted);
      yield overlaps ? batch.keep(overlaps) : batch;
    }
  });
}
