import { checkInteger } from "../internal/errors.ts";
import { decodeText, encodeText } from "../internal/text.ts";
import type { Destination } from "./destination.ts";
import { hasLine } from "./has_line.ts";
import { Input, type ReadOptions } from "./input.ts";
import { committing, openOutput, type WriteOptions } from "./output.ts";
import { fill } from "./read_records.ts";
import { runsOf } from "./records.ts";
import { openSource, type Source } from "./source.ts";
import { TextWindow } from "./text_window.ts";

/** Options for {@linkcode readLines}. */
export interface ReadLinesOptions extends ReadOptions {
  /** The longest line. Default: 256 MiB, which is also the most. */
  maxRecordBytes?: number;
}

/**
 * Yields the lines of a source, compressed or not, without their ends. LF, CRLF and CR all end a
 * line, and byte-order marks and UTF-16 are understood. Of an archive it reads the sequence files.
 *
 * @example Usage
 * ```ts
 * import { readLines } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * const lines = await Array.fromAsync(readLines(new Blob(["one\r\n\ntwo"])));
 * assert.deepEqual(lines, ["one", "", "two"]);
 * ```
 */
export async function* readLines(
  source: Source,
  options: ReadLinesOptions = {},
): AsyncGenerator<string, void, undefined> {
  const limit = lineLimit(options);
  const input = new Input(openSource(source), options);
  const buffer = new Uint8Array(64 * 1024);
  try {
    for await (const name of input.texts()) {
      const window = new TextWindow(buffer, name);
      while (!window.ended) {
        const failure = await fill(window, input);
        for (const line of linesIn(window, limit)) {
          options.signal?.throwIfAborted();
          yield line;
        }
        if (failure) throw failure.error;
      }
    }
  } finally {
    await input.close();
  }
}

export function lineLimit({ maxRecordBytes }: ReadLinesOptions): number {
  return checkInteger("maxRecordBytes", maxRecordBytes ?? 2 ** 28, 1, 2 ** 28);
}

/** Takes the whole lines out of a window. */
export function* linesIn(window: TextWindow, limit: number): Generator<string, void> {
  while (window.ready && hasLine(window)) {
    const end = window.lineEnd(window.start);
    const size = end < 0 ? window.pending - 1 : end - window.start;
    if (size > limit) throw window.tooLarge("line", limit, "maxRecordBytes");
    if (end < 0) return;
    const line = decodeText(window.bytes.subarray(window.start, end));
    window.skipLine(end);
    yield line;
  }
}

/**
 * Writes each item and a line feed, and returns how many.
 *
 * @example Usage
 * ```ts
 * import { readLines, writeLines } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".txt.gz" });
 * await writeLines(path, ["r1", "r2"]);
 * await writeLines(path, ["r3"], { append: true });
 * assert.deepEqual(await Array.fromAsync(readLines(path)), ["r1", "r2", "r3"]);
 * ```
 */
export async function writeLines(
  destination: Destination,
  lines: Iterable<string | number> | AsyncIterable<string | number>,
  options: WriteOptions = {},
): Promise<number> {
  const sink = await openOutput(destination, options);
  return await committing(sink, async () => {
    let count = 0;
    for await (const run of runsOf(lines, toLine, options.signal)) {
      if (!("text" in run)) throw new TypeError("Cannot write a batch as a line");
      await sink.write(encodeText(run.text));
      count += run.count;
    }
    return count;
  });
}

function toLine(item: string | number): string {
  if (typeof item === "string" || typeof item === "number") return `${item}\n`;
  throw new TypeError(`Cannot write ${typeof item} as a line: expected a string or a number`);
}
