/** What the commands that take several files of variants share. */

import { ParseError } from "../internal/errors.ts";
import { readLines } from "../io/lines.ts";
import { readVcf } from "../vcf/read.ts";
import type { VcfReader } from "../vcf/reader.ts";
import { writeVcf } from "../vcf/write.ts";
import type { OptionValues } from "./_declaration.ts";
import { Job } from "./_job.ts";
import { toSource } from "./_places.ts";
import { UsageError } from "./_usage_error.ts";
import type { VCF_WRITING } from "./_vcf_options.ts";
import { asUsage } from "./_wording.ts";

type Options = OptionValues<typeof VCF_WRITING> & { fileList?: string };

export const FILE_LIST = {
  type: "path",
  value: "FILE",
  description: "Take more inputs from a file with a name on each line",
} as const;

/** Returns what `read` makes of each input, one after another. They must have the same samples. */
export async function readVariants(
  job: Job,
  read = (name: string): VcfReader | Promise<VcfReader> => readVcf(...job.openAmongAll(name)),
): Promise<VcfReader> {
  const readers: VcfReader[] = [];
  for (const name of job.inputs) readers.push(await read(name));
  if (readers.length === 1) return readers[0]!;
  const { concatVcf } = await import("../vcf/concat.ts");
  const { signal, onWarning } = job.options;
  // The library's advice names an option that only one command has.
  const unsorted = "The result is not sorted. `seqs vcf concat -a` interleaves sorted inputs";
  return concatVcf(readers, {
    signal,
    names: job.names,
    onWarning: (warning) =>
      onWarning(
        warning.code === "unsorted" ? new ParseError(warning.code, unsorted, warning) : warning,
      ),
  });
}

/** Writes what `join` makes of the inputs. */
export async function writeJoined<T extends Options>(
  options: T,
  args: readonly string[],
  join: (readers: VcfReader[], options: Job<T>["options"] & { names: string[] }) => VcfReader,
): Promise<void> {
  const inputs = [...args];
  if (options.fileList !== undefined) {
    for await (const line of readLines(toSource(options.fileList))) {
      if (line.trim()) inputs.push(line.trim());
    }
    if (inputs.length === args.length) throw new UsageError("The list of files is empty");
  }
  const job = new Job(options, { inputs, sideInputs: [options.fileList] });
  job.willWrite("variants");
  await job.run(async () => {
    const readers = job.inputs.map((name) => readVcf(...job.openAmongAll(name)));
    const joined = asUsage(() => join(readers, { ...job.options, names: job.names }));
    job.yieldTerminal();
    await writeVcf(job.output, joined, { ...job.options, format: options.to });
  });
}
