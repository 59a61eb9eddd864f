/** How findings and charts alike read a result. */

import type { QcAdapter, QcPosition, QcResult } from "./qc_result.ts";

/** No short-read instrument comes near 1,000 bases. */
export function isLong({ summary }: QcResult): boolean {
  return summary.maxLength > 1000;
}

export function isNucleotide({ summary }: QcResult): boolean {
  return summary.type === "dna" || summary.type === "rna";
}

export function nounOf(...results: QcResult[]): "read" | "sequence" {
  return results.some(({ summary }) => summary.format === "fasta") ? "sequence" : "read";
}

/** Leaves out the tails of one base. */
export function adaptersOf({ adapters }: QcResult): QcAdapter[] {
  return adapters.filter(({ name }) => !name.startsWith("Poly-"));
}

/** The reads that reach a bin, on average over its positions. */
export function depthOf({ bases, start, end }: QcPosition): number {
  return bases / (end - start);
}

/** Leaves out the far end, where the few reads that are left would show only noise. */
export function wellCovered({ positions, summary }: QcResult): QcPosition[] {
  const first = positions[0] ? depthOf(positions[0]) : 0;
  const least = Math.min(first, summary.records / 10, 50);
  return positions.filter((position) => depthOf(position) >= least);
}

/** The median of the reads' own mean qualities, rounded down. */
export function medianReadQuality({ meanQualityCounts }: QcResult): number {
  let left = meanQualityCounts.reduce((total, count) => total + count, 0) / 2;
  return meanQualityCounts.findIndex((count) => (left -= count) <= 0);
}
