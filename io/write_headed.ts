/** Writers of the formats that start with a header: alignments and variants. */

import type { ByteSink } from "../internal/byte_sink.ts";
import type { LentBatch } from "./batch_reader.ts";
import type { Destination } from "./destination.ts";
import { type Gathering, HeadedReader } from "./headed_reader.ts";
import { committing, type WriteOptions } from "./output.ts";
import { checkRecords } from "./records.ts";

/** Writes one format to a sink, which it neither closes nor aborts. */
export interface BatchEncoder<B> {
  /** Takes a batch under the file's header. It is lent until the promise settles. */
  write(batch: B): Promise<void>;
  /** Writes whatever it has held back, and the end of the file. */
  finish?(): Promise<void>;
}

interface Options<H> extends WriteOptions {
  format?: string;
  header?: H;
  omitHeader?: boolean;
}

/** What a family of formats tells the code that writes it. */
export interface HeadedWriting<B, H, O extends Options<H>> {
  formatOf(destination: Destination, options: O): O["format"];
  /** Returns the header of the file at a destination, unless there is no file or it is empty. */
  existingHeader(destination: Destination, options: O): Promise<H | undefined>;
  open(destination: Destination, options: O): Promise<ByteSink>;
  /** Writes the header, unless the options omit it, and returns what writes the rest. */
  start(sink: ByteSink, header: H, options: O): Promise<BatchEncoder<B>>;
}

/** Settles the format. A file that is appended to keeps its header, which the records go under. */
async function settle<B, H, O extends Options<H>>(
  family: HeadedWriting<B, H, O>,
  destination: Destination,
  options: O,
): Promise<{ opening: O; writing: O }> {
  const format = family.formatOf(destination, options);
  const opening = { ...options, signal: options.signal, format };
  const header = options.append ? await family.existingHeader(destination, opening) : undefined;
  return { opening, writing: header ? { ...opening, header, omitHeader: true } : opening };
}

/** Writes all the records or none, and returns how many. `toReader` puts them under a header. */
export async function writeHeaded<T, B extends LentBatch<T, B>, H, O extends Options<H>>(
  family: HeadedWriting<B, H, O>,
  destination: Destination,
  records: unknown,
  options: O,
  toReader: (header: H | undefined) => HeadedReader<T, B, H>,
): Promise<number> {
  checkRecords(records);
  let reader = records instanceof HeadedReader ? records : undefined;
  const stop = (): void => void reader?.close(options.signal!.reason);
  options.signal?.addEventListener("abort", stop);
  try {
    const { opening, writing } = await settle(family, destination, options);
    const source = reader = toReader(writing.header);
    const sink = await family.open(destination, opening);
    return await committing(sink, async () => {
      const encoder = await family.start(sink, await source.header(), writing);
      let count = 0;
      await source.drain((batch) => {
        count += batch.length;
        return encoder.write(batch);
      }, options.signal);
      await encoder.finish?.();
      return count;
    });
  } catch (error) {
    await reader?.close(error);
    throw options.signal?.aborted ? options.signal.reason : error;
  } finally {
    options.signal?.removeEventListener("abort", stop);
  }
}

/** Returns a stream that commits its records when closed and discards them when aborted. */
export function headedWritable<Item, B, H, O extends Options<H>>(
  family: HeadedWriting<B, H, O>,
  destination: Destination,
  options: O,
  gather: (header: H | undefined) => Gathering<Item, B, H>,
): WritableStream<Item> {
  let gatherer: Gathering<Item, B, H>;
  let sink: ByteSink;
  let encoder: BatchEncoder<B> | undefined;
  const flush = async (): Promise<void> => {
    encoder ??= await family.start(sink, gatherer.header, options);
    await encoder.write(gatherer.take());
  };
  return new WritableStream({
    async start() {
      const { opening, writing } = await settle(family, destination, options);
      options = writing;
      gatherer = gather(writing.header);
      sink = await family.open(destination, opening);
    },
    async write(item) {
      try {
        if (gatherer.add(item)) await flush();
      } catch (error) {
        await sink.abort(error);
        throw error;
      }
    },
    close: () => committing(sink, () => flush().then(() => encoder!.finish?.())),
    abort: (reason) => sink?.abort(reason),
  });
}

/** Gives the text of some items, with the header before the first. */
export type Stringifier<Item> = (items: Iterable<Item>) => string;

export function stringifier<Item, B>(
  gatherer: Gathering<Item, B, { text: string }>,
  textOf: (batch: B) => string,
  { omitHeader }: { omitHeader?: boolean },
): Stringifier<Item> {
  let needsHeader = !omitHeader;
  return (items) => {
    let text = "";
    for (const item of items) if (gatherer.add(item)) text += textOf(gatherer.take());
    text = (needsHeader ? gatherer.header.text : "") + text + textOf(gatherer.take());
    needsHeader = false;
    return text;
  };
}

/** Returns what makes a string of each item, and of the header alone if none comes. */
export function stringifying<Item>(textOf: Stringifier<Item>): Transformer<Item, string> {
  return {
    transform: (item, controller) => controller.enqueue(textOf([item])),
    flush(controller) {
      const header = textOf([]);
      if (header) controller.enqueue(header);
    },
  };
}
