/** The one reader of every format: it turns lent batches into records, batches or a stream. */

import { closedError } from "../internal/byte_source.ts";

/** Options for {@linkcode RecordReader.batches}. */
export interface BatchOptions {
  /**
   * Reuses one buffer for all batches, which is faster and keeps memory flat. A batch, and any view
   * taken from it, then lasts only until the next is asked for. Records last for ever either way.
   */
  reuse?: boolean;
}

/**
 * Records, to be read once in one of three ways. Nothing is read ahead of need, and the source is
 * released at the end, on an error, or when you leave the loop.
 */
export interface RecordReader<T, B> extends AsyncIterable<T>, AsyncDisposable {
  /** The records a batch at a time, for hot loops. */
  batches(options?: BatchOptions): AsyncIterable<B>;
  /** The records as a web stream. */
  readonly readable: ReadableStream<T>;
  /** Releases the source without reading the rest. */
  close(): Promise<void>;
}

/** What a reader needs of a format's batch. */
export interface LentBatch<T, Self> {
  readonly length: number;
  offsets: Int32Array;
  /** How many offsets each record has. */
  readonly stride: number;
  /** Returns at least one record, from `from` on. They outlive the batch. */
  decode(from: number): T[];
  /** Returns a copy that lasts. */
  clone(): Self;
  /** Makes later use an error, since the bytes are about to be reused. */
  expire(): void;
}

/** What a reader stands on: a source, or another reader. */
export interface Upstream {
  readonly skipped: number;
  /** Must end a wait for input, so that the batches can be wound up. */
  close(reason?: unknown): Promise<void>;
}

/** Stands on several readers. */
export function upstreamOf(readers: readonly Upstream[]): Upstream {
  return {
    close: async (reason) => void await Promise.all(readers.map((reader) => reader.close(reason))),
    get skipped() {
      return readers.reduce((sum, reader) => sum + reader.skipped, 0);
    },
  };
}

export class BatchReader<T, B extends LentBatch<T, B>> implements RecordReader<T, B>, Upstream {
  #produce: () => AsyncGenerator<B, void>;
  #upstream: Upstream;
  #batches: AsyncGenerator<B, void> | undefined;
  #readable: ReadableStream<T> | undefined;
  #lent: B | undefined;
  /** Once closed, the error that any further reading of batches meets. */
  #closed: Error | undefined;
  #busy = false;

  constructor(produce: () => AsyncGenerator<B, void>, upstream: Upstream) {
    this.#produce = produce;
    this.#upstream = upstream;
  }

  get skipped(): number {
    return this.#upstream.skipped;
  }

  /** The batches as the package uses them: lent, so each lasts until the next is asked for. */
  lend(): AsyncIterableIterator<B> {
    if (this.#batches) throw new TypeError("Cannot read twice: a reader is used up by reading");
    const batches = this.#batches = this.#produce();
    const iterator: AsyncIterableIterator<B> = {
      [Symbol.asyncIterator]: () => iterator,
      next: async () => {
        // A reader closed under its consumer must not look as if it had come to its end.
        if (this.#closed) throw this.#closed;
        try {
          this.#busy = true;
          const result = await batches.next().finally(() => this.#busy = false);
          if (this.#closed) throw this.#closed;
          if (result.done) await this.#upstream.close();
          return result;
        } catch (error) {
          if (this.#closed) throw this.#closed;
          await this.#upstream.close(error);
          throw error;
        }
      },
      return: async () => {
        await this.close();
        return { done: true, value: undefined };
      },
    };
    return iterator;
  }

  /** The batches as users get them. A format that lends records in pieces joins them here. */
  protected whole(): AsyncIterableIterator<B> {
    return this.lend();
  }

  /** Hands every lent batch to `use`. A signal stops that even while it waits for input. */
  async drain(use: (batch: B) => void | Promise<void>, signal?: AbortSignal): Promise<void> {
    const stop = (): void => void this.close(signal?.reason);
    if (signal?.aborted) stop();
    signal?.addEventListener("abort", stop);
    try {
      for await (const batch of this.lend()) {
        try {
          await use(batch);
        } catch (error) {
          await this.close(error);
          throw error;
        }
      }
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", stop);
    }
  }

  async *batches(options: BatchOptions = {}): AsyncGenerator<B, void> {
    for await (const batch of this.whole()) {
      if (!options.reuse) {
        yield batch.clone();
        continue;
      }
      batch.offsets = batch.offsets.subarray(0, batch.length * batch.stride);
      yield this.#lent = batch;
      batch.expire();
    }
  }

  /** Written by hand: an async generator would cost as much per record as all the parsing. */
  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    const batches = this.whole();
    let batch: B | undefined;
    let decoded = 0;
    let records: T[] = [];
    let taken = 0;
    let waiting: Promise<IteratorResult<T>> | undefined;
    const refill = async (): Promise<IteratorResult<T>> => {
      try {
        await undefined;
        while (!this.#closed && (!batch || decoded === batch.length)) {
          const result = await batches.next();
          if (result.done) return result;
          batch = result.value;
          decoded = 0;
        }
        if (!this.#closed) return take();
      } catch (error) {
        if (error !== this.#closed) throw await this.close(error).then(() => error);
      } finally {
        waiting = undefined;
      }
      return { done: true, value: undefined };
    };
    const take = (): IteratorResult<T> => {
      if (taken === records.length) {
        records = batch!.decode(decoded);
        decoded += records.length;
        taken = 0;
      }
      return { done: false, value: records[taken++]! };
    };
    const next = (): Promise<IteratorResult<T>> => {
      if (waiting) return waiting.then(next, next);
      try {
        const hasMore = taken < records.length || (batch && decoded < batch.length);
        if (hasMore && !this.#closed) return Promise.resolve(take());
      } catch {
        // The refill meets the same error, and releases the source.
      }
      return waiting = refill();
    };
    const iterator: AsyncIterableIterator<T> = {
      [Symbol.asyncIterator]: () => iterator,
      next,
      return: async () => {
        await this.close();
        return { done: true, value: undefined };
      },
    };
    return iterator;
  }

  get readable(): ReadableStream<T> {
    let records: AsyncIterator<T> | undefined;
    return this.#readable ??= new ReadableStream<T>({
      pull: async (controller) => {
        const result = await (records ??= this[Symbol.asyncIterator]()).next();
        if (result.done) controller.close();
        else controller.enqueue(result.value);
      },
      cancel: (reason) => this.close(reason),
    }, { highWaterMark: 0 });
  }

  async close(reason?: unknown): Promise<void> {
    if (this.#closed) return;
    this.#closed = closedError();
    this.#lent?.expire();
    const busy = this.#busy;
    await this.#upstream.close(reason);
    // Batches that are waiting on something we cannot interrupt are wound up when that ends.
    const woundUp = this.#batches?.return().catch(() => {});
    if (!busy) await woundUp;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
