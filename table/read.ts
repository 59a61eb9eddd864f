import { pulledStream } from "../internal/byte_source.ts";
import type { ParseError } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import type { RecordReader } from "../io/batch_reader.ts";
import type { ReadOptions } from "../io/input.ts";
import { openSource, type Source } from "../io/source.ts";
import { TextWindow } from "../io/text_window.ts";
import { TableParser } from "./_parser.ts";
import { readRows } from "./_reader.ts";
import type { TableOptions } from "./schema.ts";

/** Options for {@linkcode parseTable} and {@linkcode TableParseStream}. */
export interface TableParseOptions<T> extends TableOptions<T> {
  /** The names of the columns, for a file that has no header. */
  columns?: readonly string[];
  /** By column, a function from a cell's text to the value that the schema is given. */
  parsers?: Readonly<Record<string, (text: string) => unknown>>;
  /** Drops white space around cells that have no quotes. Default: true. */
  trim?: boolean;
  /**
   * The code page of a file that is not UTF-8 and has no byte-order mark, such as `"windows-1252"`.
   * `"bytes"` keeps what is not UTF-8 so that it is written back unchanged, as in read names.
   */
  encoding?: string;
  /** The longest row. Default: 256 MiB, which is also the most. */
  maxRecordBytes?: number;
  /** What errors call the input. */
  name?: string;
  /** Told of a title, a repeated header, and an optional column that may be misspelt. */
  onWarning?: (warning: ParseError) => void;
}

/** Options for {@linkcode readTable}. */
export interface ReadTableOptions<T> extends TableParseOptions<T>, ReadOptions {}

/** The top of a table. */
export interface TableHeader {
  /** The names of the columns, as the file spells them. An empty file has none. */
  columns: string[];
  /** What parts the cells. */
  delimiter: string;
  /** The lines above the header, as they are: comments, a title, blank lines. */
  preamble: string[];
}

/** The rows of a table, to be read once. */
export interface TableReader<T> extends RecordReader<T, Iterable<T> & { readonly length: number }> {
  /** Reads as far as the header. It may be asked for before, among or after the rows. */
  header(): Promise<TableHeader>;
}

/**
 * Reads the rows of TSV or CSV, compressed or not, as plain objects. Each cell becomes the type
 * that the schema wants, and one that does not fit is a `ParseError` with its line, column and value.
 *
 * @example Usage
 * ```ts
 * import { readTable } from "@seqs/bio/table";
 * import * as z from "npm:zod@4.6.7";
 * import assert from "node:assert/strict";
 *
 * const schema = z.object({ sample: z.string(), reads: z.number() });
 * for await (const row of readTable(new Blob(["sample\treads\n007\t12\n"]), { schema })) {
 *   assert.deepEqual(row, { sample: "007", reads: 12 });
 * }
 * ```
 */
export function readTable<T = Record<string, string>>(
  source: Source,
  options: ReadTableOptions<T> = {},
): TableReader<T> {
  return readRows(openSource(source), options);
}

/**
 * Parses a small table at once. A schema with asynchronous checks needs {@linkcode readTable}.
 *
 * @example Usage
 * ```ts
 * import { parseTable } from "@seqs/bio/table";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseTable('id,note\nr1,"short, odd"\n'), [{ id: "r1", note: "short, odd" }]);
 * ```
 */
export function parseTable<T = Record<string, string>>(
  text: string | Uint8Array,
  options: TableParseOptions<T> = {},
): T[] {
  if (typeof text !== "string" && !(text instanceof Uint8Array)) {
    throw new TypeError(`Cannot parse ${typeof text}: expected a string or a Uint8Array`);
  }
  const parser = new TableParser(options);
  const bytes = typeof text === "string" ? encodeText(text) : text;
  const window = new TextWindow(new Uint8Array(bytes.length + 16), options.name);
  window.room(bytes.length).set(bytes);
  window.commit(bytes.length);
  if (!window.ended) window.commit(0);
  return Array.from(parser.rows(window), (row) => {
    if (!(row instanceof Promise)) return row;
    row.catch(() => {});
    throw new TypeError("Cannot parse at once with an asynchronous schema: use readTable");
  });
}

/**
 * Turns chunks of bytes or text into rows.
 *
 * @example Usage
 * ```ts
 * import { TableParseStream } from "@seqs/bio/table";
 * import * as v from "npm:valibot@1.6.0";
 * import assert from "node:assert/strict";
 *
 * const schema = v.object({ passed: v.boolean() });
 * const rows = new Blob(["passed\nyes\n"]).stream().pipeThrough(new TableParseStream({ schema }));
 * assert.deepEqual(await Array.fromAsync(rows), [{ passed: true }]);
 * ```
 */
export class TableParseStream<T = Record<string, string>>
  implements TransformStream<Uint8Array | string, T> {
  /** The rows. */
  readonly readable: ReadableStream<T>;
  /** Takes the text. */
  readonly writable: WritableStream<Uint8Array | string>;

  /** Makes the stream. */
  constructor(options: TableParseOptions<T> = {}) {
    ({ readable: this.readable, writable: this.writable } = pulledStream((input) =>
      readRows({ ...input, name: undefined, size: undefined }, options).readable
    ));
  }
}
