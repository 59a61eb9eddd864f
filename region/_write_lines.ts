import type { ByteSink } from "../internal/byte_sink.ts";
import { checkOptions, ParseError, quote } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import { BatchReader } from "../io/batch_reader.ts";
import type { Destination } from "../io/destination.ts";
import { committing, openOutput } from "../io/output.ts";
import { checkInMemory, checkRecords, type Records, runsOf, TextBuffer } from "../io/records.ts";
import { type LineFormat, unwritable } from "./_line_format.ts";
import { LinesReader } from "./_read_lines.ts";
import type { AnnotationLayout, AnnotationRecords, WriteAnnotationOptions } from "./annotation.ts";
import { type LineBatch, Lines } from "./line_batch.ts";

type Laid = { layout?: AnnotationLayout };

const VERSION = "##gff-version 3";
const isVersion = (line: string): boolean => line.startsWith("##gff-version");

/** Makes the text of one file, a record or a batch at a time. */
class LineText<T extends Laid> {
  count = 0;
  #format: LineFormat<T>;
  /** Until it has been written. */
  #header: string[] | undefined;
  #needsVersion: boolean;

  constructor(format: LineFormat<T>, options: WriteAnnotationOptions) {
    this.#format = format;
    this.#header = [...checkOptions(options).header ?? []];
    this.#needsVersion = format.name === "GFF3" && !options.append;
  }

  /** Returns the text of some comments, after the header if that is still due. */
  comments(lines: readonly string[] = []): string {
    if (this.#header) {
      lines = [...this.#header, ...lines];
      const version = lines.find(isVersion) ?? VERSION;
      if (this.#needsVersion) lines = [version, ...lines.filter((line) => !isVersion(line))];
      this.#header = undefined;
    }
    const bad = lines.find((line) => /[\r\n]/.test(line) || !this.#format.isComment(line, true));
    if (bad === undefined) return lines.map((line) => `${line}\n`).join("");
    throw new TypeError(`Cannot write ${quote(bad)} as a comment: expected one line, with a #`);
  }

  of = (item: T | LineBatch<T>): string => {
    if (item instanceof Lines) return Array.from(item as Lines<T>, this.of).join("");
    const { layout } = item as T;
    const line = this.#format.toLine(item as T);
    // What cannot be read back must not be written.
    if (this.#reread(line) !== line) {
      throw unwritable(this.#format.name, `${quote(line)} would be read as something else`);
    }
    const isSame = layout && this.#says(layout.line, line);
    this.count++;
    return `${this.comments(layout?.before)}${isSame ? layout.line : line}\n`;
  };

  #reread(line: string): string | undefined {
    const format = this.#format;
    if (/[\r\n]/.test(line) || format.isComment(line, false)) return;
    try {
      return format.toLine(format.parse(line));
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      throw unwritable(format.name, error.reason.replace(/^.*?: /, ""));
    }
  }

  #says(original: string, line: string): boolean {
    try {
      return this.#reread(original) === line;
    } catch {
      // It is a line of another format.
      return false;
    }
  }
}

export function stringifyAll<T extends Laid>(
  format: LineFormat<T>,
  records: Iterable<T | LineBatch<T>>,
  options: WriteAnnotationOptions,
): string {
  checkInMemory(records);
  const text = new LineText(format, options);
  return Array.from(records, text.of).join("") + text.comments();
}

export function stringifying<T extends Laid>(
  format: LineFormat<T>,
  options: WriteAnnotationOptions,
): Transformer<T | LineBatch<T>, string> {
  const text = new LineText(format, options);
  return {
    transform: (item, controller) => controller.enqueue(text.of(item)),
    flush(controller) {
      const rest = text.comments();
      if (rest) controller.enqueue(rest);
    },
  };
}

/** Writes all the records or none, and returns how many. A reader of the format is copied whole. */
export async function writeAll<T extends Laid>(
  format: LineFormat<T>,
  destination: Destination,
  records: AnnotationRecords<T>,
  options: WriteAnnotationOptions,
): Promise<number> {
  checkRecords(records);
  const text = new LineText(format, options);
  const sink = await openOutput(destination, options).catch(async (error) => {
    if (records instanceof BatchReader) await records.close(error);
    throw error;
  });
  return await committing(sink, async () => {
    if (records instanceof LinesReader && records.format === format.name && !options.header) {
      records.copy = (bytes) => sink.write(bytes);
      await records.drain((batch) => void (text.count += batch.length), options.signal);
    } else {
      for await (const run of runsOf(records as Records<T>, text.of, options.signal)) {
        if (!("text" in run)) throw unwritable(format.name, "it is a batch of sequences");
        await sink.write(encodeText(run.text));
      }
      await sink.write(encodeText(text.comments()));
    }
    return text.count;
  });
}

/** Returns a stream that commits its records when closed and discards them when aborted. */
export function writable<T extends Laid>(
  format: LineFormat<T>,
  destination: Destination,
  options: WriteAnnotationOptions,
): WritableStream<T | LineBatch<T>> {
  const text = new LineText(format, options);
  const buffer = new TextBuffer();
  let sink: ByteSink;
  const flush = (last = ""): Promise<void> => sink.write(encodeText(buffer.take().text + last));
  return new WritableStream({
    start: async () => void (sink = await openOutput(destination, options)),
    async write(item) {
      try {
        if (buffer.add(text.of(item))) await flush();
      } catch (error) {
        await sink.abort(error);
        throw error;
      }
    },
    close: () => committing(sink, () => flush(text.comments())),
    abort: (reason) => sink?.abort(reason),
  });
}
