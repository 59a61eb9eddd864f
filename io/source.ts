import { type ByteSource, closedError, fromChunks, fromStream } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import { files, type HostFile } from "../internal/host.ts";
import { fileError, hostLikeError } from "./_file_error.ts";
import { toPath } from "./_path.ts";

export { toPath };

/**
 * Anything that bytes can be read from. A string is always a path: it is never fetched, and never
 * taken for the data. The last form is the `Reader` of `@std/io`. Reading uses a source up and
 * releases it, by cancelling or closing.
 */
export type Source =
  | string
  | URL
  | Request
  | Response
  | Blob
  | Uint8Array
  | ArrayBuffer
  | ReadableStream<Uint8Array | string>
  | AsyncIterable<Uint8Array | string>
  | { readonly readable: ReadableStream<Uint8Array | string> }
  | { read(into: Uint8Array): Promise<number | null>; close?(): unknown };

/** The bytes of a {@linkcode Source} as they are stored. */
export interface RawSource extends ByteSource {
  readonly name: string | undefined;
  /** Known, if at all, after the first read. */
  size: number | undefined;
  /** Set if the source may be giving less than was stored. */
  doubt?: ParseError;
}

/** Files and URLs are opened by the first read. */
export function openSource(source: Source): RawSource {
  const path = toPath(source);
  if (path !== undefined) return fromFile(path);
  if (source instanceof URL) return fromUrl(source);
  if (source instanceof ArrayBuffer) source = new Uint8Array(source);
  if (source instanceof Uint8Array) return fromBytes(source);
  if (typeof source === "object" && source !== null) {
    const unnamed = { name: undefined, size: undefined };
    if ("getReader" in source) return { ...fromStream(source), ...unnamed };
    if (Symbol.asyncIterator in source) return { ...fromIterable(source), ...unnamed };
    if ("read" in source) return { ...fromReader(source), ...unnamed };
    if ("readable" in source) return openSource(source.readable);
    if ("bodyUsed" in source) return fromMessage(source);
    if ("stream" in source) {
      return { ...fromStream(source.stream()), name: (source as File).name, size: source.size };
    }
  }
  const kind = Object.prototype.toString.call(source);
  throw new TypeError(`Cannot read ${kind}: expected a path, URL, Blob, bytes or a stream`);
}

function fromBytes(bytes: Uint8Array): RawSource {
  const chunks = [bytes];
  const source = fromChunks(() => Promise.resolve(chunks.pop()), () => {});
  return { ...source, name: undefined, size: bytes.length };
}

function fromIterable(chunks: AsyncIterable<Uint8Array | string>): ByteSource {
  const iterator = chunks[Symbol.asyncIterator]();
  return fromChunks(async () => {
    const { done, value } = await iterator.next();
    return done ? undefined : value ?? null!;
  }, () => iterator.return?.());
}

/** The reader gets a buffer of its own, since it may write to it after we have stopped waiting. */
function fromReader(reader: Extract<Source, { read: unknown }>): ByteSource {
  let buffer: Uint8Array | undefined;
  return fromChunks(async () => {
    const count = await reader.read(buffer ??= new Uint8Array(256 * 1024));
    return count === null ? undefined : buffer.subarray(0, count);
  }, () => reader.close?.());
}

/** A regular file is read straight into the caller's buffer, which takes no longer than a copy. */
function fromFile(path: string): RawSource {
  let file: HostFile | undefined;
  let pipe: ByteSource | undefined;
  let closed: unknown;
  let position = 0;
  const open = async (): Promise<void> => {
    const opened = await files().open(path, "read");
    if (closed) return opened.close();
    file = opened;
    const { kind, size } = file.info();
    if (kind === "folder") throw hostLikeError("EISDIR");
    if (kind === "file") source.size = size;
    else pipe = fromReader({ read: async (into) => await opened.read(into) || null });
  };
  const source: RawSource = {
    name: path,
    size: undefined,
    async read(into) {
      try {
        if (!file && !closed) await open();
        if (closed) throw closed;
        if (pipe) return await pipe.read(into);
        const count = file!.readAt(into, position);
        position += count;
        return count;
      } catch (error) {
        throw closed ?? fileError(error, "read", path);
      }
    },
    async close(reason) {
      if (closed) return;
      closed = reason ?? closedError();
      await pipe?.close(reason);
      file?.close();
    },
  };
  return source;
}

/** Returns what errors call a source, if it has a name. */
export function nameOf(source: Source): string | undefined {
  return toPath(source) ?? (source instanceof URL ? urlName(source.href) : undefined);
}

/** Passwords and signed queries stay out of messages. */
function urlName(url: string): string | undefined {
  return url.replace(/\/\/[^/@]*@/, "//").replace(/[?#].*/, "").slice(0, 500) || undefined;
}

function fromUrl(url: URL): RawSource {
  const name = urlName(url.href)!;
  const aborter = new AbortController();
  let body: ReadableStreamDefaultReader<Uint8Array> | undefined;
  const next = async (): Promise<Uint8Array | undefined> => {
    try {
      if (!body) {
        // Left to itself, Deno undoes `Content-Encoding: gzip` and drops all but the first member.
        const headers = { "accept-encoding": "identity" };
        const response = await fetch(url, { headers, signal: aborter.signal });
        source.size = checkMessage(response, name);
        body = response.body?.getReader();
      }
      return (await body?.read())?.value;
    } catch (cause) {
      throw fetchError(cause, url);
    }
  };
  const source: RawSource = { ...fromChunks(next, () => aborter.abort()), name, size: undefined };
  return source;
}

/** Rewords a failed `fetch`, leaving out the URL's password and query. */
export function fetchError(cause: unknown, url: URL): unknown {
  const name = urlName(url.href)!;
  if ((cause as Error).name !== "TypeError") return fileError(cause, "read", name);
  const detail = ((cause as Error).cause as Error | undefined) ?? cause as Error;
  return new Error(`Cannot read ${name}: ${detail.message.replaceAll(url.href, name)}`, { cause });
}

function fromMessage(message: Request | Response): RawSource {
  if (message.bodyUsed) throw new TypeError("Cannot read a body that has been read already");
  const name = "status" in message ? urlName(message.url) : undefined;
  const body = message.body ? fromStream(message.body) : fromBytes(new Uint8Array());
  const source: RawSource = {
    name,
    size: undefined,
    close: body.close,
    async read(into) {
      source.size ??= checkMessage(message, name ?? "the response");
      return await body.read(into);
    },
  };
  if (/\.b?gz$/.test(name ?? "") && message.headers.get("content-encoding")?.includes("gzip")) {
    const reason = "The server sent `Content-Encoding: gzip`, and `fetch` may have kept only the " +
      "first gzip member. Pass the URL instead of the response";
    source.doubt = new ParseError("content-encoding", reason, { source: name });
  }
  return source;
}

/** Refuses an HTTP error, and returns the size of the body if the headers give it. */
export function checkMessage(message: Request | Response, name: string): number | undefined {
  if ("status" in message && !message.ok) {
    const answer = `${message.status} ${message.statusText}`.trim();
    throw new Error(`Cannot read ${name}: the server answered ${answer}`);
  }
  const length = message.headers.get("content-length");
  return length && !message.headers.has("content-encoding") ? Number(length) : undefined;
}
