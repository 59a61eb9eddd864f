import { dropQualities } from "../fasta/format.ts";
import type { FastaRecord } from "../fasta/record.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { operation } from "./operation.ts";
import type { FastxLike } from "./record.ts";

/**
 * Returns records without their qualities. FASTA passes through.
 *
 * @example Usage
 * ```ts
 * import { toFasta } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const records = await Array.fromAsync(toFasta([{ id: "r1", sequence: "AC", quality: "II" }]));
 * assert.deepEqual(records, [{ id: "r1", description: "", sequence: "AC" }]);
 * ```
 */
export function toFasta(records: Records<FastxLike>): SequenceReader<FastaRecord> {
  return operation(records, async function* (batches) {
    for await (const batch of batches) yield dropQualities(batch);
  });
}
