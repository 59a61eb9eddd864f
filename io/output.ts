import { compressionForName } from "../compress/codec.ts";
import type { CompressOptions } from "../compress/compress.ts";
import { LF } from "../internal/ascii.ts";
import { breathe } from "../internal/breathe.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { checkInteger, checkOptions } from "../internal/errors.ts";
import { toPath } from "./_path.ts";
import { type Destination, openDestination } from "./destination.ts";

/**
 * Options for everything that writes to a destination. Unless `compression` says otherwise, a path
 * that ends in `.gz` or `.bgz` gets BGZF and one in `.zst` zstd. The extension of any other
 * compression or archive is refused, and anything else is written plain.
 */
export interface WriteOptions extends CompressOptions {
  /**
   * Adds to the end of a file, on a new line. On failure the file is cut back to what it was. It
   * looks at what the file holds, so in Deno it takes read permission too.
   */
  append?: boolean;
  /**
   * Writes a file under a temporary name and renames it on success, so that failure leaves the old
   * one as it was. In Deno that takes read and write permission for the folder. Default: true.
   */
  atomic?: boolean;
  /** Permission bits for the file, such as `0o600`. By default a replaced file keeps its own. */
  mode?: number;
  /** Leaves a stream open, at the end and on failure. */
  preventClose?: boolean;
  /** Stops the work and discards the output. */
  signal?: AbortSignal;
}

/** Opens a destination, compressed and cancellable: what every writer starts from. */
export async function openOutput(
  destination: Destination,
  options: WriteOptions,
  isText = true,
  wrap = (raw: ByteSink): ByteSink => raw,
): Promise<ByteSink> {
  const { signal } = checkOptions(options);
  const path = toPath(destination);
  const compression = options.compression ?? (path ? compressionForName(path) : "none");
  if (options.mode !== undefined) checkInteger("mode", options.mode, 0, 0o7777);
  const compress = compression === "none"
    ? undefined
    : (await import("../compress/compress.ts")).compressor({ ...options, compression });
  let lacksLineEnd = false;
  if (path && options.append) {
    const { checkJoint } = await import("./_joint.ts");
    lacksLineEnd = await checkJoint(path, { compression, isText, signal });
  }
  signal?.throwIfAborted();

  const opening = openDestination(destination, options);
  const opened = await (signal ? openUnlessAborted(opening, signal) : opening);
  const raw = wrap(opened);
  const sink = compress ? await compress(raw) : raw;
  const guarded = signal ? cancellable(sink, signal) : sink;
  return {
    idle: () => Promise.resolve(),
    ...guarded,
    isPrompt: sink === opened && opened.isPrompt && !lacksLineEnd,
    async write(bytes) {
      if (lacksLineEnd) {
        lacksLineEnd = false;
        await guarded.write(Uint8Array.of(LF));
      }
      await guarded.write(bytes);
      await breathe();
    },
  };
}

/** Runs `write`, then commits the output, or discards it if anything failed. */
export async function committing<T>(sink: ByteSink, write: () => Promise<T>): Promise<T> {
  try {
    const result = await write();
    await sink.close();
    return result;
  } catch (error) {
    await sink.abort(error);
    throw error;
  }
}

/** Opening a named pipe waits for its reader, which may never come. */
function openUnlessAborted(opening: Promise<ByteSink>, signal: AbortSignal): Promise<ByteSink> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal.reason);
    signal.addEventListener("abort", onAbort);
    opening
      .then((sink) => signal.aborted ? sink.abort(signal.reason) : resolve(sink), reject)
      .finally(() => signal.removeEventListener("abort", onAbort));
  });
}

/** Discards within the abort event itself, so that a process may exit right after it. */
function cancellable(sink: ByteSink, signal: AbortSignal): ByteSink {
  let interrupt: ((reason: unknown) => void) | undefined;
  let running: Promise<void> = Promise.resolve();
  const abort = (reason: unknown): Promise<void> => {
    signal.removeEventListener("abort", onAbort);
    interrupt?.(reason);
    return sink.abort(reason);
  };
  const onAbort = (): void => void abort(signal.reason);
  signal.addEventListener("abort", onAbort);
  if (signal.aborted) onAbort();
  const unlessAborted = (step: () => Promise<void>): Promise<void> =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      interrupt = reject;
      running = step().then(resolve, reject);
    });
  return {
    write: (bytes) => unlessAborted(() => sink.write(bytes)),
    async close() {
      await unlessAborted(() => sink.close());
      signal.removeEventListener("abort", onAbort);
    },
    abort,
    idle: () => running,
  };
}
