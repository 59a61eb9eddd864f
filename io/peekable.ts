import { checkRecords, iterate } from "./records.ts";

/** An iterator that shows its next item. Leaving a loop over it releases its source. */
export interface Peekable<T> extends IterableIterator<T>, Disposable {
  /** Returns the next item without taking it, or `undefined` at the end. */
  peek(): T | undefined;
  /** Tells whether there is a next item. */
  hasNext(): boolean;
  /** Takes the items up to the first that fails a test, which stays. */
  takeWhile(test: (item: T) => boolean): T[];
  /** Drops the items up to the first that fails a test, which stays. */
  dropWhile(test: (item: T) => boolean): Peekable<T>;
}

/** A {@linkcode Peekable} of a reader or a stream. */
export interface AsyncPeekable<T> extends AsyncIterableIterator<T>, AsyncDisposable {
  /** Returns the next item without taking it, or `undefined` at the end. */
  peek(): Promise<T | undefined>;
  /** Tells whether there is a next item. */
  hasNext(): Promise<boolean>;
  /** Takes the items up to the first that fails a test, which stays. */
  takeWhile(test: (item: T) => boolean): Promise<T[]>;
  /** Drops the items up to the first that fails a test, which stays. */
  dropWhile(test: (item: T) => boolean): Promise<AsyncPeekable<T>>;
}

/**
 * Lets you look at the next item of an iterable before you take it.
 *
 * @example Usage
 * ```ts
 * import { peekable } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * const starts = peekable([5, 5, 9]);
 * assert.deepEqual(starts.takeWhile((start) => start === 5), [5, 5]);
 * assert.equal(starts.peek(), 9);
 * ```
 */
export function peekable<T>(items: Iterable<T>): Peekable<T>;
/**
 * Lets you look at the next record of a reader or a stream before you take it.
 *
 * @example Usage
 * ```ts
 * import { peekable, readLines } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * await using lines = peekable(readLines(new Blob(["#note\ndata\n"])));
 * await lines.dropWhile((line) => line.startsWith("#"));
 * assert.equal(await lines.peek(), "data");
 * ```
 */
export function peekable<T>(items: AsyncIterable<T> | ReadableStream<T>): AsyncPeekable<T>;
export function peekable<T>(
  items: Iterable<T> | AsyncIterable<T> | ReadableStream<T>,
): Peekable<T> | AsyncPeekable<T> {
  checkRecords(items);
  return Symbol.iterator in items
    ? peekSync(items[Symbol.iterator]())
    : peekAsync(iterate(items, undefined));
}

const END = { done: true, value: undefined } as const;

function peekSync<T>(source: Iterator<T>): Peekable<T> {
  let ahead: IteratorResult<T> | undefined;
  const look = (): IteratorResult<T> => ahead ??= source.next();
  const self: Peekable<T> = {
    peek: () => look().done ? undefined : look().value,
    hasNext: () => !look().done,
    next() {
      const result = look();
      if (!result.done) ahead = undefined;
      return result;
    },
    takeWhile(test) {
      const taken: T[] = [];
      self.dropWhile((item) => test(item) && taken.push(item) > 0);
      return taken;
    },
    dropWhile(test) {
      while (!look().done && test(look().value)) ahead = undefined;
      return self;
    },
    return() {
      ahead = END;
      source.return?.();
      return END;
    },
    [Symbol.iterator]: () => self,
    [Symbol.dispose]: () => void self.return!(),
  };
  return self;
}

function peekAsync<T>(source: AsyncIterator<T>): AsyncPeekable<T> {
  let ahead: Promise<IteratorResult<T>> | undefined;
  const look = (): Promise<IteratorResult<T>> => ahead ??= source.next();
  const self: AsyncPeekable<T> = {
    peek: () => look().then(({ done, value }) => done ? undefined : value),
    hasNext: () => look().then(({ done }) => !done),
    next() {
      const result = look();
      ahead = undefined;
      return result;
    },
    async takeWhile(test) {
      const taken: T[] = [];
      await self.dropWhile((item) => test(item) && taken.push(item) > 0);
      return taken;
    },
    async dropWhile(test) {
      for (let next = await look(); !next.done && test(next.value); next = await look()) {
        ahead = undefined;
      }
      return self;
    },
    async return() {
      ahead = undefined;
      await source.return?.();
      return END;
    },
    [Symbol.asyncIterator]: () => self,
    [Symbol.asyncDispose]: async () => void await self.return!(),
  };
  return self;
}
