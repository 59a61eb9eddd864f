import { breathe } from "../internal/breathe.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { fileError } from "./_file_error.ts";
import { type FileOptions, openFileSink } from "./_file_sink.ts";
import { toPath } from "./_path.ts";

/**
 * Anything that bytes can be written to: a path, a `file:` URL, a stream, or the `Writer` of
 * `@std/io`. A stream is closed at the end, as by `pipeTo`. A `Writer`, such as `Deno.stdout`, is
 * left open.
 */
export type Destination =
  | string
  | URL
  | WritableStream<Uint8Array<ArrayBuffer>>
  | { readonly writable: WritableStream<Uint8Array<ArrayBuffer>> }
  | { write(bytes: Uint8Array): Promise<number> };

/** A destination that writes without giving up the thread, as a command's standard output does. */
export class BlockingWriter {
  write: (bytes: Uint8Array) => Promise<number>;

  constructor(writer: { writeSync(bytes: Uint8Array): number }) {
    this.write = (bytes) => Promise.resolve(writer.writeSync(bytes));
  }
}

/** Opens a destination for bytes as they are to be stored. */
export async function openDestination(
  destination: Destination,
  options: FileOptions & { preventClose?: boolean },
): Promise<ByteSink> {
  const path = toPath(destination);
  if (path !== undefined) return await openFileSink(path, options);
  if (typeof destination === "object" && destination !== null && !("pipe" in destination)) {
    if ("getWriter" in destination) return toStream(destination, options.preventClose);
    if ("write" in destination) return toWriter(destination);
    if ("writable" in destination) return toStream(destination.writable, options.preventClose);
  }
  const kind = Object.prototype.toString.call(destination);
  throw new TypeError(`Cannot write to ${kind}: expected a path, a file URL or a web stream`);
}

function toStream(stream: WritableStream<Uint8Array<ArrayBuffer>>, preventClose = false): ByteSink {
  const writer = stream.getWriter();
  return {
    isPrompt: true,
    async write(bytes) {
      if (bytes.length > 0) await writer.write(new Uint8Array(bytes));
    },
    async close() {
      if (!preventClose) await writer.close();
      writer.releaseLock();
    },
    abort(reason) {
      // Not awaited: an abort waits for the write in progress, which may be what is stuck.
      if (!preventClose) writer.abort(reason).catch(() => {});
      writer.releaseLock();
      return Promise.resolve();
    },
  };
}

function toWriter(writer: { write(bytes: Uint8Array): Promise<number> }): ByteSink {
  let aborted = false;
  return {
    isPrompt: writer instanceof BlockingWriter,
    async write(bytes) {
      try {
        while (bytes.length > 0) {
          if (aborted) throw new Error("it has been closed");
          const count = checkCount(await writer.write(bytes));
          bytes = bytes.subarray(count);
          // A writer with no room must not starve whatever would make some, or abort.
          if (count === 0) await breathe();
        }
      } catch (error) {
        throw fileError(error, "write", "the output");
      }
    },
    close: () => Promise.resolve(),
    abort() {
      aborted = true;
      return Promise.resolve();
    },
  };
}

function checkCount(count: number): number {
  if (Number.isInteger(count) && count >= 0) return count;
  throw new TypeError(
    `Cannot write: write() returned ${count}, expected the number of bytes taken`,
  );
}
