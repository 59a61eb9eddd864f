import { encodingOf } from "../fastq/encoding.ts";
import { AT_SIGN, GREATER_THAN } from "../internal/ascii.ts";
import { files } from "../internal/host.ts";
import { handled } from "../internal/in_order.ts";
import { threadCount, workersBeside } from "../internal/workers.ts";
import { countRanges, joinEnds, type RangeCounts, type RangeJob } from "./_ranges.ts";
import { Tally } from "./_tally.ts";
import type { SummarizeOptions } from "./summarize.ts";
import type { SummaryCounts } from "./summary.ts";
// Loads nothing, but makes `deno pack` compile the worker's entry file.
import type {} from "./_worker.ts";

const RANGE_SIZE = 16 * 1024 * 1024;

/** With fewer, starting and warming up another thread takes longer than it saves. */
const LEAST_RANGES = 48;

/** Counts a large plain file on several threads. Returns `undefined` if it must be read in order. */
export async function tallyOnThreads(
  path: string,
  options: SummarizeOptions,
  rangeSize = RANGE_SIZE,
): Promise<Tally | undefined> {
  const tally = new Tally(encodingOf(options));
  const merge = (counts: SummaryCounts): void => tally.merge(counts);
  if (await shareRanges(path, options, { work: "summary", rangeSize, tally, merge })) return tally;
}

/** This thread's tally, and how the counts of a worker are added to it. */
interface Sharing<Counts> extends Pick<RangeJob, "work" | "rangeSize"> {
  tally: Tally;
  merge(counts: Counts): void;
}

/** Tells whether the file could be counted on threads. If not, the tally is of no use. */
export async function shareRanges<Counts>(
  path: string,
  options: SummarizeOptions,
  { work, rangeSize, tally, merge }: Sharing<Counts>,
): Promise<true | undefined> {
  const threads = threadCount(options.threads);
  if (threads === 1 || options.maxBytes !== undefined || !globalThis.SharedArrayBuffer) return;
  const found = await inspect(path, rangeSize * LEAST_RANGES).catch(() => {});
  // The GC of a record cannot be joined from ranges, and FASTA has little else to count.
  if (work === "qc" && found?.format === "fasta") return;
  const workers = found ? workersBeside(import.meta.url, threads - 1) : [];
  if (!found || workers.length === 0) return;

  const { digits, pedantic, hashComments, semicolonComments, maxHeaderBytes, maxRecordBytes } =
    options;
  const job: RangeJob = {
    path,
    ...found,
    work,
    rangeSize,
    encoding: encodingOf(options),
    options: { digits, pedantic, hashComments, semicolonComments, maxHeaderBytes, maxRecordBytes },
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  // Workers join in as they become ready. One that is late, or busy with another file, is left out.
  const calls: Promise<RangeCounts<Counts> | undefined>[] = [];
  const enlist = (): void => {
    const at = workers.findIndex((worker) => worker.state === "ready" && worker.load === 0);
    if (at >= 0) calls.push(handled(workers.splice(at, 1)[0]!.call(job)));
  };
  let reported = 0;
  const own = await countRanges(job, tally, (bytes) => {
    options.signal?.throwIfAborted();
    if (workers.length > 0) enlist();
    if (bytes > reported) options.onProgress?.({ bytes: reported = bytes, totalBytes: job.size });
  });
  const parts = await Promise.all(calls);
  if (!own || !parts.every((part) => part !== undefined)) return;
  if (reported < job.size) options.onProgress?.({ bytes: job.size, totalBytes: job.size });
  for (const { counts } of parts) merge(counts);
  joinEnds(tally, own.concat(...parts.map(({ ends }) => ends)));
  tally.fileSize = job.size;
  return true;
}

/** Returns the size and format of a regular file that is large enough and starts with a record. */
async function inspect(
  path: string,
  least: number,
): Promise<Pick<RangeJob, "size" | "format"> | undefined> {
  const { kind, size } = files().info(path);
  if (kind !== "file" || size < least) return;
  const file = await files().open(path, "read");
  const head = new Uint8Array(2);
  try {
    file.readAt(head, 0);
  } finally {
    file.close();
  }
  const format = head[0] === AT_SIGN ? "fastq" : head[0] === GREATER_THAN ? "fasta" : undefined;
  // A zero after it would be UTF-16.
  return format && head[1] !== 0 ? { size, format } : undefined;
}
