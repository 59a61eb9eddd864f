import { encodingOf } from "../fastq/encoding.ts";
import { shareRanges, type Span } from "./_pool.ts";
import { type QcCounts, QcTally } from "./_qc_tally.ts";
import type { SummarizeOptions } from "./summarize.ts";

/** QC takes longer over a byte than a summary does, so threads pay on smaller files. */
const RANGE_SIZE = 4 * 1024 * 1024;

/** Does for quality control what `tallyOnThreads` does for a summary. */
export async function qcOnThreads(
  bytes: string | Span,
  options: SummarizeOptions,
  rangeSize = RANGE_SIZE,
): Promise<QcTally | undefined> {
  const tally = new QcTally(encodingOf(options));
  const merge = (counts: QcCounts): void => tally.mergeQc(counts);
  try {
    if (await shareRanges(bytes, options, { work: "qc", rangeSize, tally, merge })) return tally;
  } finally {
    tally.settle();
  }
}
