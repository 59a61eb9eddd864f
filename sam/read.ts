import { pulledStream } from "../internal/byte_source.ts";
import { encodeText } from "../internal/text.ts";
import { Input, type ReadOptions } from "../io/input.ts";
import { limitsOf } from "../io/parsing.ts";
import { openSource, type RawSource, type Source } from "../io/source.ts";
import { TextWindow } from "../io/text_window.ts";
import { BamBatch } from "./batch.ts";
import type { ReadCramOptions } from "./cram.ts";
import { decodeAlignments } from "./decode.ts";
import { AlignmentReader, type SamReader } from "./reader.ts";
import type { SamRecord } from "./record.ts";
import { type SamParseOptions, SamParser } from "./sam_parser.ts";

/** Options for {@linkcode readSam}. */
export interface ReadSamOptions extends ReadOptions, SamParseOptions, ReadCramOptions {}

/**
 * Reads alignments from any source, and tells their format from the bytes. Bad data is a
 * `ParseError`, thrown after the records that came before it.
 *
 * @example Usage
 * ```ts
 * import { readSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * await using reader = readSam("examples/aligned.bam");
 * assert.equal((await reader.header()).sortOrder, "coordinate");
 * for await (const record of reader) {
 *   if (!record.isUnmapped) assert.ok(record.end > record.start);
 * }
 * ```
 */
export function readSam(source: Source, options: ReadSamOptions = {}): SamReader {
  limitsOf(options);
  return readAlignments(openSource(source), options);
}

/** Takes the bytes as stored, so that whoever builds an index can watch them go by. */
export function readAlignments(raw: RawSource, options: ReadSamOptions): AlignmentReader {
  const input = new Input(raw, options);
  const named = { ...options, signal: options.signal, name: input.name };
  return new AlignmentReader(() => decodeAlignments(input, named), {
    skipped: 0,
    close: (reason) => input.close(reason),
  });
}

/**
 * Parses SAM text that is in memory and not compressed. Each record has the header.
 *
 * @example Usage
 * ```ts
 * import { parseSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const [record] = parseSam("@SQ\tSN:chr1\tLN:99\nr1\t16\tchr1\t7\t60\t2M\t*\t0\t0\tAC\tII\n");
 * assert.deepEqual([record?.contig, record?.start, record?.isReverse], ["chr1", 6, true]);
 * ```
 */
export function parseSam(text: string | Uint8Array, options: SamParseOptions = {}): SamRecord[] {
  if (typeof text !== "string" && !(text instanceof Uint8Array)) {
    throw new TypeError(`Cannot parse ${typeof text}: expected a string or a Uint8Array`);
  }
  const bytes = typeof text === "string" ? encodeText(text) : text;
  const window = new TextWindow(new Uint8Array(bytes.length + 1), options.name);
  window.bytes.set(bytes);
  window.commit(bytes.length);
  window.commit(0);
  const records: SamRecord[] = [];
  for (const part of new SamParser(window, { ...options, ...limitsOf(options) }).parts()) {
    if (part instanceof BamBatch) { for (const record of part) records.push(record); }
  }
  return records;
}

/**
 * Turns chunks of SAM, as bytes or strings and cut anywhere, into records. It takes BAM too.
 *
 * @example Usage
 * ```ts
 * import { SamParseStream } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const records = ReadableStream.from(["r1\t4\t*\t0\t0\t*\t*\t0", "\t0\tAC\tII\n"])
 *   .pipeThrough(new SamParseStream());
 * for await (const record of records) assert.equal(record.sequence, "AC");
 * ```
 */
export class SamParseStream implements TransformStream<Uint8Array | string, SamRecord> {
  /** The records. */
  readonly readable: ReadableStream<SamRecord>;
  /** Takes the text. */
  readonly writable: WritableStream<Uint8Array | string>;

  /** Makes the stream. */
  constructor(options: SamParseOptions = {}) {
    limitsOf(options);
    ({ readable: this.readable, writable: this.writable } = pulledStream((input) =>
      readAlignments({ ...input, name: undefined, size: undefined }, options).readable
    ));
  }
}
