import { breathe } from "../internal/breathe.ts";
import { closedError } from "../internal/byte_source.ts";
import { checkOptions, ParseError } from "../internal/errors.ts";
import { files } from "../internal/host.ts";
import { fileError, hostLikeError } from "./_file_error.ts";
import { toPath } from "./_path.ts";

/**
 * Bytes of your own that can be read at any place, such as an object in a cloud store. Calls may
 * overlap.
 */
export interface RandomAccessSource {
  /** The number of bytes. */
  readonly size: number;
  /** What to call it in errors. */
  readonly name?: string;
  /** Returns exactly `length` bytes from the 0-based `position`. They all lie within `size`. */
  readAt(position: number, length: number): Uint8Array | Promise<Uint8Array>;
  /** Called once, when the reader that was given this source is closed. */
  close?(): unknown;
}

/** Anything that can be read at any place. A string is a path; a `URL` is read by range requests. */
export type SeekableSource = string | URL | Blob | Uint8Array | ArrayBuffer | RandomAccessSource;

/** Options for opening a source for random access. */
export interface RandomAccessOptions {
  /** What to call the input in errors. Defaults to its path or URL. */
  name?: string;
  /** Stops the opening, and every later read. */
  signal?: AbortSignal;
  /** Called for what is suspect but can be read past, such as a server that ignores `Range`. */
  onWarning?: (warning: ParseError) => void;
}

interface LocalSource extends RandomAccessSource {
  readAt(position: number, length: number, spare?: Uint8Array): Uint8Array | Promise<Uint8Array>;
}

/** An open {@linkcode SeekableSource}. It never returns fewer bytes than the source should have. */
export class RandomAccess {
  readonly name: string | undefined;
  readonly size: number;
  /** Whether reading all of it is cheap enough to do unasked. */
  readonly isLocal: boolean;
  /** How many bytes have been asked for. */
  bytesRead = 0;
  #source: RandomAccessSource;
  #signal: AbortSignal | undefined;
  #closed = false;

  private constructor(source: RandomAccessSource, isLocal: boolean, options: RandomAccessOptions) {
    this.#source = source;
    this.#signal = options.signal;
    this.name = options.name ?? source.name;
    this.size = source.size;
    this.isLocal = isLocal;
  }

  static async open(source: SeekableSource, options: RandomAccessOptions): Promise<RandomAccess> {
    checkOptions(options).signal?.throwIfAborted();
    const local = await openLocal(source);
    if (local) return new RandomAccess(local, true, options);
    if (source instanceof URL) {
      const { openRemote } = await import("./_remote.ts");
      return new RandomAccess(await openRemote(source, options), false, options);
    }
    const own = source as RandomAccessSource;
    if (typeof own?.readAt === "function" && Number.isSafeInteger(own.size) && own.size >= 0) {
      return new RandomAccess(own, false, options);
    }
    throw new TypeError(
      `Cannot seek in ${Object.prototype.toString.call(source)}: ` +
        "expected a path, URL, Blob, bytes, or an object with `size` and `readAt`",
    );
  }

  /** Throws if it is closed or aborted. For readers that may answer from a cache. */
  checkOpen(): void {
    if (this.#closed) throw closedError();
    this.#signal?.throwIfAborted();
  }

  /**
   * Returns `length` bytes from `position`, or as many as the source has. Files and bytes answer at
   * once, which spares hot loops a promise. The bytes must not be changed. A file puts them in
   * `spare` if they fit, which saves making a buffer.
   */
  read(position: number, length: number, spare?: Uint8Array): Uint8Array | Promise<Uint8Array> {
    this.checkOpen();
    length = Math.min(length, this.size - position);
    if (length <= 0) return new Uint8Array();
    this.bytesRead += length;
    const source = this.#source as LocalSource;
    const bytes = this.isLocal
      ? source.readAt(position, length, spare)
      : source.readAt(position, length);
    return bytes instanceof Uint8Array
      ? this.#checked(bytes, position, length)
      : Promise.resolve(bytes).then((bytes) => this.#checked(bytes, position, length));
  }

  #checked(bytes: Uint8Array, position: number, length: number): Uint8Array {
    if (!(bytes instanceof Uint8Array)) {
      throw new TypeError(`Cannot use what readAt returned: got ${typeof bytes}, expected bytes`);
    }
    if (bytes.length === length) return bytes;
    const reason = `Cannot read at byte ${position}: got ${bytes.length} bytes, expected ` +
      `${length}. The file may have changed since it was opened`;
    throw new ParseError("truncated", reason, { source: this.name, byteOffset: position });
  }

  /** Yields the bytes from `start` up to `end` in pieces, which grow so that a short look is cheap. */
  async *pieces(start = 0, end: number = this.size): AsyncGenerator<Uint8Array, void> {
    const most = this.isLocal ? 256 * 1024 : 4 * 1024 * 1024;
    end = Math.min(end, this.size);
    for (let size = 64 * 1024; start < end; size = Math.min(2 * size, most)) {
      await breathe();
      const bytes = await this.read(start, Math.min(size, end - start));
      start += bytes.length;
      yield bytes;
    }
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    await this.#source.close?.();
  }
}

async function openLocal(source: SeekableSource): Promise<RandomAccessSource | undefined> {
  const path = toPath(source);
  if (path !== undefined) return await openFile(path);
  if (source instanceof ArrayBuffer) source = new Uint8Array(source);
  if (source instanceof Uint8Array) {
    const bytes = source;
    return { size: bytes.length, readAt: (at, length) => bytes.subarray(at, at + length) };
  }
  if (!(source instanceof Blob)) return;
  const blob = source;
  return {
    size: blob.size,
    name: (blob as File).name,
    readAt: async (at, length) => new Uint8Array(await blob.slice(at, at + length).arrayBuffer()),
  };
}

async function openFile(path: string): Promise<RandomAccessSource> {
  try {
    // Asked before opening, since opening a named pipe waits for its writer.
    const { kind } = files().info(path);
    if (kind === "folder") throw hostLikeError("EISDIR");
    if (kind === "other") throw new TypeError(`Cannot seek in ${path}: it is not a regular file`);
    const file = await files().open(path, "read");
    const readAt = (position: number, length: number, spare?: Uint8Array): Uint8Array => {
      const fits = spare && length <= spare.length;
      const bytes = fits ? spare.subarray(0, length) : new Uint8Array(length);
      try {
        for (let filled = 0, count; filled < length; filled += count) {
          count = file.readAt(filled ? bytes.subarray(filled) : bytes, position + filled);
          if (count === 0) return bytes.subarray(0, filled);
        }
        return bytes;
      } catch (error) {
        throw fileError(error, "read", path);
      }
    };
    return { name: path, size: file.info().size, readAt, close: () => file.close() };
  } catch (error) {
    throw fileError(error, "read", path);
  }
}
