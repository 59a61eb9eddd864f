import { Batch, type SequenceBatch } from "./batch.ts";

/**
 * Records in any form: a reader, an array, a generator, a stream. Batches may stand among them,
 * and are then used as bytes, with no objects made.
 */
export type Records<T> =
  | Iterable<T | SequenceBatch<T>>
  | AsyncIterable<T | SequenceBatch<T>>
  | ReadableStream<T | SequenceBatch<T>>;

/** When to pass gathered records on. The first go at once, and a slow source's do not wait. */
export class Pace {
  #enough = 1;
  #since = 0;

  isDue(count: number, size: number): boolean {
    return count >= this.#enough || size > 100_000 || Date.now() - this.#since > 50;
  }

  restart(): void {
    this.#enough *= 2;
    this.#since = Date.now();
  }
}

/** Gathers the text of plain records, so that they are written or parsed many at a time. */
export class TextBuffer {
  #text = "";
  #count = 0;
  #pace = new Pace();

  /** Adds a record's text, and tells whether it is time to {@linkcode take}. */
  add(text: string): boolean {
    this.#text += text;
    return this.#pace.isDue(++this.#count, this.#text.length);
  }

  take(): { text: string; count: number } {
    const taken = { text: this.#text, count: this.#count };
    this.#text = "";
    this.#count = 0;
    this.#pace.restart();
    return taken;
  }
}

/** Yields the batches among some records as they are, and the plain ones as runs of text. */
export async function* runsOf<T>(
  records: Records<T>,
  toText: (record: T) => string,
  signal?: AbortSignal,
): AsyncGenerator<Batch | { text: string; count: number }, void> {
  const buffer = new TextBuffer();
  const isDue = (item: T | SequenceBatch<T>): boolean =>
    item instanceof Batch || buffer.add(toText(item as T));
  const runs = (item?: unknown): (Batch | { text: string; count: number })[] => {
    const run = buffer.take();
    return [...(run.count > 0 ? [run] : []), ...(item instanceof Batch ? [item] : [])];
  };
  checkRecords(records);
  try {
    if (records instanceof Batch) yield records;
    else if (Symbol.iterator in records) {
      for (const item of records) if (isDue(item)) yield* runs(item);
    } else for await (const item of iterate(records, signal)) if (isDue(item)) yield* runs(item);
  } catch (error) {
    yield* runs();
    throw error;
  }
  yield* runs();
}

export function checkRecords(records: unknown): void {
  const ways = [Symbol.iterator, Symbol.asyncIterator, "getReader"];
  if (typeof records === "object" && records && ways.some((way) => way in records)) return;
  const kind = Object.prototype.toString.call(records);
  throw new TypeError(
    `Cannot take records from ${kind}: expected a reader, an iterable or a stream`,
  );
}

/** Refuses records that would have to be waited for. */
export function checkInMemory(records: object): void {
  checkRecords(records);
  if (!(Symbol.iterator in records)) {
    throw new TypeError("Cannot stringify a reader or a stream: use a writer, or collect it first");
  }
}

/**
 * Iterates so that a signal can end a wait. A stream's own iterator cannot be left while it waits,
 * and Safari's streams have none.
 */
export function iterate<T>(
  items: AsyncIterable<T> | ReadableStream<T>,
  signal: AbortSignal | undefined,
): AsyncIterableIterator<T> {
  const reader = "getReader" in items ? items.getReader() : undefined;
  const inner = reader ? undefined : items[Symbol.asyncIterator]();
  let interrupt: ((reason: unknown) => void) | undefined;
  const leave = async (): Promise<IteratorResult<T>> => {
    signal?.removeEventListener("abort", onAbort);
    await (reader ? reader.cancel(signal?.reason) : inner!.return?.());
    return { done: true, value: undefined };
  };
  const onAbort = (): void => {
    interrupt?.(signal!.reason);
    leave().catch(() => {});
  };
  signal?.addEventListener("abort", onAbort);
  const step = (): Promise<IteratorResult<T>> =>
    reader ? reader.read() as Promise<IteratorResult<T>> : inner!.next();
  const stepUnlessAborted = (): Promise<IteratorResult<T>> =>
    new Promise((resolve, reject) => {
      interrupt = reject;
      if (signal!.aborted) return onAbort();
      Promise.resolve(step()).then((result) => {
        if (result.done) signal!.removeEventListener("abort", onAbort);
        resolve(result);
      }, reject);
    });
  return {
    next: signal ? stepUnlessAborted : step,
    return: leave,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
