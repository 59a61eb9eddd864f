import { encodingDoubt, encodingOf, type QualityOptions } from "../fastq/encoding.ts";
import { toReader } from "../fastx/operation.ts";
import { readFastx, type ReadFastxOptions } from "../fastx/read.ts";
import type { FastxLike } from "../fastx/record.ts";
import { ParseError } from "../internal/errors.ts";
import type { Records } from "../io/records.ts";
import { nameOf, type Source, toPath } from "../io/source.ts";
import { tallyOnThreads } from "./_pool.ts";
import { classify } from "./_subject.ts";
import { Tally } from "./_tally.ts";
import type { Summary } from "./summary.ts";

/** Options for {@linkcode summarize}. Those for reading apply when it is given a source. */
export interface SummarizeOptions extends ReadFastxOptions, QualityOptions {}

/**
 * Returns exact figures of the FASTA or FASTQ in a source, or of records in any form. It checks
 * all that a reader checks, and never holds a long FASTA record whole.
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
  const encoding = encodingOf(options);
  const given = await classify(subject, options.signal);
  const tally = "source" in given
    ? await tallySource(given.source, options)
    : await tallyRecords(given.records, options);
  const summary = tally.summary();
  const doubt = encoding === "phred33" && encodingDoubt(summary.likelyEncoding);
  const source = options.name ?? ("source" in given ? nameOf(given.source) : undefined);
  if (doubt) options.onWarning?.(new ParseError("encoding", doubt, { source }));
  return summary;
}

async function tallySource(source: Source, options: SummarizeOptions): Promise<Tally> {
  const path = toPath(source);
  const shared = path !== undefined && await tallyOnThreads(path, options);
  if (shared) return shared;
  let fileSize = 0;
  const reader = readFastx(source, {
    ...options,
    keepComments: false,
    onProgress(progress) {
      fileSize = progress.bytes;
      options.onProgress?.(progress);
    },
  });
  return Object.assign(await tallyRecords(reader, options), { fileSize });
}

async function tallyRecords(
  records: Records<FastxLike>,
  options: SummarizeOptions,
): Promise<Tally> {
  const tally = new Tally(encodingOf(options));
  const reader = toReader(records);
  await reader.drain((batch) => tally.add(batch), options.signal);
  tally.skipped = reader.skipped;
  return tally;
}
