import type { ByteSink } from "../internal/byte_sink.ts";
import { files } from "../internal/host.ts";
import { encodeText } from "../internal/text.ts";
import { exists } from "../io/companion.ts";
import type { Destination } from "../io/destination.ts";
import { committing, openOutput, type WriteOptions } from "../io/output.ts";
import { checkRecords, runsOf, TextBuffer } from "../io/records.ts";
import { toPath } from "../io/source.ts";
import { RowEncoder } from "./_row_encoder.ts";
import { readTable, type TableHeader } from "./read.ts";
import type { TableOptions } from "./schema.ts";

/** Options for {@linkcode stringifyTable} and {@linkcode TableStringifyStream}. */
export interface TableStringifyOptions<T> extends TableOptions<T> {
  /** The columns to write, in order. Default: those of the schema, or else of the first row. */
  columns?: readonly string[];
  /** Columns to leave out. It cannot be given with `columns`. */
  exclude?: readonly string[];
  /** By column, a function from a value to the text of its cell. It is not called for no value. */
  formatters?: { readonly [K in keyof T]?: (value: NonNullable<T[K]>) => string };
  /** Lines above the header. Those that are not comments yet are made so. */
  preamble?: readonly string[];
  /** Leaves the header out. */
  omitHeader?: boolean;
  /** Writes `[lists]`, `(tuples)`, `{sets}` and `{maps}` in brackets even where they need none. */
  brackets?: boolean;
  /** Default: `"\n"`. */
  lineEnd?: "\n" | "\r\n";
}

/** Options for {@linkcode writeTable}. With `append`, the file's header must match the columns. */
export interface WriteTableOptions<T> extends TableStringifyOptions<T>, WriteOptions {}

/**
 * Writes a header and rows, all or none, and returns how many rows.
 *
 * @example Usage
 * ```ts
 * import { readTable, writeTable } from "@seqs/bio/table";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".csv.gz" });
 * await writeTable(path, [{ sample: "liver", reads: 12 }]);
 * await writeTable(path, [{ sample: "lung", reads: 7 }], { append: true });
 * assert.equal((await Array.fromAsync(readTable(path))).length, 2);
 * ```
 */
export async function writeTable<T extends object>(
  destination: Destination,
  rows: Iterable<T> | AsyncIterable<T> | ReadableStream<T>,
  options: WriteTableOptions<T> = {},
): Promise<number> {
  checkRecords(rows);
  const { encoder, sink } = await open(destination, options).catch(async (error) => {
    await (rows as Partial<AsyncDisposable>)[Symbol.asyncDispose]?.();
    throw error;
  });
  return await committing(sink, async () => {
    let count = 0;
    for await (const run of runsOf(rows, encoder.toText, options.signal)) {
      if (!("text" in run)) throw new TypeError("Cannot write a batch as a row");
      await sink.write(encodeText(run.text));
      count += run.count;
    }
    await sink.write(encodeText(encoder.end()));
    return count;
  });
}

/**
 * Returns a stream that commits its rows when closed and discards them when aborted.
 *
 * @example Usage
 * ```ts
 * import { createTableWritable } from "@seqs/bio/table";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile();
 * const writer = createTableWritable(path).getWriter();
 * await writer.write({ sample: "liver", reads: 12 });
 * await writer.close();
 * assert.equal(await Deno.readTextFile(path), "sample\treads\nliver\t12\n");
 * ```
 */
export function createTableWritable<T extends object>(
  destination: Destination,
  options: WriteTableOptions<T> = {},
): WritableStream<T> {
  const buffer = new TextBuffer();
  let encoder: RowEncoder<T>;
  let sink: ByteSink;
  return new WritableStream({
    async start() {
      ({ encoder, sink } = await open(destination, options));
    },
    async write(row) {
      try {
        if (buffer.add(encoder.toText(row))) await sink.write(encodeText(buffer.take().text));
      } catch (error) {
        await sink.abort(error);
        throw error;
      }
    },
    close: () => committing(sink, () => sink.write(encodeText(buffer.take().text + encoder.end()))),
    abort: (reason) => sink?.abort(reason),
  });
}

/**
 * Returns a small table as text.
 *
 * @example Usage
 * ```ts
 * import { stringifyTable } from "@seqs/bio/table";
 * import assert from "node:assert/strict";
 *
 * assert.equal(stringifyTable([{ id: "r1", scores: [1, 2] }]), "id\tscores\nr1\t1,2\n");
 * ```
 */
export function stringifyTable<T extends object>(
  rows: Iterable<T>,
  options: TableStringifyOptions<T> = {},
): string {
  checkRecords(rows);
  if (!(Symbol.iterator in rows)) {
    throw new TypeError("Cannot stringify a reader or a stream: use a writer, or collect it first");
  }
  const encoder = new RowEncoder(options);
  return Array.from(rows, encoder.toText).join("") + encoder.end();
}

/**
 * Turns rows into text.
 *
 * @example Usage
 * ```ts
 * import { TableStringifyStream } from "@seqs/bio/table";
 * import assert from "node:assert/strict";
 *
 * const text = ReadableStream.from([{ n: 1 }, { n: 2 }]).pipeThrough(new TableStringifyStream());
 * assert.equal((await Array.fromAsync(text)).join(""), "n\n1\n2\n");
 * ```
 */
export class TableStringifyStream<T extends object> extends TransformStream<T, string> {
  /** Makes the stream. */
  constructor(options: TableStringifyOptions<T> = {}) {
    const encoder = new RowEncoder(options);
    super({
      transform: (row, controller) => controller.enqueue(encoder.toText(row)),
      flush(controller) {
        const text = encoder.end();
        if (text) controller.enqueue(text);
      },
    });
  }
}

async function open<T>(
  destination: Destination,
  options: WriteTableOptions<T>,
): Promise<{ encoder: RowEncoder<T>; sink: ByteSink }> {
  const path = toPath(destination);
  const existing = options.append && !options.omitHeader
    ? await headerToAppendUnder(path, options)
    : undefined;
  const encoder = new RowEncoder(
    options,
    /\.csv(\.\w+)?$/i.test(path ?? "") ? "," : "\t",
    existing,
  );
  return { encoder, sink: await openOutput(destination, options) };
}

/** Returns the header of a file, unless there is no file or it has none yet. */
async function headerToAppendUnder<T>(
  path: string | undefined,
  { delimiter, comment, quotes, signal }: WriteTableOptions<T>,
): Promise<TableHeader | undefined> {
  if (path !== undefined && !await exists(path)) return;
  if (path === undefined || files().info(path).kind !== "file") {
    throw new TypeError(
      "Cannot append to a stream or a pipe: its header cannot be checked. Set `omitHeader`",
    );
  }
  const reader = readTable(path, {
    delimiter,
    comment,
    quotes,
    signal,
    encoding: "bytes",
    threads: 1,
  });
  const header = await reader.header().finally(() => reader.close());
  return header.columns.length > 0 ? header : undefined;
}
