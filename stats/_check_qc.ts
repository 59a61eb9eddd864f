import { LOWEST_BYTE } from "../fastq/encoding.ts";
import { BASE_ROW, MARKER_ROW, QUALITY_ROW } from "../internal/position_bins.ts";
import { ADAPTERS } from "./_adapters.ts";
import type { SampleEntry } from "./_bottom_sample.ts";
import { checkSummary, isCount, openSaved, refuseDamaged, sum, totalOf } from "./_check_summary.ts";
import { basesByBin } from "./_qc_figures.ts";
import type { QcCounts } from "./_qc_tally.ts";
import { COUNTERS, PREFIX, READS, ROWS, SEQUENCES, type SketchCounts } from "./_sketch.ts";
import type { QcResult } from "./qc_result.ts";

const LETTERS = ["A", "C", "G", "T", "N", "other"] as const;

/** Returns the counts in a saved QC result, having checked that they are whole and add up. */
export function checkQc(json: unknown, mayBeShard = false): QcCounts {
  const saved = openSaved<QcResult>(json, "seqs-qc");
  refuseDamaged({ summary: () => saved.summary?.kind === "seqs-stats" });
  const summary = checkSummary(saved.summary, mayBeShard);
  const { gcCounts, meanQualityCounts, positions, adapters } = saved;
  const sketch = saved.sketch as SketchCounts;
  const reads = summary.format === "fastq" ? saved.summary.records : 0;
  const filled = sum(summary.lengthCounts.map(([length, count]) => length && count));
  const bins = basesByBin(summary);
  const lowest = LOWEST_BYTE[summary.encoding];
  const qualities = totalOf(summary.qualityCounts, lowest);
  refuseDamaged({
    gcCounts: () => total(gcCounts) === filled && gcCounts.length === 101,
    meanQualityCounts: () => {
      // A colour-space read of one base may have no quality.
      const single = summary.lengthCounts.find(([length]) => length === 1)?.[1] ?? 0;
      const missing = (reads && filled) - total(meanQualityCounts);
      return missing >= 0 && missing <= single && meanQualityCounts.length <= 94;
    },
    positions: () =>
      Array.isArray(positions) && positions.length === bins.length &&
      bins.every((bases, bin) =>
        total(LETTERS.map((letter) => positions[bin]?.baseCounts?.[letter])) === bases &&
        totalOf(positions[bin]!.qualityCounts, lowest) <= bases
      ) && sum(positions.map((bin) => totalOf(bin.qualityCounts, lowest))) === qualities,
    adapters: () =>
      Array.isArray(adapters) && adapters.length === (reads && ADAPTERS.length) &&
      adapters.every((adapter, kind) =>
        adapter?.sequence === ADAPTERS[kind]![1] && total(adapter.counts) === adapter.reads &&
        adapter.reads <= reads && adapter.counts.length === bins.length
      ),
    sketch: () =>
      total(sketch?.counters) === ROWS * reads &&
      sketch.counters.length === (reads && ROWS * COUNTERS) &&
      isSample(sketch.sequences, SEQUENCES, reads) && isSample(sketch.reads, READS, reads) &&
      sketch.reads.every(([, , text]) => typeof text === "string" && text.length <= PREFIX),
  });
  const table = (width: number, cell: (bin: number, column: number) => number | undefined) =>
    new Float64Array(bins.length * width).map((_, i) =>
      cell(Math.floor(i / width), i % width) ?? 0
    );
  return {
    summary,
    gc: gcCounts,
    meanQualities: meanQualityCounts,
    qualities: table(
      QUALITY_ROW,
      (bin, column) => positions[bin]!.qualityCounts[String.fromCharCode(column + 32)],
    ),
    bases: table(BASE_ROW, (bin, column) => positions[bin]!.baseCounts[LETTERS[column]!]),
    adapters: table(MARKER_ROW, (bin, kind) => adapters[kind]!.counts[bin]),
    sketch,
  };
}

/** Returns the sum of an array of counts, or `NaN` if it is anything else. */
function total(counts: unknown): number {
  return Array.isArray(counts) && counts.every(isCount) ? sum(counts) : NaN;
}

/** A sample is ascending, and one that is not full has every read. */
function isSample(entries: SampleEntry[], size: number, reads: number): boolean {
  const sound = Array.isArray(entries) &&
    entries.every((entry, i) =>
      Array.isArray(entry) && isCount(entry[0]) && entry[0] > (entries[i - 1]?.[0] ?? -1) &&
      entry[1] > 0
    );
  const counted = sound ? total(entries.map(([, count]) => count)) : NaN;
  return counted <= reads && (entries.length < size ? counted === reads : entries.length === size);
}
