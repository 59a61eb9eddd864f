import { encodingDoubt, encodingOf } from "../fastq/encoding.ts";
import { fastxWriting } from "../fastx/format.ts";
import { batchesOfText, toReader, workingCopy } from "../fastx/operation.ts";
import type { FastxLike } from "../fastx/record.ts";
import { ParseError } from "../internal/errors.ts";
import { Batch, type SequenceBatch } from "../io/batch.ts";
import { Reader } from "../io/reader.ts";
import { iterate, type Records } from "../io/records.ts";
import { nameOf, type Source, toPath } from "../io/source.ts";
import type { Span } from "./_pool.ts";
import type { Tally } from "./_tally.ts";
import { readReads } from "./read_reads.ts";
import type { SummarizeOptions } from "./summarize.ts";

/** How to count with a {@linkcode Tally}, or with something that counts more. */
export interface Counting<T> {
  start(): T;
  onThreads(bytes: string | Span, options: SummarizeOptions): Promise<T | undefined>;
}

/** Counts a source or records, and warns if the qualities look like another encoding. */
export async function tallySubject<T extends Tally>(
  subject: Source | Records<FastxLike>,
  options: SummarizeOptions,
  counting: Counting<T>,
): Promise<T> {
  const encoding = encodingOf(options);
  let tally = options.shard === undefined
    ? undefined
    : await (await import("./_shard_tally.ts")).tallyShard(subject, options, counting);
  const given = await classify(subject, options.signal);
  const path = "source" in given ? toPath(given.source) : undefined;
  if (path !== undefined) tally ??= await counting.onThreads(path, options);
  let isAlignments = false;
  if (!tally) {
    const own = tally = counting.start();
    if ("source" in given) own.fileSize = 0;
    const reader = "records" in given ? toReader(given.records) : readReads(given.source, {
      ...options,
      keepComments: false,
      onProgress(progress) {
        own.fileSize = progress.bytes;
        options.onProgress?.(progress);
      },
    }, () => isAlignments = true);
    await reader.drain((batch) => own.add(batch), options.signal);
    own.skipped = reader.skipped;
  }
  const doubt = encoding === "phred33" && !isAlignments &&
    encodingDoubt(tally.summary().likelyEncoding);
  const source = options.name ?? ("source" in given ? nameOf(given.source) : undefined);
  if (doubt) options.onWarning?.(new ParseError("encoding", doubt, { source }));
  return tally;
}

/** Tells bytes from records. A stream or an async iterable has to show its first item. */
async function classify(
  subject: Source | Records<FastxLike>,
  signal: AbortSignal | undefined,
): Promise<{ source: Source } | { records: Records<FastxLike> }> {
  if (typeof subject !== "object" || subject === null || subject instanceof Uint8Array) {
    return { source: subject };
  }
  if (subject instanceof Reader || Symbol.iterator in subject) return { records: subject };
  if (!("getReader" in subject || Symbol.asyncIterator in subject)) return { source: subject };

  const rest = iterate<unknown>(subject, signal);
  const unread = [await rest.next()];
  const { done, value } = unread[0]!;
  const again = {
    [Symbol.asyncIterator]: () => ({
      next: () => unread.length > 0 ? Promise.resolve(unread.pop()!) : rest.next(),
      return: rest.return,
    }),
  };
  return done || typeof value === "string" || value instanceof Uint8Array
    ? { source: again as Source }
    : { records: again as Records<FastxLike> };
}

/** Lends a record or a batch as batches that the kernels can reach. */
export function batchesOf(item: FastxLike | SequenceBatch<FastxLike>): Iterable<Batch> {
  return item instanceof Batch
    ? workingCopy(item)
    : batchesOfText(fastxWriting({}).toText(item as FastxLike), false);
}
