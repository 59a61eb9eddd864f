/**
 * Three ways to run {@linkcode GzipDecoder}, with the same bytes and errors: on this thread, on a
 * worker while this thread parses, and for BGZF on all threads at once.
 *
 * @module
 */

import { type ByteSource, fromChunks } from "../internal/byte_source.ts";
import type { ParseError } from "../internal/errors.ts";
import { inOrder } from "../internal/in_order.ts";
import { concat } from "../internal/text.ts";
import { type PoolWorker, unpackError } from "../internal/workers.ts";
import { blockSizeAt, HEADER_SIZE, readUint32 } from "./_bgzf_block.ts";
import { type Inflating, loadInflating } from "./_engine.ts";
import {
  type Checksum,
  corrupt,
  type DecoderStart,
  GzipDecoder,
  WRONG_CRC,
} from "./_gzip_decoder.ts";
import type { Buffers, Done, Job } from "./_jobs.ts";
import { BufferPool, compressionWorkers, send, share } from "./_pool.ts";

/** A job costs both threads about 0.1 ms. One stream has few in flight, so they can be larger. */
export const STREAM_OUTPUT_SIZE = 3 * 1024 * 1024;
const STREAM_INPUT_SIZE = 640 * 1024;
const BLOCKS_OUTPUT_SIZE = 1280 * 1024;
const BLOCKS_INPUT_SIZE = 320 * 1024;

/** Told how the data ended, once all of it has been read. */
export type OnEnd = (end: { needsEndMarker: boolean; trailing?: ParseError }) => void;

/** Each chunk lasts until the next is asked for. */
type Chunks = AsyncGenerator<Uint8Array, void>;

export async function gunzip(
  source: ByteSource,
  options: { name: string | undefined; isBgzf: boolean; threads: number; onEnd: OnEnd },
): Promise<ByteSource> {
  const start: DecoderStart = { source: options.name, offset: 0, needsEndMarker: false };
  const workers = compressionWorkers(options.threads);
  const idlest = workers.reduce((a, b) => b.load < a.load ? b : a, workers[0]!);
  const chunks = idlest && options.isBgzf
    ? onAllThreads(source, start, options.onEnd, workers)
    : await idlest?.started()
    ? onWorker(source, start, options.onEnd, idlest)
    : onThisThread(source, start, options.onEnd);
  return fromChunks(async () => (await chunks.next()).value ?? undefined, async (reason) => {
    await source.close(reason);
    await chunks.return();
  });
}

async function* onThisThread(
  source: ByteSource,
  start: DecoderStart,
  onEnd: OnEnd,
  unread?: Uint8Array,
): Chunks {
  const engine = await loadInflating();
  const inflater = engine.inflater();
  try {
    const decoder = new GzipDecoder(engine, inflater, start);
    const input = new Uint8Array(64 * 1024);
    const output = new Uint8Array(256 * 1024);
    if (unread) decoder.write(unread);
    while (!decoder.done) {
      const produced = decoder.read(output);
      if (produced > 0) yield output.subarray(0, produced);
      else if (!decoder.done) {
        const count = await source.read(input);
        decoder.write(count > 0 ? input.subarray(0, count) : undefined);
      }
    }
    onEnd(decoder);
  } finally {
    inflater.close();
  }
}

/** Checks a worker's output here, since one stream keeps the worker busier than this thread. */
function checker(
  { crc32 }: Inflating,
  source: string | undefined,
): (output: Uint8Array, checksums: Checksum[]) => Iterable<Uint8Array> {
  let [total, crc] = [0, 0];
  return function* (output, checksums) {
    for (const member of [...checksums, undefined]) {
      const part = output.subarray(0, member && member.end - total);
      output = output.subarray(part.length);
      total += part.length;
      crc = crc32(part, crc);
      yield part;
      if (!member) return;
      if (member.crc !== crc) throw corrupt(source, member.offset, WRONG_CRC);
      crc = 0;
    }
  };
}

let lastSession = 0;

async function* onWorker(
  source: ByteSource,
  start: DecoderStart,
  onEnd: OnEnd,
  worker: PoolWorker,
): Chunks {
  const checked = checker(await loadInflating(), start.source);
  const session = ++lastSession;
  const pool = new BufferPool(STREAM_INPUT_SIZE, STREAM_OUTPUT_SIZE);
  let ended = false;
  let behind = false;
  let unanswered = 0;
  let wake = (): void => {};
  let reading: Promise<void> | undefined;
  let filled: Job | undefined;
  let failure: { error: unknown } | undefined;
  const job = (buffers: Buffers, inputSize: number): Job => (
    { kind: "inflate-stream", session, start, ended, inputSize, ...buffers }
  );
  const read = async (): Promise<void> => {
    const buffers = pool.take();
    try {
      const count = await source.read(buffers.input);
      ended = count === 0;
      filled = job(buffers, count);
    } catch (error) {
      failure = { error };
    }
    wake();
  };
  // While the worker has more output than room, it gets no more input. That output waits neither
  // for a slow source nor behind a failed one.
  const nextJob = async (): Promise<Job> => {
    while (!filled && !ended && !behind) {
      if (failure && unanswered === 0) throw failure.error;
      reading ??= read();
      await new Promise<void>((resolve) => wake = resolve);
    }
    const next = filled ?? job(pool.take(), 0);
    if (filled) reading = filled = undefined;
    unanswered++;
    return next;
  };
  try {
    for await (const done of inOrder(nextJob, (job) => send(worker, job), 3)) {
      behind = done.outputSize === STREAM_OUTPUT_SIZE;
      unanswered--;
      wake();
      yield* checked(done.output.subarray(0, done.outputSize), done.checksums!);
      if (done.fault) throw unpackError(done.fault);
      if (done.end) {
        const { needsEndMarker, trailing } = done.end;
        return onEnd({ needsEndMarker, trailing: trailing && unpackError(trailing) });
      }
      pool.release(done);
    }
  } finally {
    worker.call({ kind: "forget", session }).catch(() => {});
  }
}

/**
 * Hands out runs of whole blocks. At the first thing that is not a sound block, be it padding,
 * plain gzip, damage or the end of the file, the rest is left to {@linkcode onThisThread}.
 */
async function* onAllThreads(
  source: ByteSource,
  start: DecoderStart,
  onEnd: OnEnd,
  workers: PoolWorker[],
): Chunks {
  const pool = new BufferPool(BLOCKS_INPUT_SIZE, BLOCKS_OUTPUT_SIZE);
  const unread: Uint8Array[] = [];
  let next = pool.take();
  let filled = 0;
  const nextJob = async (): Promise<Job | undefined> => {
    while (unread.length === 0) {
      const { size, blocked } = wholeBlocks(next.input.subarray(0, filled));
      if (size > 0) {
        const job: Job = { kind: "inflate-blocks", inputSize: size, ...next };
        next = pool.take();
        next.input.set(job.input.subarray(size, filled));
        filled -= size;
        return job;
      }
      const count = blocked ? 0 : await source.read(next.input.subarray(filled));
      if (count === 0) return;
      filled += count;
    }
  };
  // A lone worker needs a long queue, or it runs dry while this thread parses and inflates.
  const queue = workers.length === 1 ? 6 : 3;
  const run = (job: Job): Promise<Done> => share(workers, job, queue);
  for await (const done of inOrder(nextJob, run, Math.max(2 * workers.length + 3, 2 * queue - 2))) {
    if (unread.length > 0 || !done.end) {
      unread.push(done.input.subarray(0, done.inputSize));
      continue;
    }
    yield done.output.subarray(0, done.outputSize);
    start.offset += done.inputSize;
    start.needsEndMarker = done.end.needsEndMarker;
    pool.release(done);
  }
  yield* onThisThread(source, start, onEnd, concat([...unread, next.input.subarray(0, filled)]));
}

/** Measures the blocks that fit one job, and tells whether more input could not add another. */
function wholeBlocks(bytes: Uint8Array): { size: number; blocked: boolean } {
  let size = 0;
  for (let room = BLOCKS_OUTPUT_SIZE - 1; size + HEADER_SIZE <= bytes.length;) {
    const end = size + blockSizeAt(bytes, size);
    if (end > bytes.length) break;
    if (end === size || (room -= readUint32(bytes, end - 4)) < 0) return { size, blocked: true };
    size = end;
  }
  return { size, blocked: false };
}
