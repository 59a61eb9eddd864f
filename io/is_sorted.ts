import { checkOptions } from "../internal/errors.ts";
import { checkRecords, iterate } from "./records.ts";

/** Options for {@linkcode isSorted}. */
export interface IsSortedOptions<T> {
  /** As for `Array.prototype.sort`. Numbers, strings and dates need none. */
  compare?: (a: T, b: T) => number;
}

/**
 * Tells whether no item comes before the one that it follows. It stops at the first that does.
 *
 * @example Usage
 * ```ts
 * import { isSorted } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * assert.ok(isSorted([1, 2, 2, 10]));
 * ```
 */
export function isSorted<T>(items: Iterable<T>, options?: IsSortedOptions<T>): boolean;
/**
 * Tells whether a reader or a stream is sorted. For the orders of alignments, see `checkSamOrder`.
 *
 * @example Usage
 * ```ts
 * import { isSorted, readLines } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * assert.equal(await isSorted(readLines(new Blob(["b\na\n"]))), false);
 * ```
 */
export function isSorted<T>(
  items: AsyncIterable<T> | ReadableStream<T>,
  options?: IsSortedOptions<T>,
): Promise<boolean>;
export function isSorted<T>(
  items: Iterable<T> | AsyncIterable<T> | ReadableStream<T>,
  options: IsSortedOptions<T> = {},
): boolean | Promise<boolean> {
  checkRecords(items);
  const { compare = compareValues } = checkOptions(options);
  let count = 0;
  let last: T;
  const follows = (item: T): boolean => {
    const order = count++ === 0 ? 0 : compare(last, item);
    last = item;
    if (typeof order === "number" && !Number.isNaN(order)) return order <= 0;
    throw new TypeError(
      `Cannot compare items ${count - 1} and ${count}: expected a \`compare\` that gives a number`,
    );
  };
  if (Symbol.iterator in items) {
    for (const item of items) if (!follows(item)) return false;
    return true;
  }
  return (async () => {
    for await (const item of iterate(items, undefined)) if (!follows(item)) return false;
    return true;
  })();
}

/** `<` would compare objects as the text "[object Object]", and find any list of them sorted. */
function compareValues<T>(a: T, b: T): number {
  const kindOf = (value: T): string => value instanceof Date ? "date" : typeof value;
  const kinds = `${kindOf(a)} ${kindOf(b)}`.replaceAll("bigint", "number");
  if (!/^(number|string|boolean|date) \1$/.test(kinds)) return NaN;
  return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
}
