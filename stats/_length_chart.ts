import type { QcResult } from "./qc_result.ts";
import { type Chart, rangeOf } from "./report_chart.ts";

const BARS = 60;

/** Empty bins on each side, so that reads of one length make a bar and not a wall. */
const MARGIN = 5;

/** A histogram of lengths, whose bins suit all the results that it will be compared with. */
export function lengthChart({ summary }: QcResult, all: QcResult[], label: string): Chart {
  const [least, most] = rangeOf(
    all.flatMap(({ summary }) => [summary.minLength, summary.maxLength]),
  );
  const log = most > 1000 && most > 20 * least;
  const edges = log
    ? logEdges(Math.max(1, least), most + 1)
    : evenEdges(Math.max(0, least - MARGIN), most + 1 + MARGIN);
  const counts = edges.slice(1).fill(0);
  let bin = 0;
  for (const [length, records] of summary.lengthCounts) {
    while (length >= edges[bin + 1]!) bin++;
    counts[bin]! += records;
  }
  const unit = all.every(({ summary }) => summary.type === "protein") ? "aa" : "bp";

  return {
    x: { label: `Length (${unit}${log ? ", log scale" : ""})`, log, whole: true },
    y: { label, unit: "%" },
    bars: counts.map((count, i) => ({
      from: edges[i]! - 0.5,
      to: edges[i + 1]! - 0.5,
      low: 0,
      high: 100 * count / summary.records,
    })),
  };
}

/** Whole widths, since a bin that held one length more than the next would look like a peak. */
function evenEdges(from: number, to: number): number[] {
  const width = Math.ceil((to - from) / (2 * BARS));
  return Array.from({ length: Math.ceil((to - from) / width) + 1 }, (_, i) => from + i * width);
}

function logEdges(from: number, to: number): number[] {
  const edge = (i: number): number => Math.round(from * (to / from) ** (i / BARS));
  return [...new Set(Array.from({ length: BARS + 1 }, (_, i) => edge(i)))];
}
