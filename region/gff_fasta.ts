import type { ReadOptions } from "../io/input.ts";
import { openSource, type Source } from "../io/source.ts";
import { LineInput } from "./_read_lines.ts";
import { GFF } from "./gff_record.ts";

/**
 * Returns the sequences that end a GFF3 file, after `##FASTA`, as a source for any reader of FASTA.
 * It is empty if the file has none.
 *
 * @example Usage
 * ```ts
 * import { readFasta } from "@seqs/bio/fasta";
 * import { openGffFasta } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const gff = new Blob(["##gff-version 3\n##FASTA\n>a\nACGT\n"]);
 * for await (const { sequence } of readFasta(openGffFasta(gff))) assert.equal(sequence, "ACGT");
 * ```
 */
export async function* openGffFasta(
  source: Source,
  options: ReadOptions = {},
): AsyncGenerator<Uint8Array, void, undefined> {
  const input = new LineInput(GFF, openSource(source), options);
  yield* input.steps(() => {
    while (input.parser.next());
    const bytes = input.takeFasta();
    return bytes.length > 0 ? [bytes.slice()] : [];
  });
}
