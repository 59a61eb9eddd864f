import assert from "node:assert/strict";
import { readLines } from "../../io/mod.ts";
import { run } from "../_support.ts";

export const linesOf = (source, options) => Array.fromAsync(readLines(source, options));

export async function makeFifo(path) {
  assert.equal((await run("mkfifo", [path])).code, 0);
  return path;
}

/** Two lines and then an error. */
export function* failing() {
  yield* ["new", "lines"];
  throw new Error("No more");
}

/** Sources that give `next()` for ever, and note in `log` each read and their release. */
export const WATCHED = {
  "a stream": (next, log) =>
    new ReadableStream({
      pull: async (controller) => controller.enqueue((log.push("read"), await next())),
      cancel: () => void log.push("released"),
    }, { highWaterMark: 0 }),
  "an async iterable": (next, log) => ({
    [Symbol.asyncIterator]: () => ({
      next: async () => ({ value: (log.push("read"), await next()) }),
      return: () => Promise.resolve({ done: log.push("released") > 0 }),
    }),
  }),
  "a Reader": (next, log) => ({
    async read(into) {
      log.push("read");
      const chunk = await next();
      into.set(chunk);
      return chunk.length;
    },
    close: () => log.push("released"),
  }),
};
