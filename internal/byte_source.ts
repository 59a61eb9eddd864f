import { ChunkEncoder, concat } from "./text.ts";

/** Bytes on demand. The caller brings the buffer, so nothing is read ahead or allocated. */
export interface ByteSource {
  /** Fills some of `into` and returns how much. 0 is the end. */
  read(into: Uint8Array): Promise<number>;
  /** Releases the source. A read that is waiting fails, and never touches its buffer again. */
  close(reason?: unknown): Promise<void>;
}

/** The next chunk, or `undefined` at the end. A chunk need only last until the next call. */
export type NextChunk = () => Promise<Uint8Array | string | undefined>;

/** Reads from anything that gives chunks. */
export function fromChunks(next: NextChunk, release: (reason: unknown) => unknown): ByteSource {
  const encoder = new ChunkEncoder();
  let chunk: Uint8Array = new Uint8Array();
  let ended = false;
  let closed: { reason: unknown } | undefined;
  let interrupt: ((reason: unknown) => void) | undefined;
  return {
    async read(into) {
      while (!closed && !ended && chunk.length === 0) {
        const value = await new Promise<Awaited<ReturnType<NextChunk>>>((resolve, reject) => {
          interrupt = reject;
          next().then(resolve, reject);
        }).finally(() => interrupt = undefined);
        ended = value === undefined;
        chunk = value === undefined ? encoder.flush() : encoder.encode(value);
      }
      if (closed) throw closed.reason;
      const count = Math.min(chunk.length, into.length);
      into.set(chunk.subarray(0, count));
      chunk = chunk.subarray(count);
      return count;
    },
    async close(reason) {
      if (closed) return;
      closed = { reason: reason ?? closedError() };
      const stalled = interrupt;
      stalled?.(closed.reason);
      // A source that fails as it closes has nothing more to say, and a stalled one may never close.
      const released = (async () => await release(reason))().catch(() => {});
      if (!stalled) await released;
    },
  };
}

export function closedError(): Error {
  return new TypeError("Cannot read: the reader is closed");
}

export function fromStream(stream: ReadableStream<Uint8Array | string>): ByteSource {
  const reader = stream.getReader();
  return fromChunks(
    async () => {
      const { done, value } = await reader.read();
      // An `undefined` chunk is to be refused, not taken for the end.
      return done ? undefined : value ?? null!;
    },
    (reason) => reader.cancel(reason).finally(() => reader.releaseLock()),
  );
}

/** Reads at least `least` bytes, if there are so many, and returns a source that starts over. */
export async function peek(source: ByteSource, least: number): Promise<[Uint8Array, ByteSource]> {
  let head: Uint8Array = new Uint8Array();
  let ended = false;
  while (!ended && head.length < least) {
    const more = new Uint8Array(Math.max(least - head.length, 32 * 1024));
    const count = await source.read(more);
    ended = count === 0;
    head = concat([head, more.subarray(0, count)]);
  }
  return [head, prepend(head, ended ? { ...source, read: () => Promise.resolve(0) } : source)];
}

/** Puts bytes back in front of a source. */
export function prepend(head: Uint8Array, source: ByteSource): ByteSource {
  let unread = head;
  const read = (into: Uint8Array): Promise<number> => {
    if (unread.length === 0) return source.read(into);
    const part = unread.subarray(0, into.length);
    into.set(part);
    unread = unread.subarray(part.length);
    return Promise.resolve(part.length);
  };
  return { ...source, read };
}

/**
 * The two ends of a transform stream whose output is pulled from its input. Unlike a native
 * `TransformStream`, it never makes more than the reader asks for, however much a chunk expands,
 * and it delivers all that came before an error.
 */
export function pulledStream<Output>(
  start: (input: ByteSource) => ReadableStream<Output>,
): { readable: ReadableStream<Output>; writable: WritableStream<Uint8Array | string> } {
  const { readable, writable } = new TransformStream<Uint8Array | string, Uint8Array | string>();
  return { readable: start(fromStream(readable)), writable };
}
