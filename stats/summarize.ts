import { encodingOf, type QualityOptions } from "../fastq/encoding.ts";
import type { ReadFastxOptions } from "../fastx/read.ts";
import type { FastxLike } from "../fastx/record.ts";
import type { Records } from "../io/records.ts";
import type { Source } from "../io/source.ts";
import type { CramOptions } from "../sam/cram.ts";
import { tallyOnThreads } from "./_pool.ts";
import { tallySubject } from "./_subject.ts";
import { Tally } from "./_tally.ts";
import type { Shard } from "./shard.ts";
import type { Summary } from "./summary.ts";

/** Options for {@linkcode summarize}. Those for reading apply when it is given a source. */
export interface SummarizeOptions
  extends Omit<ReadFastxOptions, "keepComments" | "layout">, QualityOptions {
  /** The FASTA that CRAM was made with. */
  reference?: CramOptions["reference"];
  /**
   * Reads only one byte range of plain or BGZF FASTA or FASTQ, from a path, URL, `Blob` or bytes.
   * `mergeShards` joins the results. The only shard of one is the whole, of any source.
   */
  shard?: Shard;
}

/**
 * Returns exact figures of the FASTA or FASTQ in a source, or of records in any form. It checks
 * all that a reader checks, and never holds a long FASTA record whole. SAM, BAM and CRAM count as
 * the FASTQ of their reads: primary records, on the strand that was sequenced, with a warning if
 * they are aligned.
 *
 * @example Usage
 * ```ts
 * import { summarize } from "@seqs/bio/stats";
 * import assert from "node:assert/strict";
 *
 * const { records, n50, gc } = await summarize(new Response(">a\nGGCA\n>b\nAT\n"));
 * assert.deepEqual({ records, n50, gc }, { records: 2, n50: 4, gc: 0.5 });
 * ```
 */
export async function summarize(
  subject: Source | Records<FastxLike>,
  options: SummarizeOptions = {},
): Promise<Summary> {
  const tally = await tallySubject(subject, options, {
    start: () => new Tally(encodingOf(options)),
    onThreads: tallyOnThreads,
  });
  return tally.summary();
}
