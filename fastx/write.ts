import type { WriteFastaOptions } from "../fasta/write.ts";
import type { Destination } from "../io/destination.ts";
import type { Records } from "../io/records.ts";
import { writeRecords } from "../io/write_records.ts";
import { fastxWriting } from "./format.ts";
import type { FastxLike } from "./record.ts";

/**
 * Writes records in the format they have, FASTQ if with qualities, and returns how many.
 *
 * @example Usage
 * ```ts
 * import { head, readFastx, writeFastx } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile();
 * assert.equal(await writeFastx(path, head(readFastx("examples/reads.fq.gz"), 3)), 3);
 * ```
 */
export async function writeFastx(
  destination: Destination,
  records: Records<FastxLike>,
  options: WriteFastaOptions = {},
): Promise<number> {
  return await writeRecords(fastxWriting(options), destination, records, options);
}
