import { pulledStream } from "../internal/byte_source.ts";
import { decoded } from "../io/headed_reader.ts";
import type { ReadOptions } from "../io/input.ts";
import { limitsOf } from "../io/parsing.ts";
import { openSource, type Source } from "../io/source.ts";
import { windowOn } from "../io/text_window.ts";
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
  return new AlignmentReader(...decoded(openSource(source), options, decodeAlignments));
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
  const window = windowOn(text, options.name);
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
    ({ readable: this.readable, writable: this.writable } = pulledStream((input) => {
      const raw = { ...input, name: undefined, size: undefined };
      return new AlignmentReader(...decoded(raw, options, decodeAlignments)).readable;
    }));
  }
}
