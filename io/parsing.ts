import { checkInteger, checkOptions } from "../internal/errors.ts";
import { Slabs } from "../internal/slabs.ts";
import { bytesToParse } from "../internal/text.ts";
import type { Batch } from "./batch.ts";
import { firstLine } from "./first_line.ts";
import type { Grammar, ParseOptions, Parser } from "./record_format.ts";
import { sniffFormat } from "./sniff_format.ts";
import { TextWindow } from "./text_window.ts";
import { PieceJoiner } from "./whole_records.ts";

const MAX_RECORD_BYTES = 2 ** 30;

export function limitsOf(
  options: ParseOptions,
): { maxHeaderBytes: number; maxRecordBytes: number } {
  const { maxHeaderBytes = 64 * 2 ** 20, maxRecordBytes = MAX_RECORD_BYTES } = checkOptions(
    options,
  );
  return {
    maxHeaderBytes: checkInteger("maxHeaderBytes", maxHeaderBytes, 1, MAX_RECORD_BYTES),
    maxRecordBytes: checkInteger("maxRecordBytes", maxRecordBytes, 1, MAX_RECORD_BYTES),
  };
}

/** One text being parsed, whichever way its bytes come: fill the window, then take the batches. */
export class Parsing<T> {
  readonly window: TextWindow;
  readonly parser: Parser<T>;
  #formats: string[];
  #slabs = new Slabs();
  #recognised = false;
  #maxHeaderBytes: number;

  constructor(grammar: Grammar<T>, options: ParseOptions) {
    const limits = limitsOf(options);
    const window = this.window = new TextWindow(this.#slabs.bytes(), options.name);
    const layout = options.layout ?? false;
    this.parser = grammar.start({ window, slabs: this.#slabs, layout, ...limits });
    this.#formats = grammar.formats;
    this.#maxHeaderBytes = limits.maxHeaderBytes;
  }

  batches(): Iterable<Batch<T>> {
    this.#recognised ||= this.window.ready && this.#recognise();
    return this.#recognised ? this.parser.batches() : [];
  }

  /** Refuses the wrong kind of file by name, before a parser can complain about its details. */
  #recognise(): boolean {
    const { window } = this;
    const line = firstLine(window, false);
    if (!line) return window.pending > this.#maxHeaderBytes;
    const found = sniffFormat(line);
    if (!found || this.#formats.includes(found.format!)) return true;
    const expected = this.#formats.map((name) => name.toUpperCase()).join(" or ");
    const reason = `Cannot parse ${expected}: the input looks like ${found.looksLike}`;
    throw window.error("wrong-format", reason, 1, 0);
  }

  release(): void {
    this.#slabs.release();
  }
}

/** Yields the batches of a text that is all in memory. */
export function* batchesOf<T>(
  grammar: Grammar<T>,
  text: string | Uint8Array,
  options: ParseOptions,
): Generator<Batch<T>> {
  let bytes = bytesToParse(text);
  const parsing = new Parsing(grammar, options);
  const { window } = parsing;
  try {
    while (!window.ended) {
      const room = window.room(Math.max(window.pending, 1024));
      const part = bytes.subarray(0, room.length);
      room.set(part);
      bytes = bytes.subarray(part.length);
      window.commit(part.length);
      yield* parsing.batches();
    }
  } finally {
    parsing.release();
  }
}

export function parseAll<T>(
  grammar: Grammar<T>,
  text: string | Uint8Array,
  options: ParseOptions,
): T[] {
  const records: T[] = [];
  const joiner = new PieceJoiner<T>();
  for (const batch of batchesOf(grammar, text, options)) {
    for (const whole of joiner.add(batch)) records.push(...whole);
  }
  return records;
}
