import { breathe } from "../internal/breathe.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { checkChoice, checkInteger } from "../internal/errors.ts";
import { threadCount } from "../internal/host.ts";
import { handled } from "../internal/in_order.ts";
import { BLOCK_DATA_SIZE, END_MARKER, MAX_BLOCK_SIZE } from "./_bgzf_block.ts";
import { writeTrailer } from "./_bgzf_write.ts";
import { type Engine, loadEngine } from "./_engine.ts";
import type { Buffers, Done } from "./_jobs.ts";
import { BufferPool, compressionWorkers, share } from "./_pool.ts";
import { type Compression, writesZstd } from "./codec.ts";

/** Options for everything that compresses. */
export interface CompressOptions {
  /** BGZF is read by every gzip reader, and alone uses threads. zstd needs a host that has it. */
  compression?: Compression;
  /** From 0 (store, or for zstd the same as 1) to 9 (smallest). Default: 6. */
  level?: number;
  /** Threads to use, counting the caller's. Never changes the result. Default: the cores, up to 4. */
  threads?: number;
}

/** Checks the options, and returns a function that puts compression in front of a sink. */
export function compressor(options: CompressOptions): (sink: ByteSink) => Promise<ByteSink> {
  const kind = checkChoice("compression", options.compression ?? "bgzf", [
    "gzip",
    "bgzf",
    "zstd",
    "none",
  ]);
  if (kind === "zstd" && !writesZstd()) {
    throw new TypeError(
      'Cannot compress as zstd: this runtime has no compressor for it. Use "bgzf"',
    );
  }
  const level = checkInteger("level", options.level ?? 6, 0, 9);
  const threads = threadCount(options.threads);
  return async (sink) => {
    if (kind === "none") return sink;
    if (kind === "zstd") return (await import("./zstd_sink.ts")).zstdSink(sink, level);
    if (kind === "gzip") return gzipSink(sink, await loadEngine(), level);
    return bgzfSink(sink, level, threads);
  };
}

/**
 * One member. It has no name or time, and the deflater is fed pieces of one size however the data
 * comes, so that the same data gives the same file.
 */
function gzipSink(sink: ByteSink, engine: Engine, level: number): ByteSink {
  let deflater: ReturnType<Engine["deflater"]> | undefined = engine.deflater(level);
  const out = new Uint8Array(64 * 1024);
  out.set([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);
  let filled = 10;
  const piece = new Uint8Array(64 * 1024);
  let crc = 0;
  let size = 0;
  const deflate = async (input: Uint8Array, finish: boolean): Promise<void> => {
    while (deflater) {
      const { consumed, produced } = deflater.step(input, out.subarray(filled), finish);
      input = input.subarray(consumed);
      if ((filled += produced) < out.length) return;
      await sink.write(out);
      filled = 0;
    }
  };
  const release = (): void => {
    deflater?.close();
    deflater = undefined;
  };
  return {
    async write(bytes) {
      crc = engine.crc32(bytes, crc);
      while (bytes.length > 0) {
        const at = size % piece.length;
        const part = bytes.subarray(0, piece.length - at);
        piece.set(part, at);
        size += part.length;
        bytes = bytes.subarray(part.length);
        if (at + part.length < piece.length) return;
        await deflate(piece, false);
        await breathe();
      }
    },
    async close() {
      await deflate(piece.subarray(0, size % piece.length), true);
      release();
      await sink.write(out.subarray(0, filled));
      writeTrailer(out, 0, crc, size);
      await sink.write(out.subarray(0, 8));
      await sink.close();
    },
    abort(reason) {
      release();
      return sink.abort(reason);
    },
  };
}

const BLOCKS_PER_JOB = 4;

/** Blocks are cut at fixed places, so neither chunk sizes nor threads change the output. */
function bgzfSink(sink: ByteSink, level: number, threads: number): ByteSink {
  const pool = new BufferPool(BLOCKS_PER_JOB * BLOCK_DATA_SIZE, BLOCKS_PER_JOB * MAX_BLOCK_SIZE);
  const running: Promise<Done>[] = [];
  let workers: ReturnType<typeof compressionWorkers> = [];
  let buffers: Buffers | undefined;
  let inputSize = 0;
  let jobs = 0;
  const submit = async (keepRunning: number): Promise<void> => {
    if (buffers) {
      if (++jobs === 4) workers = compressionWorkers(threads);
      const done = share(workers, { kind: "deflate-blocks", level, inputSize, ...buffers });
      running.push(handled(done));
      buffers = undefined;
      inputSize = 0;
    }
    while (running.length > keepRunning) {
      const done = await running.shift()!;
      await sink.write(done.output.subarray(0, done.outputSize));
      pool.release(done);
    }
    await breathe();
  };
  return {
    async write(bytes) {
      while (bytes.length > 0) {
        buffers ??= pool.take();
        const part = bytes.subarray(0, buffers.input.length - inputSize);
        buffers.input.set(part, inputSize);
        inputSize += part.length;
        bytes = bytes.subarray(part.length);
        if (inputSize === buffers.input.length) {
          await submit(workers.length && 3 * workers.length + 2);
        }
      }
    },
    async close() {
      await submit(0);
      await sink.write(END_MARKER);
      await sink.close();
    },
    abort: (reason) => sink.abort(reason),
  };
}
