import { encodingOf } from "../fastq/encoding.ts";
import type { FastxLike } from "../fastx/record.ts";
import type { Records } from "../io/records.ts";
import type { Source } from "../io/source.ts";
import { toQcResult } from "./_qc_figures.ts";
import { QcTally } from "./_qc_tally.ts";
import { qcOnThreads } from "./_qc_threads.ts";
import { tallySubject } from "./_subject.ts";
import type { QcResult } from "./qc_result.ts";
import type { SummarizeOptions } from "./summarize.ts";

/**
 * Returns the quality control of the FASTA or FASTQ in a source, or of records in any form, from
 * one pass in bounded memory. All is exact but the `estimates`, and nothing depends on threads or
 * on the order of the records. It takes alignments as {@linkcode summarize} does.
 *
 * @example Usage
 * ```ts
 * import { qualityControl } from "@seqs/bio/stats";
 * import assert from "node:assert/strict";
 *
 * const qc = await qualityControl(new Response("@a\nGC\n+\nI5\n@b\nGC\n+\nI+\n"));
 * assert.deepEqual(qc.positions.map((position) => position.meanScore), [40, 15]);
 * assert.equal(qc.estimates?.duplication, 0.5);
 * ```
 */
export async function qualityControl(
  subject: Source | Records<FastxLike>,
  options: SummarizeOptions = {},
): Promise<QcResult> {
  const inOrder = new QcTally(encodingOf(options));
  try {
    const counting = { start: () => inOrder, onThreads: qcOnThreads };
    return toQcResult((await tallySubject(subject, options, counting)).qcCounts());
  } finally {
    inOrder.settle();
  }
}
