/** Depth as intervals: runs of one depth, and regions of too little. */

import { checkInteger, checkOptions } from "../internal/errors.ts";
import type { Region } from "../region/region.ts";
import { type Counter, WINDOW } from "./_counter.ts";
import { countingSweep, type DepthOptions, lanesOf } from "./depth.ts";
import type { SortedAlignments, Sweep } from "./sweep.ts";

/** A 0-based, half-open interval in which no input's depth changes. */
export interface Run extends Region {
  depths: number[];
}

/** Yields the longest such runs, some at a time. */
export async function* runsOf(sweep: Sweep<Counter>): AsyncGenerator<Run[], void> {
  let open: Run | undefined;
  for await (const stretch of sweep.stretches(WINDOW)) {
    const { contig: { name: contig }, start, end } = stretch;
    const isEmpty = stretch.origin < 0;
    const lanes = isEmpty ? sweep.layers.map(() => new Uint32Array(1)) : lanesOf(sweep, stretch);
    const closed: Run[] = [];
    for (let i = 0; i < lanes[0]!.length; i++) {
      let isSame = i > 0 || (open?.contig === contig && open.end === start);
      for (let k = 0; isSame && k < lanes.length; k++) isSame = lanes[k]![i] === open!.depths[k];
      if (!isSame) {
        if (open) closed.push(open);
        open = { contig, start: start + i, end, depths: depthsAt(lanes, i) };
      }
      open!.end = isEmpty ? end : start + i + 1;
    }
    yield closed;
  }
  if (open) yield [open];
}

function depthsAt(lanes: Uint32Array[], index: number): number[] {
  return lanes.map((lane) => lane[index]!);
}

/**
 * Streams the 0-based, half-open regions in which the depth of any input is under `minDepth`, which
 * is 10 by default. Those with no read at all are among them.
 *
 * @example Usage
 * ```ts
 * import { findLowCoverage, readSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const low = findLowCoverage(readSam("examples/aligned.bam"), { minDepth: 2 });
 * assert.deepEqual((await Array.fromAsync(low))[0], { contig: "chr1", start: 0, end: 44 });
 * ```
 */
export function findLowCoverage(
  inputs: SortedAlignments,
  options: DepthOptions & { minDepth?: number } = {},
): AsyncGenerator<Region, void> {
  const minDepth = checkInteger("minDepth", checkOptions(options).minDepth ?? 10);
  return lowRegions(countingSweep(inputs, { ...options, positions: "all" }), minDepth);
}

async function* lowRegions(sweep: Sweep<Counter>, least: number): AsyncGenerator<Region, void> {
  let open: Region | undefined;
  let dictionary;
  for await (const runs of runsOf(sweep)) {
    dictionary ??= await sweep.dictionary();
    for (const { contig, start, end: reach, depths } of runs) {
      // A read may hang over the end of its contig, where there is nothing to cover.
      const end = Math.min(reach, dictionary.get(contig)!.length);
      if (start >= end || depths.every((depth) => depth >= least)) continue;
      if (open?.contig === contig && open.end === start) open.end = end;
      else {
        if (open) yield open;
        open = { contig, start, end };
      }
    }
  }
  if (open) yield open;
}
