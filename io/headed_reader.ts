/** Readers of the formats that start with a header: alignments and variants. */

import { closedError } from "../internal/byte_source.ts";
import { checkInteger } from "../internal/errors.ts";
import { BatchReader, type LentBatch, type Upstream, upstreamOf } from "./batch_reader.ts";
import { Input, type ReadOptions } from "./input.ts";
import { iterate } from "./records.ts";
import type { RawSource } from "./source.ts";

/** Its source yields the header first, and then lent batches under it. */
export class HeadedReader<T, B extends LentBatch<T, B>, H> extends BatchReader<T, B> {
  #parts: AsyncGenerator<H | B, void>;
  #upstream: Upstream;
  #header: Promise<H> | undefined;

  constructor(produce: () => AsyncGenerator<H | B, void>, upstream: Upstream) {
    super(() => this.#batches(), upstream);
    this.#parts = produce();
    this.#upstream = upstream;
  }

  header(): Promise<H> {
    return this.#header ??= this.#readHeader();
  }

  /** A failure leaves the reader open, so that a loop over it meets the error too. */
  async #readHeader(): Promise<H> {
    try {
      const first = await this.#parts.next();
      if (first.done) throw closedError();
      return first.value as H;
    } catch (error) {
      await this.#upstream.close(error);
      throw error;
    }
  }

  async *#batches(): AsyncGenerator<B, void> {
    await this.header();
    for await (const batch of this.#parts as AsyncIterable<B>) {
      if (batch.length > 0) yield batch;
    }
  }

  override async close(reason?: unknown): Promise<void> {
    await super.close(reason);
    // If only the header was read, no loop has wound the parts up.
    this.#parts.return().catch(() => {});
  }
}

/** Returns what a {@linkcode HeadedReader} of some stored bytes is made from. */
export function decoded<Part, O extends ReadOptions>(
  raw: RawSource,
  options: O,
  decode: (input: Input, options: O) => AsyncGenerator<Part, void>,
): [produce: () => AsyncGenerator<Part, void>, upstream: Upstream] {
  const input = new Input(raw, options);
  const named = { ...options, signal: options.signal, name: input.name };
  return [() => decode(input, named), { skipped: 0, close: (reason) => input.close(reason) }];
}

/** Returns what a {@linkcode HeadedReader} of what `change` makes of another's batches is made from. */
export function changed<T, B extends LentBatch<T, B> & { header: H }, H>(
  upstream: HeadedReader<T, B, H>,
  change: (batches: AsyncIterable<B>, header: H) => AsyncIterable<B>,
  editHeader: (header: H) => H = (header) => header,
): [produce: () => AsyncGenerator<H | B, void>, upstream: Upstream] {
  return [async function* () {
    const header = editHeader(await upstream.header());
    yield header;
    for await (const batch of change(upstream.lend(), header)) {
      batch.header = header;
      yield batch;
    }
  }, upstream];
}

/** Returns what a {@linkcode HeadedReader} that draws on several others, and closes them, is made from. */
export function joined<Part, H>(
  readers: readonly (Upstream & { header(): Promise<H> })[],
  signal: AbortSignal | undefined,
  join: (headers: H[]) => AsyncGenerator<Part, void>,
): [produce: () => AsyncGenerator<Part, void>, upstream: Upstream] {
  checkInteger("the number of inputs", readers.length, 1);
  const upstream = upstreamOf(readers);
  const stop = (): void => void upstream.close(signal!.reason);
  return [async function* () {
    signal?.throwIfAborted();
    signal?.addEventListener("abort", stop);
    try {
      yield* join(await Promise.all(readers.map((reader) => reader.header())));
      signal?.throwIfAborted();
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", stop);
    }
  }, upstream];
}

/** Copies records into batches under one header. */
export interface Gathering<Item, B, H> {
  readonly header: H;
  /** Adds an item, and tells whether it is time to take. */
  add(item: Item): boolean;
  /** Lends what has been added, until more is. */
  take(): B;
}

/** Returns what a {@linkcode HeadedReader} of some items is made from. */
export function gathered<Item, B, H>(
  items: Iterable<Item> | AsyncIterable<Item> | ReadableStream<Item>,
  gatherer: Gathering<Item, B, H>,
): [produce: () => AsyncGenerator<H | B, void>, upstream: Upstream] {
  const stopper = new AbortController();
  async function* produce(): AsyncGenerator<H | B, void> {
    let isStarted = false;
    const take = (): (H | B)[] => {
      const parts = isStarted ? [gatherer.take()] : [gatherer.header, gatherer.take()];
      isStarted = true;
      return parts;
    };
    try {
      if (Symbol.iterator in items) {
        for (const item of items) if (gatherer.add(item)) yield* take();
      } else {
        for await (const item of iterate(items, stopper.signal)) {
          if (gatherer.add(item)) yield* take();
        }
      }
    } catch (error) {
      if (isStarted) yield* take();
      throw error;
    }
    yield* take();
  }
  return [produce, { skipped: 0, close: (reason) => Promise.resolve(stopper.abort(reason)) }];
}
