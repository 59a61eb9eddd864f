import type { ReadFastaOptions } from "../fasta/read.ts";
import type { ReadFastqOptions } from "../fastq/read.ts";
import { readRecords } from "../io/read_records.ts";
import type { SequenceReader } from "../io/reader.ts";
import { openSource, type Source } from "../io/source.ts";
import { fastxGrammar } from "./grammar.ts";
import type { FastxRecord } from "./record.ts";

/** Options for {@linkcode readFastx}. Those of the other format are ignored. */
export interface ReadFastxOptions extends ReadFastaOptions, ReadFastqOptions {}

/**
 * Reads FASTA or FASTQ, whichever the bytes are.
 *
 * @example Usage
 * ```ts
 * import { readFastx } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * for await (const record of readFastx("examples/genome.fa")) assert.ok(!("quality" in record));
 * ```
 */
export function readFastx(
  source: Source,
  options: ReadFastxOptions = {},
): SequenceReader<FastxRecord> {
  const [grammar, raw] = [fastxGrammar(options), openSource(source)];
  return Object.assign(readRecords(grammar, raw, options), { name: options.name ?? raw.name });
}
