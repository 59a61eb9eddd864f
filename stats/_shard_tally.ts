import { checkInteger, ParseError } from "../internal/errors.ts";
import { files, threadCount } from "../internal/host.ts";
import { concat, encodeText } from "../internal/text.ts";
import type { SeekableSource } from "../io/random_access.ts";
import { toPath } from "../io/source.ts";
import type { Ends } from "./_ends.ts";
import { type Cut, RangeFile } from "./_range_file.ts";
import { countRange, parsingOptions } from "./_ranges.ts";
import type { Counting } from "./_subject.ts";
import type { Tally } from "./_tally.ts";
import type { SummarizeOptions } from "./summarize.ts";

/** The saved form of how a shard meets its neighbours. */
export interface Seams extends Ends {
  /** Digests of its two cuts. One shard's `end` is the next one's `start`. */
  start: string;
  end: string;
}

/** How many bytes at a place in the file go into a digest. */
const SAMPLE = 4096;

/** Counts one shard of a file. Returns `undefined` for the only shard, which is the whole. */
export async function tallyShard<T extends Tally>(
  subject: unknown,
  options: SummarizeOptions,
  counting: Counting<T>,
): Promise<T | undefined> {
  const count = checkInteger("shard.count", options.shard!.count, 1, 1_000_000);
  const index = checkInteger("shard.index", options.shard!.index, 1, count);
  if (count === 1) return;
  const file = await RangeFile.open(seekable(subject, options.name), options);
  try {
    const { stored } = file;
    const edge = (i: number): number => Number(BigInt(stored.size) * BigInt(i) / BigInt(count));
    const [start, end] = [edge(index - 1), edge(index)];
    const cuts: [Cut, Cut] = [await file.cut(start), await file.cut(end)];
    const source = toPath(subject) ?? (subject instanceof URL ? { href: subject.href } : undefined);
    const tally = (source && await counting.onThreads({ file, source, start, end }, options)) ||
      await inOrder(file, cuts, counting.start(), options, end - start);
    tally.fileSize = end - start;
    tally.takeFormat(file.format ?? null);

    const sample = (at: number) => stored.read(Math.max(0, at), SAMPLE);
    const seamAt = async ({ offset, lead }: Cut): Promise<string> =>
      await digest(`${offset} ${lead.length}`, await sample(offset));
    const seams: Seams = {
      start: await seamAt(cuts[0]),
      end: await seamAt(cuts[1]),
      ...tally.ends!,
    };
    const fingerprint = await digest(
      `${stored.size} ${options.digits ?? "refuse"}`,
      concat([await sample(0), await sample(stored.size - SAMPLE)]),
    );
    tally.shard = { index, count, fingerprint, seams };
    return tally;
  } finally {
    await file.stored.close();
  }
}

function seekable(subject: unknown, name: string | undefined): SeekableSource {
  const path = toPath(subject);
  const kinds = [URL, Blob, Uint8Array, ArrayBuffer];
  if (path === undefined ? kinds.some((kind) => subject instanceof kind) : !isPipe(path)) {
    return subject as SeekableSource;
  }
  throw new TypeError(
    `Cannot read ${name ?? path ?? "this input"} in shards: a pipe or stream has no byte ranges. ` +
      "Give a file or a URL, or leave out the `shard` option",
  );
}

function isPipe(path: string): boolean {
  try {
    return files().info(path).kind === "other";
  } catch {
    // Opening it says what is wrong.
    return false;
  }
}

async function inOrder<T extends Tally>(
  file: RangeFile,
  cuts: [Cut, Cut],
  tally: T,
  options: SummarizeOptions,
  totalBytes: number,
): Promise<T> {
  const { signal, maxBytes, onProgress } = options;
  const threads = threadCount(options.threads);
  let reported = 0;
  const report = (bytes: number): void => {
    if (bytes > reported) onProgress?.({ bytes: reported = bytes, totalBytes });
  };
  const before = file.stored.bytesRead;
  try {
    const reading = { ...parsingOptions(options), signal, maxBytes, threads };
    tally.ends = await countRange(file, cuts, tally, reading, () => {
      report(Math.min(file.stored.bytesRead - before, totalBytes));
    });
  } catch (error) {
    const isText = error instanceof ParseError && file.format === "fastq" &&
      !["limit", "corrupt", "not-bgzf", "encoding"].includes(error.code);
    if (!isText) throw error;
    const reason = `${error.reason}. Shards can neither skip damage nor be sure of wrapped ` +
      "FASTQ: leave out the `shard` option, or rewrite the file with `seqs convert --to fastq`";
    throw new ParseError(error.code, reason, error);
  }
  report(totalBytes);
  return tally;
}

async function digest(label: string, bytes: Uint8Array): Promise<string> {
  const all = new Uint8Array(concat([encodeText(`${label}\n`), bytes]));
  const hash = new DataView(await crypto.subtle.digest("SHA-256", all));
  return hash.getBigUint64(0).toString(16).padStart(16, "0");
}
