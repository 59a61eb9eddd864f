import { pulledStream } from "../internal/byte_source.ts";
import { checkOptions } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import { BatchReader } from "../io/batch_reader.ts";
import { Input } from "../io/input.ts";
import { fill } from "../io/read_records.ts";
import { openSource, type RawSource, type Source } from "../io/source.ts";
import { TextWindow, windowOn } from "../io/text_window.ts";
import { type LineFormat, LineParser } from "./_line_format.ts";
import type {
  AnnotationLayout,
  AnnotationParseOptions,
  ReadAnnotationOptions,
} from "./annotation.ts";
import { Lines } from "./line_batch.ts";

type Laid = { layout?: AnnotationLayout };

/** A source on its way through a parser. */
export class LineInput<T extends Laid> {
  readonly window: TextWindow;
  readonly parser: LineParser<T>;
  #input: Input;

  constructor(format: LineFormat<T>, raw: RawSource, options: ReadAnnotationOptions) {
    this.#input = new Input(raw, checkOptions(options));
    this.window = new TextWindow(new Uint8Array(64 * 1024), this.#input.name);
    this.parser = new LineParser(format, this.window, options);
  }

  get skipped(): number {
    return this.parser.skipped;
  }

  /** Yields what `take` makes of the window, each time that more text has come. */
  async *steps<R>(take: () => Iterable<R>): AsyncGenerator<R, void> {
    try {
      while (!this.window.ended) {
        const failure = await fill(this.window, this.#input);
        yield* take();
        if (failure) throw failure.error;
      }
    } catch (error) {
      throw await this.#input.rootCause(error);
    } finally {
      await this.close();
    }
  }

  /** Takes what the window holds of the sequences that follow `##FASTA`. */
  takeFasta(): Uint8Array {
    const { window } = this;
    return window.bytes.subarray(window.start, this.parser.inFasta ? window.start = window.end : 0);
  }

  close(reason?: unknown): Promise<void> {
    return this.#input.close(reason);
  }
}

export class LinesReader<T extends Laid> extends BatchReader<T, Lines<T>> {
  readonly format: string;
  /** Set before reading to be given the whole text, less damaged lines, as it is passed. */
  copy: ((text: Uint8Array) => Promise<void>) | undefined;

  constructor(format: LineFormat<T>, raw: RawSource, options: ReadAnnotationOptions) {
    const input = new LineInput(format, raw, options);
    super(() => this.#batches(input), input);
    this.format = format.name;
  }

  async *#batches(input: LineInput<T>): AsyncGenerator<Lines<T>, void> {
    const { parser, window } = input;
    const copies = this.copy !== undefined;
    function* take(): Generator<Lines<T> | Uint8Array> {
      const records: T[] = [];
      const offsets: number[] = [];
      let text = "";
      try {
        while (parser.next()) {
          if (copies && !parser.isDamaged) text += `${parser.text}\n`;
          if (!parser.record) continue;
          records.push(parser.record);
          offsets.push(parser.from, parser.to);
        }
      } finally {
        // The records before a fault come out before it.
        if (records.length > 0) yield new Lines(window.bytes, offsets, (_, i) => records[i]!);
      }
      yield encodeText(text);
      yield input.takeFasta();
    }
    for await (const part of input.steps(take)) {
      if (part instanceof Lines) yield part;
      else if (part.length > 0) await this.copy?.(part);
    }
  }
}

export function readAll<T extends Laid>(
  format: LineFormat<T>,
  source: Source,
  options: ReadAnnotationOptions,
): LinesReader<T> {
  return new LinesReader(format, openSource(source), options);
}

export function parseAll<T extends Laid>(
  format: LineFormat<T>,
  text: string | Uint8Array,
  options: AnnotationParseOptions,
): T[] {
  const window = windowOn(text, checkOptions(options).name);
  const parser = new LineParser(format, window, options);
  const records: T[] = [];
  while (parser.next()) if (parser.record) records.push(parser.record);
  return records;
}

/** Returns the two ends of a stream that parses. */
export function parseStream<T extends Laid>(
  format: LineFormat<T>,
  options: AnnotationParseOptions,
): { readable: ReadableStream<T>; writable: WritableStream<Uint8Array | string> } {
  return pulledStream((input) =>
    new LinesReader(format, { ...input, name: undefined, size: undefined }, options).readable
  );
}
