import { encodingOf } from "../fastq/encoding.ts";
import { files, threadCount } from "../internal/host.ts";
import { handled } from "../internal/in_order.ts";
import { workersBeside } from "../internal/workers.ts";
import type { RangeFile } from "./_range_file.ts";
import type { RangeCounts, RangeJob } from "./_ranges.ts";
import { Tally } from "./_tally.ts";
import type { SummarizeOptions } from "./summarize.ts";
import type { SummaryCounts } from "./summary.ts";
// Loads nothing, but makes `deno pack` compile the worker's entry file.
import type {} from "./_worker.ts";

const RANGE_SIZE = 16 * 1024 * 1024;

/** With fewer, starting and warming up another thread takes longer than it saves. */
const LEAST_RANGES = 48;

/** Some bytes of an open file. */
export interface Span extends Pick<RangeJob, "source" | "start" | "end"> {
  file: RangeFile;
}

/**
 * Counts a large plain file, or a large shard, on several threads. Returns `undefined` if it must
 * be read in order.
 */
export async function tallyOnThreads(
  bytes: string | Span,
  options: SummarizeOptions,
  rangeSize = RANGE_SIZE,
): Promise<Tally | undefined> {
  const tally = new Tally(encodingOf(options));
  const merge = (counts: SummaryCounts): void => tally.merge(counts);
  if (await shareRanges(bytes, options, { work: "summary", rangeSize, tally, merge })) return tally;
}

/** This thread's tally, and how the counts of a worker are added to it. */
interface Sharing<Counts> extends Pick<RangeJob, "work" | "rangeSize"> {
  tally: Tally;
  merge(counts: Counts): void;
}

/** Tells whether the bytes could be counted on threads. If not, the tally is of no use. */
export async function shareRanges<Counts>(
  bytes: string | Span,
  options: SummarizeOptions,
  sharing: Sharing<Counts>,
): Promise<true | undefined> {
  const threads = threadCount(options.threads);
  if (threads === 1 || options.maxBytes !== undefined || !globalThis.SharedArrayBuffer) return;
  const least = sharing.rangeSize * LEAST_RANGES;
  if (typeof bytes !== "string") {
    return bytes.end - bytes.start < least ? undefined : await shareSpan(bytes, options, sharing);
  }
  const file = await openLarge(bytes, least).catch(() => {});
  try {
    // The ordinary reader has threads of its own for BGZF.
    if (!file?.isPlain || !file.format) return;
    const whole = { file, source: bytes, start: 0, end: file.stored.size };
    return await shareSpan(whole, options, sharing);
  } finally {
    await file?.stored.close();
  }
}

async function openLarge(path: string, least: number): Promise<RangeFile | undefined> {
  const { kind, size } = files().info(path);
  if (kind !== "file" || size < least) return;
  return await (await import("./_range_file.ts")).RangeFile.open(path, {});
}

async function shareSpan<Counts>(
  { file, ...span }: Span,
  options: SummarizeOptions,
  { work, rangeSize, tally, merge }: Sharing<Counts>,
): Promise<true | undefined> {
  const workers = workersBeside(import.meta.url, threadCount(options.threads) - 1);
  if (workers.length === 0) return;
  const { countRanges, parsingOptions } = await import("./_ranges.ts");
  const { joinEnds } = await import("./_ends.ts");
  const job: RangeJob = {
    ...span,
    size: file.stored.size,
    work,
    rangeSize,
    encoding: encodingOf(options),
    options: parsingOptions(options),
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  // Workers join in as they become ready. One that is late, or busy with another file, is left out.
  const calls: Promise<RangeCounts<Counts> | undefined>[] = [];
  const enlist = (): void => {
    const at = workers.findIndex((worker) => worker.state === "ready" && worker.load === 0);
    if (at >= 0) calls.push(handled(workers.splice(at, 1)[0]!.call(job)));
  };
  const totalBytes = span.end - span.start;
  let reported = 0;
  const own = await countRanges(file, job, tally, (bytes) => {
    options.signal?.throwIfAborted();
    if (workers.length > 0) enlist();
    if (bytes > reported) options.onProgress?.({ bytes: reported = bytes, totalBytes });
  });
  const parts = await Promise.all(calls);
  if (!own || !parts.every((part) => part !== undefined)) return;
  if (reported < totalBytes) options.onProgress?.({ bytes: totalBytes, totalBytes });
  for (const { counts } of parts) merge(counts);
  const ends = own.concat(...parts.map(({ ends }) => ends)).sort(([a], [b]) => a - b);
  tally.ends = joinEnds(tally, ends.map(([, found]) => found));
  tally.fileSize = totalBytes;
  return true;
}
