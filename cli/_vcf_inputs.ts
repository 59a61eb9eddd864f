/** What the commands that join several files of variants share. */

import { readLines } from "../io/lines.ts";
import { nameOf } from "../io/source.ts";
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
  await job.run(async () => {
    const opened = job.inputs.map((name) => job.open(name));
    const names = opened.map(([source, { name }]) => name ?? nameOf(source)!);
    // Many inputs that each read ahead on threads would take much memory, and gain nothing.
    const threads = opened.length > 4 ? 1 : options.threads;
    const readers = opened.map(([source, reading]) => readVcf(source, { ...reading, threads }));
    const joined = asUsage(() => join(readers, { ...job.options, names }));
    job.yieldTerminal();
    await writeVcf(job.output, joined, { ...job.options, format: options.to });
  });
}
