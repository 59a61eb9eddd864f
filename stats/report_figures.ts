/** The headline figures of a report. */

import { adaptersOf, isLong, isNucleotide, medianReadQuality, nounOf } from "./_reading.ts";
import type { QcResult } from "./qc_result.ts";
import { rangeOf } from "./report_chart.ts";
import { greatest, metric, percent, sum, whole } from "./report_numbers.ts";

export interface Figure {
  label: string;
  /** The findings that are about it. */
  codes?: readonly string[];
  /** Nothing where the figure does not apply. */
  of(result: QcResult): string | false;
}

/** Returns the figures that apply to any of the results. */
export function figuresFor(results: QcResult[]): Figure[] {
  const hasQualities = ({ summary }: QcResult): boolean =>
    summary.format === "fastq" && summary.bases > 0;
  const isProtein = ({ summary }: QcResult): boolean => summary.type === "protein";
  const length = (result: QcResult, value: number): string | false =>
    result.summary.bases > 0 &&
    (isProtein(result)
      ? `${whole(value)} aa`
      : value < 1e4
      ? `${whole(value)} bp`
      : metric(value, "b"));
  const hasLong = results.some((result) => isLong(result) || result.summary.format === "fasta");
  const showsUnknown = results.some(({ summary }) =>
    summary.format === "fasta" || summary.unknown > summary.bases / 1000
  );
  const figures: Figure[] = [{
    label: nounOf(...results) === "read" ? "Reads" : "Sequences",
    codes: ["empty", "uneven-mates"],
    of: ({ summary: { records } }) => records < 1e6 ? whole(records) : metric(records),
  }, {
    label: results.every(isProtein) ? "Residues" : "Bases",
    codes: ["low-yield"],
    of: (result) => metric(result.summary.bases, isProtein(result) ? "" : "b"),
  }, {
    label: "Mean length",
    of: (result) => length(result, result.summary.meanLength),
  }, {
    label: "Longest",
    of: (result) => result.summary.format === "fasta" && length(result, result.summary.maxLength),
  }, {
    label: "N50",
    of: (result) => hasLong && length(result, result.summary.n50),
  }, {
    label: "L50",
    of: ({ summary }) => summary.format === "fasta" && whole(summary.l50),
  }, {
    label: "GC",
    codes: ["gc-outlier", "gc-peaks"],
    of: (result) => isNucleotide(result) && percent(result.summary.gc),
  }, {
    label: "Median quality",
    codes: ["low-quality"],
    of: (result) => hasLong && hasQualities(result) && `Q${medianReadQuality(result)}`,
  }, {
    label: "Q20",
    of: (result) => hasQualities(result) && percent(result.summary.q20),
  }, {
    label: "Q30",
    codes: ["low-quality", "encoding"],
    of: (result) => hasQualities(result) && percent(result.summary.q30),
  }, {
    label: "Unknown (N)",
    codes: ["unknown-bases"],
    of: (result) =>
      showsUnknown && isNucleotide(result) &&
      percent(result.summary.unknown / result.summary.bases),
  }, {
    label: "Top adapter",
    codes: ["adapter"],
    of: (result) =>
      hasQualities(result) && percent(greatest(
        adaptersOf(result).map(({ share }) => share),
      )),
  }, {
    label: "Duplicates (est.)",
    codes: ["duplication"],
    of: ({ estimates }) => estimates !== null && percent(estimates.duplication),
  }];
  return figures.filter((figure) => results.some(figure.of));
}

/** The figures of a cohort as a whole. */
export function totalsOf(results: QcResult[]): [label: string, value: string][] {
  const filled = results.filter(({ summary }) => summary.bases > 0);
  const spread = (
    label: string,
    some: QcResult[],
    key: "gc" | "q30" | "bases",
  ): [string, string][] => {
    if (some.length === 0) return [];
    const ends = rangeOf(some.map(({ summary }) => summary[key]));
    const words = ends.map((end) => key === "bases" ? metric(end, "b") : percent(end));
    return [[label, [...new Set(words)].join(" to ")]];
  };
  return [
    [
      `${nounOf(...results) === "read" ? "Reads" : "Sequences"} in all`,
      metric(sum(results.map(({ summary }) => summary.records))),
    ],
    ...spread("Bases in a file", results, "bases"),
    ...spread("GC", results.filter(isNucleotide), "gc"),
    ...spread("Q30", filled.filter(({ summary }) => summary.format === "fastq"), "q30"),
  ];
}

/** Says in a few words what a file holds. */
export function kindOf(result: QcResult): string {
  const { format, type, minLength, maxLength, records } = result.summary;
  if (records === 0) return "Empty";
  const letters = type === "protein" ? type : isNucleotide(result) && type!.toUpperCase();
  const lengths = minLength === maxLength
    ? `length ${whole(maxLength)}`
    : `lengths ${whole(minLength)} to ${whole(maxLength)}`;
  return [format?.toUpperCase(), letters, lengths].filter(Boolean).join(", ");
}
