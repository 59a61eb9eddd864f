/** The charts of a report, in the order that it shows them. */

import { lengthChart } from "./_length_chart.ts";
import { isLong, isNucleotide, nounOf, wellCovered } from "./_reading.ts";
import type { QcPosition, QcResult } from "./qc_result.ts";
import {
  type Axis,
  type Box,
  type Chart,
  type Line,
  PENS,
  type Point,
  sharePens,
} from "./report_chart.ts";
import { metric, sum } from "./report_numbers.ts";

export interface Topic {
  title: string;
  /** How to read it. */
  note: string;
  /** The findings that it shows. */
  codes: readonly string[];
  /** Nothing where it does not apply. `all` are the results that this one is shown with. */
  chart(result: QcResult, all: QcResult[]): Chart | false;
  /** The one line that stands for a file among others, where that is not the chart's first. */
  brief?: {
    title?: string;
    label: string;
    note: string;
    points(result: QcResult): readonly Point[];
  };
}

export const QUALITY: Topic = {
  title: "Quality by position",
  note: "Q20 is one error in 100 bases, and Q30 one in 1,000.",
  codes: ["low-quality", "quality-drop", "encoding"],
  chart: (result, all) =>
    result.positions.length > 0 && {
      x: positionAxis(all),
      y: { label: "Quality (Phred)", covers: [0, isLong(result) ? 20 : 40] },
      band: wellCovered(result).map(({ start, end, quartiles: [low, , high] }) => (
        { from: Math.max(1, start + 0.5), to: end + 0.5, low, high }
      )),
      lines: [
        { name: "Mean", points: along(result, ({ meanScore }) => meanScore) },
        { name: "Median", pen: 1, points: along(result, ({ quartiles }) => quartiles[1]) },
      ],
      mark: isLong(result) ? undefined : { name: "Q20", y: 20 },
    },
  brief: {
    label: "Mean quality (Phred)",
    note: "The mean at each position. Q20 is one error in 100 bases, and Q30 one in 1,000.",
    points: (result) => along(result, ({ meanScore }) => meanScore),
  },
};

export const TOPICS: readonly Topic[] = [QUALITY, {
  title: "Quality of reads",
  note:
    "Each read's mean error rate, as a Phred score. A hump on the left is a group of poor reads.",
  codes: ["low-quality"],
  chart: ({ meanQualityCounts: counts }) =>
    counts.length > 0 && {
      x: { label: "Read quality (Phred)", whole: true, covers: [0, 20] },
      y: { label: "Reads", unit: "%" },
      bars: bars(counts.map((count) => count / sum(counts)), 0.5),
    },
}, {
  title: "Lengths",
  note: "Untrimmed short reads all have one length. Long reads and contigs spread widely.",
  codes: ["empty-records", "short-contigs"],
  chart: (result, all) => result.summary.bases > 0 && lengthChart(result, all, recordsLabel(all)),
}, {
  title: "Nx curve",
  note: "Sequences at least this long hold x% of the bases. N50 is the height at 50%.",
  codes: [],
  chart: (result) =>
    result.nx.length > 0 && (result.summary.format === "fasta" || isLong(result)) && {
      x: { label: "Share of bases (x)", unit: "%" },
      y: {
        label: `Length (${result.summary.type === "protein" ? "aa" : "bp"})`,
        covers: [0],
        whole: true,
      },
      lines: [{
        points: result.nx.flatMap((y, x): Point[] => [[Math.max(0, x - 1), y], [x, y]]),
      }],
    },
}, {
  title: "GC content",
  note: "One organism usually gives one hump. A second hump or a spike is something else.",
  codes: ["gc-peaks", "gc-outlier"],
  chart: (result, all) =>
    isNucleotide(result) && {
      x: { label: `GC of a ${nounOf(...all)}`, unit: "%" },
      y: { label: recordsLabel(all), unit: "%" },
      bars: bars(result.gcCurve),
    },
}, {
  title: "Bases by position",
  note: "In a random library the lines run level, A with T and G with C.",
  codes: ["base-bias"],
  chart: (result, all) =>
    result.positions.length > 0 && {
      x: positionAxis(all),
      y: { label: "Bases", unit: "%", covers: [0, 50] },
      lines: (["A", "C", "G", "T"] as const).map((base, pen) => ({
        name: base === "T" && result.summary.type === "rna" ? "U" : base,
        pen,
        points: along(result, ({ baseCounts, bases }) => 100 * baseCounts[base] / bases),
      })),
    },
  brief: {
    title: "GC by position",
    label: "Bases that are G or C",
    note: "The share of G and C at each position. In a random library it runs level.",
    points: (result) => along(result, ({ baseCounts: { G, C }, bases }) => 100 * (G + C) / bases),
  },
}, {
  title: "Unknown bases by position",
  note: "N is a base that was not called. A spike is a failed cycle.",
  codes: ["unknown-bases"],
  chart: (result, all) =>
    result.positions.length > 0 && all.some(({ summary }) => summary.unknown > 0) && {
      x: positionAxis(all),
      y: { label: "Bases that are N", unit: "%", covers: [0, 5] },
      lines: [{ points: along(result, (at) => 100 * at.baseCounts.N / at.bases) }],
    },
}, {
  title: "Adapters by position",
  note: "Reads in which an adapter or tail has begun by each position.",
  codes: ["adapter", "poly-g"],
  chart: (result, all) =>
    result.positions.length > 0 && {
      x: positionAxis(all),
      y: { label: "Reads so far", unit: "%", covers: [0, 5] },
      lines: adapterLines(result),
    },
  brief: {
    label: "Reads so far",
    note: "Reads in which each file's commonest adapter or tail has begun by each position.",
    points: (result) => adapterLines(result)[0]!.points,
  },
}, {
  title: "Duplication (estimated)",
  note: "Reads by how often their first 50 bases occur. A diverse library is nearly all at 1.",
  codes: ["duplication"],
  chart: ({ estimates }) =>
    estimates !== null && {
      x: {
        label: "Copies of a sequence",
        names: estimates.levels.map(({ copies }, i, levels) =>
          metric(copies) + (levels[i + 1]?.copies === copies + 1 ? "" : "+")
        ),
      },
      y: { label: "Reads", unit: "%", covers: [0, 100] },
      bars: bars(estimates.levels.map(({ share }) => share), 0, 0.8),
    },
}];

/** The one line that stands for a chart: the tops of its bars, or its first line. */
export function outline(topic: Topic, chart: Chart, result: QcResult): readonly Point[] {
  return topic.brief?.points(result) ??
    chart.bars?.map(({ from, to, high }) => [(from + to) / 2, high]) ?? chart.lines![0]!.points;
}

function recordsLabel(all: QcResult[]): string {
  return nounOf(...all) === "read" ? "Reads" : "Sequences";
}

function positionAxis(all: QcResult[]): Axis {
  const log = all.some((result) => result.positions.length > 0 && isLong(result));
  return { label: `Position in read (bp${log ? ", log scale" : ""})`, log, whole: true };
}

/** A point in the middle of each bin. Positions on a chart count from 1. */
function along(result: QcResult, value: (position: QcPosition) => number): Point[] {
  return wellCovered(result).map((at) => [(at.start + 1 + at.end) / 2, value(at)]);
}

function bars(shares: readonly number[], shift = 0, width = 1): Box[] {
  return shares.map((share, i) => (
    { from: i + shift - width / 2, to: i + shift + width / 2, low: 0, high: 100 * share }
  ));
}

/** The commonest first. Each adapter keeps its pen from file to file. */
function adapterLines({ adapters, positions, summary }: QcResult): Line[] {
  const found = adapters.filter(({ share }) => share >= 0.001).sort((a, b) => b.share - a.share);
  if (found.length === 0) {
    return [{ name: "No adapter reaches 0.1% of reads", points: [[1, 0], [summary.maxLength, 0]] }];
  }
  const shown = found.slice(0, PENS);
  const pens = sharePens(shown.map((adapter) => adapters.indexOf(adapter) % PENS));
  return shown.map((adapter, rank) => {
    let reads = 0;
    const points = positions.map((
      { end },
      i,
    ): Point => [end, 100 * (reads += adapter.counts[i]!) / summary.records]);
    return { name: adapter.name, pen: pens[rank], points };
  });
}
