import type { FastxLike } from "../fastx/record.ts";
import { Reader } from "../io/reader.ts";
import { iterate, type Records } from "../io/records.ts";
import type { Source } from "../io/source.ts";

/** Tells bytes from records. A stream or an async iterable has to show its first item. */
export async function classify(
  subject: Source | Records<FastxLike>,
  signal: AbortSignal | undefined,
): Promise<{ source: Source } | { records: Records<FastxLike> }> {
  if (typeof subject !== "object" || subject === null || subject instanceof Uint8Array) {
    return { source: subject };
  }
  if (subject instanceof Reader || Symbol.iterator in subject) return { records: subject };
  if (!("getReader" in subject || Symbol.asyncIterator in subject)) return { source: subject };

  const rest = iterate<unknown>(subject, signal);
  const unread = [await rest.next()];
  const { done, value } = unread[0]!;
  const again = {
    [Symbol.asyncIterator]: () => ({
      next: () => unread.length > 0 ? Promise.resolve(unread.pop()!) : rest.next(),
      return: rest.return,
    }),
  };
  return done || typeof value === "string" || value instanceof Uint8Array
    ? { source: again as Source }
    : { records: again as Records<FastxLike> };
}
