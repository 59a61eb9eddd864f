import { trimEnd } from "../internal/ascii.ts";
import { HEADER_END, ID_END } from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import type { Source } from "../io/source.ts";
import { type ReadFastaOptions, readInPieces } from "./read.ts";

/** A FASTA record without its bases. */
export interface FastaHeader {
  /** The header after `>`, up to the first space or tab. */
  id: string;
  /** The rest of the header without spaces at its end, or `""`. */
  description: string;
  /** The number of bases or residues. */
  length: number;
}

/**
 * Reads the header and the length of each record. The bases are checked as `readFasta` checks them,
 * but never gathered, so a record may be of any length.
 *
 * @example Lengths by ID
 * ```ts
 * import { readFastaHeaders } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const lengths = new Map<string, number>();
 * for await (const { id, length } of readFastaHeaders("examples/genome.fa")) lengths.set(id, length);
 * assert.equal(lengths.get("chr1"), 4000);
 * ```
 */
export async function* readFastaHeaders(
  source: Source,
  options: Omit<ReadFastaOptions, "keepComments" | "layout"> = {},
): AsyncGenerator<FastaHeader, void, undefined> {
  for await (const batch of readInPieces(source, options).lend()) {
    const { bytes } = batch;
    for (let i = 0; i < batch.finished; i++) {
      options.signal?.throwIfAborted();
      const from = batch.at(i, ID_END) + 1;
      const to = trimEnd(bytes, from, batch.at(i, HEADER_END));
      const description = to > from ? decodeText(bytes.subarray(from, to)) : "";
      yield { id: batch.id(i), description, length: batch.recordLength(i) };
    }
  }
}

/**
 * Counts the records and their bases, without making a string or an object for any.
 *
 * @example Usage
 * ```ts
 * import { countFasta } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(await countFasta("examples/genome.fa"), { records: 2, bases: 5500 });
 * ```
 */
export async function countFasta(
  source: Source,
  options: Omit<ReadFastaOptions, "keepComments" | "layout"> = {},
): Promise<{ records: number; bases: number }> {
  const counts = { records: 0, bases: 0 };
  await readInPieces(source, options).drain((batch) => {
    counts.records += batch.finished;
    for (let i = 0; i < batch.length; i++) counts.bases += batch.size(i);
  });
  return counts;
}
