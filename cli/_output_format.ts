/** What the name of an output says of its format. */

import { withoutCompression } from "../compress/codec.ts";
import { operation } from "../fastx/operation.ts";
import type { FastxRecord } from "../fastx/record.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Job } from "./_job.ts";
import { forShell } from "./_wording.ts";

const EXTENSIONS = {
  fasta: "fasta|fa|fas|fna|faa|ffn|csfasta",
  fastq: "fastq|fq|csfastq",
  qual: "qual",
  tsv: "tsv",
  jsonl: "jsonl|ndjson",
};

type Target = keyof typeof EXTENSIONS;

/** Returns the format that a name asks for, before any extension for compression. */
export function formatOfName(name = ""): Target | undefined {
  return (Object.keys(EXTENSIONS) as Target[]).find((target) =>
    new RegExp(`\\.(${EXTENSIONS[target]})$`, "i").test(withoutCompression(name))
  );
}

/** Tells a pattern for the names of many outputs from the name of a folder to put them in. */
export function isFolderName(output: string): boolean {
  return !/\{\w+(:\d+)?\}/.test(output) && !formatOfName(output) && !gzipIfCompressed(output);
}

/** Files that we name are compressed if the input's name says it is. */
export function gzipIfCompressed(input: string): string {
  return withoutCompression(input) === input ? "" : ".gz";
}

/** Passes on records that are about to be written, and warns of each name that belies them. */
export function watchFormat(
  records: SequenceReader<FastxRecord>,
  job: Pick<Job, "note" | "willWrite">,
  outputs: readonly (string | undefined)[],
): SequenceReader<FastxRecord> {
  job.willWrite("sequences");
  const names = outputs.filter(formatOfName);
  if (names.length === 0) return records;
  return operation(records, async function* (batches) {
    for await (const batch of batches) {
      for (const name of names.splice(0)) {
        const [named, actual] = [formatOfName(name)!, batch.format];
        if (named === actual) continue;
        job.note(forShell(
          `warning: ${name} is named as ${named.toUpperCase()}, but ${actual.toUpperCase()} is ` +
            `written to it. \`seqs convert --to ${named}\` changes the format`,
        ));
      }
      yield batch;
    }
  });
}
