import { encodingOf } from "../fastq/encoding.ts";
import { shareRanges } from "./_pool.ts";
import { type QcCounts, QcTally } from "./_qc_tally.ts";
import type { SummarizeOptions } from "./summarize.ts";

/** QC takes longer over a byte than a summary does, so threads pay on smaller files. */
const RANGE_SIZE = 4 * 1024 * 1024;

/** Counts a large plain FASTQ on several threads. Returns `undefined` if it must be read in order. */
export async function qcOnThreads(
  path: string,
  options: SummarizeOptions,
  rangeSize = RANGE_SIZE,
): Promise<QcTally | undefined> {
  const tally = new QcTally(encodingOf(options));
  const merge = (counts: QcCounts): void => tally.mergeQc(counts);
  try {
    if (await shareRanges(path, options, { work: "qc", rangeSize, tally, merge })) return tally;
  } finally {
    tally.settle();
  }
}
