import type { ReadOptions } from "../io/input.ts";
import { parseAll } from "../io/parsing.ts";
import { parseStream, readRecords } from "../io/read_records.ts";
import type { Reader, SequenceReader } from "../io/reader.ts";
import { openSource, type Source } from "../io/source.ts";
import { fastaGrammar, type FastaParseOptions } from "./parser.ts";
import type { FastaRecord } from "./record.ts";

/** Options for {@linkcode readFasta}. */
export interface ReadFastaOptions extends ReadOptions, FastaParseOptions {}

/**
 * Reads FASTA from any source, compressed or not. Bad data is a `ParseError`, thrown after the
 * records that came before it.
 *
 * @example Usage
 * ```ts
 * import { readFasta } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const lengths = [];
 * for await (const contig of readFasta("examples/genome.fa")) lengths.push(contig.sequence.length);
 * assert.deepEqual(lengths, [4000, 1500]);
 * ```
 */
export function readFasta(
  source: Source,
  options: ReadFastaOptions = {},
): SequenceReader<FastaRecord> {
  return readRecords(fastaGrammar(options), openSource(source), options);
}

/** For work that never holds a record: the batches that this lends have long ones in pieces. */
export function readInPieces(source: Source, options: ReadFastaOptions): Reader<FastaRecord> {
  const grammar = fastaGrammar({ ...options, keepComments: false });
  return readRecords(grammar, openSource(source), options);
}

/** A stretch of a FASTA record. Where one ends and the next begins is not fixed. */
export interface FastaPiece {
  /** The record's ID. */
  id: string;
  /** The record's description. */
  description: string;
  /** The 0-based position in the record of the first base. */
  start: number;
  /** The bases. The last piece may have none. */
  sequence: string;
  /** Whether the record ends here. */
  last: boolean;
}

/**
 * Reads FASTA in pieces of at most 256 KiB, for records too long for memory or for a string.
 *
 * @example Usage
 * ```ts
 * import { readFastaPieces } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const lengths = new Map<string, number>();
 * for await (const { id, start, sequence, last } of readFastaPieces("examples/genome.fa")) {
 *   if (last) lengths.set(id, start + sequence.length);
 * }
 * assert.equal(lengths.get("chr1"), 4000);
 * ```
 */
export async function* readFastaPieces(
  source: Source,
  options: Omit<ReadFastaOptions, "keepComments" | "layout"> = {},
): AsyncGenerator<FastaPiece, void, undefined> {
  for await (const batch of readInPieces(source, options).lend()) {
    let index = 0;
    for (const { id, description, sequence } of batch) {
      const start = index === 0 ? batch.start : 0;
      yield { id, description, start, sequence, last: index++ < batch.finished };
    }
  }
}

/**
 * Parses FASTA that is in memory and not compressed.
 *
 * @example Usage
 * ```ts
 * import { parseFasta } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseFasta(">chr1 a test\nACG\nTAA\n"), [
 *   { id: "chr1", description: "a test", sequence: "ACGTAA" },
 * ]);
 * ```
 */
export function parseFasta(
  text: string | Uint8Array,
  options: FastaParseOptions = {},
): FastaRecord[] {
  return parseAll(fastaGrammar(options), text, options);
}

/**
 * Turns chunks of FASTA, as bytes or strings and cut anywhere, into records.
 *
 * @example Usage
 * ```ts
 * import { FastaParseStream } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const records = ReadableStream.from([">a\nAC", "GT\n"]).pipeThrough(new FastaParseStream());
 * for await (const record of records) assert.equal(record.sequence, "ACGT");
 * ```
 */
export class FastaParseStream implements TransformStream<Uint8Array | string, FastaRecord> {
  /** The records. */
  readonly readable: ReadableStream<FastaRecord>;
  /** Takes the text. */
  readonly writable: WritableStream<Uint8Array | string>;

  /** Makes the stream. */
  constructor(options: FastaParseOptions = {}) {
    ({ readable: this.readable, writable: this.writable } = parseStream(
      fastaGrammar(options),
      options,
    ));
  }
}
