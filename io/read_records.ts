import { type ByteSource, pulledStream } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import type { Batch } from "./batch.ts";
import { Input, type ReadOptions } from "./input.ts";
import { limitsOf, Parsing } from "./parsing.ts";
import { Reader } from "./reader.ts";
import type { Grammar, ParseOptions } from "./record_format.ts";
import type { RawSource } from "./source.ts";
import type { TextWindow } from "./text_window.ts";

/** Given one text of an input, returns the bytes to parse, which may be made from another format. */
type Convert = (
  text: ByteSource,
  name: string | undefined,
) => Promise<{ bytes: ByteSource; isConverted?: boolean }>;

/** Returns a reader of the records in a source. */
export function readRecords<T>(
  grammar: Grammar<T>,
  raw: RawSource,
  options: ReadOptions & ParseOptions,
  convert?: Convert,
): Reader<T> {
  limitsOf(options);
  const input = new Input(raw, options);
  let parsing: Parsing<T> | undefined;
  let skipped = 0;
  let text: Awaited<ReturnType<Convert>> = { bytes: input };
  const missingEnds: ParseError[] = [];
  input.onMissingEnd = (error) => {
    // Converted records are whole wherever the input was cut.
    if (parsing?.parser.endsWhole && !text.isConverted) missingEnds.push(error);
    else {
      const reason = `${error.reason}. The \`lenient\` option reads it all the same`;
      throw new ParseError(error.code, reason, error);
    }
  };

  async function* produce(): AsyncGenerator<Batch<T>, void> {
    for await (const name of input.texts()) {
      skipped += parsing?.parser.skipped ?? 0;
      parsing = new Parsing(grammar, { ...options, name });
      yield* parse(parsing, name);
    }
    for (const warning of missingEnds) options.onWarning?.(warning);
  }

  async function* parse(parsing: Parsing<T>, name?: string): AsyncGenerator<Batch<T>, void> {
    try {
      // Closing is left to the reader, since an archive may hold more texts.
      const one: ByteSource = { read: (into) => input.read(into), close: () => Promise.resolve() };
      if (convert) text = await convert(one, name);
      while (!parsing.window.ended) {
        const failure = await fill(parsing.window, text.bytes);
        options.signal?.throwIfAborted();
        try {
          for (const batch of parsing.batches()) {
            yield batch;
            options.signal?.throwIfAborted();
          }
        } catch (error) {
          const isDamage = failure?.error instanceof ParseError && failure.error.code === "corrupt";
          throw isDamage ? failure.error : failure ? error : await input.rootCause(error);
        }
        if (failure) throw failure.error;
      }
    } finally {
      parsing.release();
      if (text.isConverted) await text.bytes.close();
    }
  }

  return new Reader(produce, {
    close: (reason) => input.close(reason),
    get skipped() {
      return skipped + (parsing?.parser.skipped ?? 0);
    },
  });
}

/**
 * Reads more text. An unfinished record is parsed again from its start, so a long one is left to
 * grow by half first, which keeps the time linear. A failure is returned, not thrown, because the
 * text that came before it is still to be parsed.
 */
export async function fill(
  window: TextWindow,
  input: ByteSource,
): Promise<{ error: unknown } | undefined> {
  const enough = window.pending < 4096 ? 0 : window.pending * 1.5;
  try {
    do window.commit(await input.read(window.room())); while (
      !window.ended && window.pending < enough
    );
  } catch (error) {
    return { error };
  }
}

/** Reads enough to tell a binary format by its magic number, and returns what has come. */
export async function readHead(window: TextWindow, input: ByteSource): Promise<Uint8Array> {
  while (window.end < 5 && !window.ended) window.commit(await input.read(window.room()));
  return window.bytes.subarray(window.start, window.end);
}

/** Returns the two ends of a stream that parses. */
export function parseStream<T>(
  grammar: Grammar<T>,
  options: ParseOptions,
): { readable: ReadableStream<T>; writable: WritableStream<Uint8Array | string> } {
  return pulledStream((input) =>
    readRecords(grammar, { ...input, name: undefined, size: undefined }, options).readable
  );
}
