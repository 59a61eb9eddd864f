import type { ByteSink } from "../internal/byte_sink.ts";
import { SLAB_SIZE, Slabs } from "../internal/slabs.ts";
import { decodeText, encodeText, encodeTextInto } from "../internal/text.ts";
import { Batch, type SequenceBatch } from "./batch.ts";
import type { Destination } from "./destination.ts";
import { committing, openOutput, type WriteOptions } from "./output.ts";
import { Reader } from "./reader.ts";
import type { RecordFormat } from "./record_format.ts";
import { checkInMemory, checkRecords, type Records, runsOf, TextBuffer } from "./records.ts";

/** The half of a format that writes. */
export type Writing<T> = Pick<RecordFormat<unknown, T>, "toText" | "render">;

/** Writes a run of text or a batch. One that is not `lent` is the user's, and is left unchanged. */
export async function writeRun(
  sink: ByteSink,
  format: Writing<never>,
  run: Batch | { text: string },
  lent: boolean,
): Promise<void> {
  const slabs = new Slabs();
  const out = slabs.bytes();
  try {
    if (run instanceof Batch) {
      for (const bytes of format.render(lent ? run : run.clone(slabs), out, sink.isPrompt)) {
        await sink.write(bytes);
      }
    } else if (run.text.length * 3 > SLAB_SIZE) await sink.write(encodeText(run.text));
    else await sink.write(out.subarray(0, encodeTextInto(run.text, out, 0)));
  } catch (error) {
    // An interrupted write may still be reading the slab. But a server that lost one for each client
    // that left would soon have none.
    sink.idle?.().then(() => slabs.release());
    throw error;
  }
  slabs.release();
}

/** Writes all the records or none, and returns how many. */
export async function writeRecords<T>(
  format: Writing<T>,
  destination: Destination,
  records: Records<T>,
  options: WriteOptions,
): Promise<number> {
  checkRecords(records);
  const reader = records instanceof Reader ? records : undefined;
  const sink = await openOutput(destination, options).catch(async (error) => {
    await reader?.close(error);
    throw error;
  });
  let count = 0;
  const write = (run: Batch | { text: string; count: number }): Promise<void> => {
    count += run instanceof Batch ? run.finished : run.count;
    return writeRun(sink, format, run, reader !== undefined);
  };
  await committing(sink, async () => {
    if (reader) return await reader.drain(write, options.signal);
    for await (const run of runsOf(records, format.toText, options.signal)) await write(run);
  });
  return count;
}

/** Returns a stream that commits its records when closed and discards them when aborted. */
export function recordWritable<T>(
  format: Writing<T>,
  destination: Destination,
  options: WriteOptions,
): WritableStream<T | SequenceBatch<T>> {
  const buffer = new TextBuffer();
  let sink: ByteSink;
  return new WritableStream({
    async start() {
      sink = await openOutput(destination, options);
    },
    async write(item) {
      try {
        const batch = item instanceof Batch ? item : undefined;
        if (!batch && !buffer.add(format.toText(item as T))) return;
        await writeRun(sink, format, buffer.take(), false);
        if (batch) await writeRun(sink, format, batch, false);
      } catch (error) {
        await sink.abort(error);
        throw error;
      }
    },
    close: () => committing(sink, () => writeRun(sink, format, buffer.take(), false)),
    abort: (reason) => sink?.abort(reason),
  });
}

/** Returns the text of a record or a batch. */
export function textOf<T>(format: Writing<T>, item: T | SequenceBatch<T>): string {
  if (!(item instanceof Batch)) return format.toText(item as T);
  const slabs = new Slabs();
  try {
    return Array.from(format.render(item.clone(slabs), slabs.bytes()), decodeText).join("");
  } finally {
    slabs.release();
  }
}

export function stringifyAll<T>(
  format: Writing<T>,
  records: Iterable<T | SequenceBatch<T>>,
): string {
  checkInMemory(records);
  if (records instanceof Batch) return textOf(format, records);
  return Array.from(records, (item) => textOf(format, item)).join("");
}
