import { checkInteger, checkOptions } from "../internal/errors.ts";
import { type Region, resolveRegion } from "../region/region.ts";
import { countingSweep, type DepthOptions } from "./depth.ts";
import { runsOf } from "./depth_runs.ts";
import type { SortedAlignments } from "./sweep.ts";

/** One input's depth over every position of a 0-based, half-open region, with those of no read. */
export interface CoverageSummary extends Region {
  /** The 0-based index of the input. */
  input: number;
  /** The positions with a depth of 1 or more. */
  covered: number;
  /** The mean depth. */
  mean: number;
  /** The middle depth, or the mean of the middle two. */
  median: number;
  /** The least depth. */
  min: number;
  /** The greatest depth. */
  max: number;
  /** For each of the depths in the option `atLeast`, the positions with that depth or more. */
  atLeast: number[];
}

/** For each depth above 0, the positions that have it. */
type Histogram = Map<number, number>;

/**
 * Summarizes the depth of each contig, or of each of the `regions` in the order given, cut to its
 * contig's length. Regions may overlap. There is one summary for each region and input.
 *
 * @example Usage
 * ```ts
 * import { readSam, summarizeCoverage } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const [chr1] = await summarizeCoverage(readSam("examples/aligned.bam"), { atLeast: [10] });
 * assert.deepEqual([chr1?.covered, chr1?.mean], [3892, 7.38025]);
 * ```
 */
export async function summarizeCoverage(
  inputs: SortedAlignments,
  options: DepthOptions & { atLeast?: readonly number[] } = {},
): Promise<CoverageSummary[]> {
  const thresholds = (checkOptions(options).atLeast ?? []).map((depth) =>
    checkInteger("atLeast", depth)
  );
  const sweep = countingSweep(inputs, { ...options, positions: "spanned" });
  try {
    const dictionary = await sweep.dictionary();
    const given = sweep.regions ?? dictionary.contigs.map(({ name }) => ({ contig: name }));
    const targets = given.map((region) => {
      const { contig, start, end } = resolveRegion(region, dictionary);
      const cut = Math.max(start, Math.min(end, dictionary.get(contig)!.length));
      const [histograms, summaries]: [Histogram[], CoverageSummary[]] = [[], []];
      return { contig, start, end: cut, index: dictionary.indexOf(contig), histograms, summaries };
    });
    type Target = typeof targets[number];
    const finish = (target: Target): void => {
      const histograms = target.histograms.splice(0);
      target.summaries = sweep.layers.map((_, input) =>
        summarize(target, input, histograms[input] ?? new Map(), thresholds)
      );
    };
    const waiting = targets.toSorted((a, b) => b.index - a.index || b.start - a.start);
    const open = new Set<Target>();
    for await (const runs of runsOf(sweep)) {
      for (const { contig, start, end, depths } of runs) {
        const index = dictionary.indexOf(contig);
        for (let next; (next = waiting.at(-1)) && (next.index - index || next.start - end) < 0;) {
          open.add(waiting.pop()!);
        }
        for (const target of open) {
          if (target.index < index || target.end <= start) {
            open.delete(target);
            finish(target);
            continue;
          }
          const length = Math.min(end, target.end) - Math.max(start, target.start);
          depths.forEach((depth, input) => {
            const histogram = target.histograms[input] ??= new Map();
            if (depth && length) histogram.set(depth, (histogram.get(depth) ?? 0) + length);
          });
        }
      }
    }
    for (const target of [...open, ...waiting]) finish(target);
    return targets.flatMap((target) => target.summaries);
  } finally {
    await sweep.close();
  }
}

function summarize(
  { contig, start, end }: Region,
  input: number,
  histogram: Histogram,
  thresholds: number[],
): CoverageSummary {
  const length = end - start;
  const bins = [...histogram].sort((a, b) => a[0] - b[0]);
  const atLeast = (least: number): number =>
    bins.reduce((sum, [depth, count]) => depth >= least ? sum + count : sum, 0);
  const covered = atLeast(1);
  bins.unshift([0, length - covered]);
  const ranked = (rank: number): number => bins.find(([, count]) => (rank -= count) < 0)?.[0] ?? 0;
  return {
    contig,
    start,
    end,
    input,
    covered,
    mean: bins.reduce((sum, [depth, count]) => sum + depth * count, 0) / length || 0,
    median: (ranked(Math.floor((length - 1) / 2)) + ranked(Math.floor(length / 2))) / 2,
    min: ranked(0),
    max: bins.at(-1)![0],
    atLeast: thresholds.map(atLeast),
  };
}
