import { phredOf } from "../fastq/encoding.ts";
import { binOf, binStart } from "../internal/bin_of.ts";
import { BASE_ROW, MARKER_ROW, QUALITY_ROW } from "../internal/position_bins.ts";
import { ADAPTERS } from "./_adapters.ts";
import { sum } from "./_check_summary.ts";
import { estimate } from "./_estimates.ts";
import type { QcCounts } from "./_qc_tally.ts";
import type { QcPosition, QcResult } from "./qc_result.ts";
import { type Summary, toSummary } from "./summary.ts";

export function toQcResult(counts: QcCounts): QcResult {
  const summary = toSummary(counts.summary);
  const hasReads = summary.format === "fastq" && summary.records > 0;
  const positions = basesByBin(summary).map((bases, bin) =>
    positionOf(counts, summary, bin, bases)
  );
  return {
    kind: "seqs-qc",
    version: 1,
    summary,
    nx: nxCurve(summary),
    gcCounts: counts.gc,
    gcCurve: gcCurve(counts.gc, summary),
    meanQualityCounts: counts.meanQualities,
    positions,
    adapters: (hasReads ? ADAPTERS : []).map(([name, sequence], kind) => {
      const starts = positions.map((_, bin) => counts.adapters[bin * MARKER_ROW + kind]!);
      const reads = sum(starts);
      return { name, sequence, reads, share: reads / summary.records, counts: starts };
    }),
    estimates: hasReads ? estimate(counts.sketch, summary.records) : null,
    sketch: counts.sketch,
  };
}

/** The lengths alone say how many bases each bin has. FASTA has no bins. */
export function basesByBin({ format, lengthCounts }: QcCounts["summary"]): number[] {
  const longest = format === "fastq" ? lengthCounts.at(-1)?.[0] ?? 0 : 0;
  let reaching = sum(lengthCounts.map(([, count]) => count));
  let next = 0;
  return Array.from({ length: binOf(longest - 1) + 1 }, (_, bin) => {
    const [start, end] = [binStart(bin), binStart(bin + 1)];
    let bases = 0;
    for (; next < lengthCounts.length && lengthCounts[next]![0] < end; next++) {
      const [length, count] = lengthCounts[next]!;
      bases += (length - start) * count;
      reaching -= count;
    }
    return bases + reaching * (end - start);
  });
}

function positionOf(counts: QcCounts, summary: Summary, bin: number, bases: number): QcPosition {
  const [A = 0, C = 0, G = 0, T = 0, N = 0] = counts.bases.subarray(bin * BASE_ROW);
  const qualityCounts: Record<string, number> = {};
  const scores: [score: number, count: number][] = [];
  for (let byte = 33; byte < 127; byte++) {
    const count = counts.qualities[bin * QUALITY_ROW + byte - 32]!;
    if (count === 0) continue;
    qualityCounts[String.fromCharCode(byte)] = count;
    scores.push([phredOf(byte, summary.encoding), count]);
  }
  const total = sum(scores.map(([, count]) => count));
  const at = (percent: number): number => {
    let rank = Math.ceil(total * percent / 100);
    return scores.find(([, count]) => (rank -= count) <= 0)?.[0] ?? 0;
  };
  return {
    start: binStart(bin),
    end: Math.min(binStart(bin + 1), summary.maxLength),
    bases,
    baseCounts: { A, C, G, T, N, other: bases - A - C - G - T - N },
    qualityCounts,
    meanScore: total && sum(scores.map(([score, count]) => score * count)) / total,
    quartiles: [at(25), at(50), at(75)],
    whiskers: [at(10), at(90)],
  };
}

function nxCurve({ lengthCounts, bases }: Summary): number[] {
  const curve: number[] = [];
  let held = 0;
  for (let i = lengthCounts.length - 1; i >= 0 && held < bases; i--) {
    const [length, count] = lengthCounts[i]!;
    held += length * count;
    while (curve.length <= 100 && held * 100 >= bases * curve.length) curve.push(length);
  }
  return curve;
}

/**
 * Divides each count by the number of ways in which records of these lengths can reach its percent.
 * A percent that few can reach takes its value from the nearest that many can.
 */
function gcCurve(counts: number[], { lengthCounts }: Summary): number[] {
  const records = sum(counts);
  if (records === 0) return counts.slice();
  const ways = counts.map(() => 0);
  let long = 0;
  for (const [length, count] of lengthCounts) {
    if (length > 2000) long += count;
    else if (length > 0) {
      for (let gc = 0; gc <= length; gc++) {
        ways[100 * gc / length + 0.5 | 0]! += count / length * 100;
      }
    }
  }
  const heights = ways.map((way, percent) =>
    way + long >= records / 4 || percent % 100 === 0 ? counts[percent]! / (way + long) : undefined
  );
  const curve = heights.map((height, percent) => {
    if (height !== undefined) return height;
    // Every length can reach 0% and 100%, so there is a height on both sides.
    const before = heights.findLastIndex((height, at) => at < percent && height !== undefined);
    const after = heights.findIndex((height, at) => at > percent && height !== undefined);
    return (heights[before]! * (after - percent) + heights[after]! * (percent - before)) /
      (after - before);
  });
  const total = sum(curve);
  return total > 0 ? curve.map((height) => height / total) : counts.map((count) => count / records);
}
