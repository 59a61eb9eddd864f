import type { ReadOptions } from "../io/input.ts";
import { parseAll } from "../io/parsing.ts";
import { parseStream, readRecords } from "../io/read_records.ts";
import type { SequenceReader } from "../io/reader.ts";
import { openSource, type Source } from "../io/source.ts";
import { fastqGrammar, type FastqParseOptions } from "./parser.ts";
import type { FastqRecord } from "./record.ts";

/** Options for {@linkcode readFastq}. */
export interface ReadFastqOptions extends ReadOptions, FastqParseOptions {}

/**
 * Reads FASTQ from any source, compressed or not, wrapped or not. Bad data is a `ParseError`,
 * thrown after the records that came before it.
 *
 * @example Usage
 * ```ts
 * import { readFastq } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * let bases = 0;
 * for await (const read of readFastq("examples/reads.fq.gz")) bases += read.sequence.length;
 * assert.equal(bases, 50_000);
 * ```
 */
export function readFastq(
  source: Source,
  options: ReadFastqOptions = {},
): SequenceReader<FastqRecord> {
  return readRecords(fastqGrammar(options), openSource(source), options);
}

/**
 * Parses FASTQ that is in memory and not compressed.
 *
 * @example Usage
 * ```ts
 * import { parseFastq } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseFastq("@r1 lane 2\nACGT\n+\nIIII\n"), [
 *   { id: "r1", description: "lane 2", sequence: "ACGT", quality: "IIII" },
 * ]);
 * ```
 */
export function parseFastq(
  text: string | Uint8Array,
  options: FastqParseOptions = {},
): FastqRecord[] {
  return parseAll(fastqGrammar(options), text, options);
}

/**
 * Turns chunks of FASTQ, as bytes or strings and cut anywhere, into records.
 *
 * @example Usage
 * ```ts
 * import { FastqParseStream } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const reads = ReadableStream.from(["@r1\nAC", "GT\n+\nIIII\n"]).pipeThrough(new FastqParseStream());
 * for await (const read of reads) assert.equal(read.sequence, "ACGT");
 * ```
 */
export class FastqParseStream implements TransformStream<Uint8Array | string, FastqRecord> {
  /** The records. */
  readonly readable: ReadableStream<FastqRecord>;
  /** Takes the text. */
  readonly writable: WritableStream<Uint8Array | string>;

  /** Makes the stream. */
  constructor(options: FastqParseOptions = {}) {
    ({ readable: this.readable, writable: this.writable } = parseStream(
      fastqGrammar(options),
      options,
    ));
  }
}
