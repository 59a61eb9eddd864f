import { ParseError } from "../internal/errors.ts";
import type { BamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";
import { type SamRecords, toSamReader } from "./operation.ts";
import type { SamRecord } from "./record.ts";
import { SamTemplate } from "./template.ts";

/** Refuses a header that says the records of a name are apart. */
export function checkGrouped(header: SamHeader): SamHeader {
  if (header.sortOrder !== "coordinate") return header;
  throw new ParseError(
    "ungrouped",
    "Cannot group alignments by name: they are sorted by coordinate, so sort them by name first",
  );
}

/** Yields, for each batch, the runs of records of one name that are known to have ended. */
export async function* runsOf(batches: AsyncIterable<BamBatch>): AsyncGenerator<SamRecord[][]> {
  let run: SamRecord[] = [];
  let name: string | undefined;
  for await (const batch of batches) {
    const ended: SamRecord[][] = [];
    for (const record of batch) {
      const { id } = record;
      if (id !== name && run.length > 0) {
        ended.push(run);
        run = [];
      }
      name = id;
      run.push(record);
    }
    yield ended;
  }
  if (run.length > 0) yield [run];
}

/**
 * Yields a template for each run of records with one name, as an aligner or a sort by name leaves
 * them. Records whose header says that they are sorted by coordinate are refused.
 *
 * @example Usage
 * ```ts
 * import { groupTemplates, SamBuilder } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const builder = new SamBuilder();
 * builder.addPair({ id: "a" });
 * builder.add({ id: "b" });
 *
 * const templates = await Array.fromAsync(groupTemplates(builder));
 * assert.deepEqual(templates.map(({ records }) => records.length), [2, 1]);
 * ```
 */
export async function* groupTemplates(records: SamRecords): AsyncGenerator<SamTemplate, void> {
  const reader = toSamReader(records);
  try {
    checkGrouped(await reader.header());
    for await (const runs of runsOf(reader.lend())) {
      for (const run of runs) yield new SamTemplate(run);
    }
  } finally {
    await reader.close();
  }
}
