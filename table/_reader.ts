import { ParseError } from "../internal/errors.ts";
import { BatchReader, type LentBatch } from "../io/batch_reader.ts";
import { Input } from "../io/input.ts";
import { fill } from "../io/read_records.ts";
import type { RawSource } from "../io/source.ts";
import { TextWindow } from "../io/text_window.ts";
import { TableParser } from "./_parser.ts";
import type { ReadTableOptions, TableHeader, TableReader } from "./read.ts";

/** Rows are objects from the start, so a batch of them has no bytes to lend. */
class Rows<T> implements LentBatch<T, Rows<T>> {
  offsets: Int32Array = new Int32Array();
  readonly stride = 0;
  readonly rows: T[] = [];

  get length(): number {
    return this.rows.length;
  }

  decode(from: number): T[] {
    return this.rows.slice(from);
  }

  clone(): Rows<T> {
    return this;
  }

  expire(): void {}

  [Symbol.iterator](): Iterator<T> {
    return this.rows.values();
  }
}

export function readRows<T>(raw: RawSource, options: ReadTableOptions<T>): TableReader<T> {
  const name = options.name ?? raw.name;
  const parser = new TableParser(options, name);
  const input = new Input(raw, options);
  const window = new TextWindow(new Uint8Array(64 * 1024), name);
  let failure: { error: unknown } | undefined;
  let top: Promise<TableHeader> | undefined;

  async function more(): Promise<void> {
    if (!failure) return void (failure = await fill(window, input));
    options.signal?.throwIfAborted();
    const { error } = failure;
    if (!(error instanceof ParseError && /\barchive\b.*has no/.test(error.reason))) throw error;
    const reason = "Cannot read a table: the input is a workbook or an archive. Save it as CSV";
    throw new ParseError(error.code, reason, error);
  }

  async function findHeader(): Promise<TableHeader> {
    try {
      while (!parser.header) {
        await more();
        parser.findHeader(window);
      }
      return parser.header;
    } catch (error) {
      await input.close(error);
      throw error;
    }
  }

  async function* produce(): AsyncGenerator<Rows<T>, void> {
    await header();
    for (;; await more()) {
      const batch = new Rows<T>();
      try {
        for (const row of parser.rows(window)) {
          batch.rows.push(row instanceof Promise ? await row : row);
        }
      } catch (error) {
        if (batch.length > 0) yield batch;
        throw failure ? failure.error : await input.rootCause(error);
      }
      if (batch.length > 0) yield batch;
      if (window.ended) return;
    }
  }

  const header = (): Promise<TableHeader> => top ??= findHeader();
  const upstream = { skipped: 0, close: (reason: unknown) => input.close(reason) };
  return Object.assign(new BatchReader<T, Rows<T>>(produce, upstream), { header });
}
