import { concat } from "../fastx/concat.ts";
import { readFastx } from "../fastx/read.ts";
import type { FastxRecord } from "../fastx/record.ts";
import { writeFastx } from "../fastx/write.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { OptionValues } from "./_declaration.ts";
import type { Job } from "./_job.ts";
import type { REWRITING } from "./_options.ts";
import { asUsage } from "./_wording.ts";

type Reader = SequenceReader<FastxRecord>;

/** Reads a job's inputs as one, changes the records and writes them. */
export async function rewrite(
  job: Job<OptionValues<typeof REWRITING>>,
  change: (records: Reader) => Reader,
): Promise<void> {
  const records = concat(job.inputs.map((name) => readFastx(...job.open(name))));
  const changed = asUsage(() => change(records));
  job.yieldTerminal();
  await job.run(() => writeFastx(job.output, changed, job.options));
  job.noteSkipped(records.skipped);
}
