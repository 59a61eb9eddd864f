/** How many reads have a base at each position, in all or by base. */

import { checkInteger } from "../internal/errors.ts";
import type { Region } from "../region/region.ts";
import { BASE_LANES, Counter, WINDOW } from "./_counter.ts";
import { cigarLength } from "./bam_layout.ts";
import {
  type CoverageOptions,
  type PositionOptions,
  type SortedAlignments,
  type Stretch,
  Sweep,
} from "./sweep.ts";

/** What counts towards depth. The defaults are those of `samtools depth`. */
export interface DepthOptions extends CoverageOptions {
  /** The least quality of a base. A deletion has that of the base after it. Default: 0. */
  minBaseQuality?: number;
  /** The least number of bases that a read has between its clips. Default: 0. */
  minLength?: number;
  /** Whether a read counts where it has a deletion. Skips never count. */
  countDeletions?: boolean;
  /** Whether the later of two mates counts only from where the earlier ends. */
  countOverlapsOnce?: boolean;
}

/** The depths along a 0-based, half-open piece of a contig. */
export interface DepthBlock extends Region {
  /** For each input, the depth at each position from `start` on. */
  depths: Uint32Array[];
}

/** The bases along a 0-based, half-open piece of a contig. */
export interface BaseCountBlock extends Region {
  /** For each input and base, the reads that have it at each position from `start` on. */
  counts: Record<"A" | "C" | "G" | "T" | "other" | "deleted", Uint32Array>[];
}

/** The operations M, I, = and X, by their bits. */
const UNCLIPPED = 0b110000011;

export function countingSweep(
  inputs: SortedAlignments,
  options: DepthOptions & PositionOptions,
  byBase = false,
): Sweep<Counter> {
  const minLength = checkInteger("minLength", options.minLength ?? 0);
  const rules = {
    byBase,
    minBaseQuality: checkInteger("minBaseQuality", options.minBaseQuality ?? 0, 0, 255),
    countDeletions: options.countDeletions ?? false,
    countOverlapsOnce: options.countOverlapsOnce ?? false,
  };
  const isLong = (bytes: Uint8Array, at: number): boolean =>
    cigarLength(bytes, at, UNCLIPPED) >= minLength;
  return new Sweep(inputs, options, () => new Counter(rules), minLength ? isLong : undefined);
}

/** Returns the lanes of every input for a stretch that reads span. */
export function lanesOf(sweep: Sweep<Counter>, { start, end, origin }: Stretch): Uint32Array[] {
  return sweep.layers.flatMap((counter) => counter.take(start - origin, end - origin));
}

/** Yields blocks no longer than a window, with `lanes` arrays for each input. */
export async function* blocksOf(
  sweep: Sweep<Counter>,
  lanes: number,
): AsyncGenerator<DepthBlock, void> {
  for await (const stretch of sweep.stretches(WINDOW)) {
    for (let start = stretch.start; start < stretch.end; start += WINDOW) {
      const end = Math.min(start + WINDOW, stretch.end);
      const depths = stretch.origin < 0
        ? Array.from({ length: lanes * sweep.layers.length }, () => new Uint32Array(end - start))
        : lanesOf(sweep, stretch);
      yield { contig: stretch.contig.name, start, end, depths };
    }
  }
}

/**
 * Streams the depth at each position, in blocks that are yours to keep. A record that is out of
 * order is a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { readSam, samDepth } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const reads = readSam("examples/aligned.bam");
 * const [block] = await Array.fromAsync(samDepth(reads, { regions: "chr1:43-46" }));
 * assert.deepEqual([block?.start, ...block!.depths[0]!], [42, 1, 1, 2, 2]);
 * ```
 */
export function samDepth(
  inputs: SortedAlignments,
  options: DepthOptions & PositionOptions = {},
): AsyncGenerator<DepthBlock, void> {
  return blocksOf(countingSweep(inputs, options), 1);
}

/**
 * Streams how many reads have A, C, G, T, another letter or a deletion at each position.
 *
 * @example Usage
 * ```ts
 * import { samBaseCounts, readSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const blocks = samBaseCounts(readSam("examples/aligned.bam"), { regions: "chr1:13-16" });
 * for await (const { counts } of blocks) assert.deepEqual([...counts[0]!.A], [1, 0, 1, 0]);
 * ```
 */
export function samBaseCounts(
  inputs: SortedAlignments,
  options: Omit<DepthOptions, "countDeletions"> & PositionOptions = {},
): AsyncGenerator<BaseCountBlock, void> {
  const sweep = countingSweep(inputs, options, true);
  return (async function* (): AsyncGenerator<BaseCountBlock, void> {
    for await (const { depths, ...region } of blocksOf(sweep, BASE_LANES.length)) {
      const counts = sweep.layers.map(() =>
        Object.fromEntries(BASE_LANES.map((lane) => [lane, depths.shift()]))
      );
      yield { ...region, counts: counts as BaseCountBlock["counts"] };
    }
  })();
}
