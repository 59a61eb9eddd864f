import {
  decompress,
  type Decompressed,
  type DecompressHints,
  type DecompressOptions,
  type Layers,
} from "../compress/decompress.ts";
import { breathe } from "../internal/breathe.ts";
import { type ByteSource, closedError, peek } from "../internal/byte_source.ts";
import { checkInteger, checkOptions, ParseError } from "../internal/errors.ts";
import { threadCount } from "../internal/host.ts";
import type { RawSource } from "./source.ts";

/** How far reading has come, in bytes as stored, so before decompression. */
export interface Progress {
  /** Bytes read so far. */
  bytes: number;
  /** Bytes in all, where the source tells. */
  totalBytes: number | undefined;
}

/** Options for everything that reads a source. */
export interface ReadOptions extends DecompressOptions {
  /** Stops the work, even while it waits for input, and releases the source. */
  signal?: AbortSignal;
  /** Called after each read from the source. */
  onProgress?: (progress: Progress) => void;
}

/** A source decompressed, counted and cancellable: what every reader starts from. */
export class Input implements ByteSource {
  readonly name: string | undefined;
  /** Bytes as stored that have been read. */
  bytesRead = 0;
  /** Set before reading to take other files than sequences from an archive. */
  wanted: DecompressHints["wanted"];
  /** Set before reading to decide for oneself about BGZF that lacks its end marker. */
  onMissingEnd: ((error: ParseError) => void) | undefined;

  #raw: RawSource;
  #texts: Decompressed | undefined;
  #plain: ByteSource | undefined;
  #options: ReadOptions;
  #interrupt: ((reason: unknown) => void) | undefined;

  constructor(raw: RawSource, options: ReadOptions) {
    threadCount(checkOptions(options).threads ?? 1);
    checkInteger("maxBytes", options.maxBytes ?? 0);
    this.#raw = raw;
    this.name = options.name ?? raw.name;
    // A spread would miss the `signal` of an `AbortController` passed as the options.
    this.#options = { ...options, signal: options.signal, name: this.name };
    options.signal?.addEventListener("abort", this.#onAbort);
  }

  #onAbort = (): void => void this.close(this.#options.signal!.reason);

  /** Known once reading has begun. */
  get layers(): Layers | undefined {
    return this.#texts;
  }

  /** The kind of archive, or else the compression: what decides whether one can seek in the data. */
  get compression(): Layers["archive" | "compression"] {
    return this.#texts?.archive ?? this.#texts?.compression;
  }

  /** Reads an archive's sequence files as one text, unless {@linkcode texts} keeps them apart. */
  async read(into: Uint8Array): Promise<number> {
    await breathe();
    this.#options.signal?.throwIfAborted();
    this.#plain ??= (await this.#open()).whole;
    return await this.#plain.read(into);
  }

  /** Yields the name of the input, or of each sequence file in it. Read each to its end. */
  async *texts(): AsyncGenerator<string | undefined, void> {
    const { signal } = this.#options;
    try {
      signal?.throwIfAborted();
      const texts = this.#plain = await this.#open();
      do yield texts.name(); while (await texts.next());
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    }
  }

  async #open(): Promise<Decompressed> {
    const raw = this.#raw;
    if (raw.doubt) this.#options.onWarning?.(raw.doubt);
    const peeking = peek({
      close: (reason) => raw.close(reason),
      read: async (into) => {
        const count = await raw.read(into);
        this.bytesRead += count;
        if (count > 0) this.#options.onProgress?.({ bytes: this.bytesRead, totalBytes: raw.size });
        return count;
      },
    }, 1);
    // Opening a named pipe waits for its writer, and closing the source does not end that wait.
    const [, counted] = await new Promise<Awaited<typeof peeking>>((resolve, reject) => {
      this.#interrupt = reject;
      peeking.then(resolve, reject);
    }).finally(() => this.#interrupt = undefined);
    const { onMissingEnd, wanted } = this;
    const hints = { size: raw.size, onMissingEnd, wanted, twice: true };
    return this.#texts = await decompress(counted, this.#options, hints);
  }

  /**
   * Damaged data decompresses to garbage long before its checksum is reached. Given a fault in the
   * text, this reads on a little and returns the damage instead, if that was the cause.
   */
  async rootCause(error: unknown): Promise<unknown> {
    if (!(error instanceof ParseError) || !this.#texts) return error;
    const { compression, archive } = this.#texts;
    if (compression === "none" && !archive) return error;
    // The checksum of a compressed archive comes after all of its files.
    if (compression !== "none") this.#plain = this.#texts.whole;
    const scrap = new Uint8Array(256 * 1024);
    try {
      for (let left = 32 << 20, count = 1; left > 0 && count > 0; left -= count) {
        count = await this.read(scrap);
      }
    } catch (later) {
      if (later instanceof ParseError && later.code === "corrupt") return later;
    }
    return error;
  }

  async close(reason?: unknown): Promise<void> {
    this.#options.signal?.removeEventListener("abort", this.#onAbort);
    this.#interrupt?.(reason ?? closedError());
    await (this.#plain ?? this.#raw).close(reason);
  }
}
