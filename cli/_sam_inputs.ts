/** Several files of alignments, read as one. */

import { readSam } from "../sam/read.ts";
import type { SamReader } from "../sam/reader.ts";
import type { Job } from "./_job.ts";

/** Returns what `read` makes of each input, one after another. */
export async function readAlignments(
  job: Job,
  read = (name: string): SamReader | Promise<SamReader> => readSam(...job.openAmongAll(name)),
): Promise<SamReader> {
  const readers: SamReader[] = [];
  for (const name of job.inputs) readers.push(await read(name));
  if (readers.length === 1) return readers[0]!;
  const { concatSam } = await import("../sam/concat.ts");
  return concatSam(readers, { ...job.options, names: job.names });
}
