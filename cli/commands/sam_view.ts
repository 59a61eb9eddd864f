import { writeLines } from "../../io/lines.ts";
import { formatOf } from "../../sam/encoder.ts";
import { filterSam } from "../../sam/filter.ts";
import { readSam } from "../../sam/read.ts";
import { writeSam } from "../../sam/write.ts";
import { Job } from "../_job.ts";
import { SAM_FILE, SAM_FILTERS, SAM_WRITING, samFilters } from "../_sam_options.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "view",
  summary: "Print, filter, count or convert alignments",
  arguments: SAM_FILE,
  options: {
    withHeader: { type: "boolean", short: "h", description: "Put the header before SAM records" },
    headerOnly: { type: "boolean", short: "H", description: "Write only the header" },
    count: { type: "boolean", short: "c", description: "Write only the number of records" },
    ...SAM_FILTERS,
    ...SAM_WRITING,
  },
  examples: [
    { command: "seqs sam view -H examples/aligned.bam", description: "The header" },
    {
      command: "seqs sam view -c -F unmapped -q 30 examples/aligned.bam",
      description: "Count the well-mapped reads",
    },
    { command: "seqs sam view -f 2 examples/aligned.bam -o proper.bam" },
  ],
  async run({ options, args }) {
    if (options.count && options.headerOnly) throw new UsageError("Give -c or -H, not both");
    const filters = samFilters(options);
    const job = new Job(options, { inputs: args, sideInputs: [options.reference] });
    const format = formatOf(job.output, { format: options.to });
    await job.run(async () => {
      const reader = filterSam(readSam(...job.open(job.inputs[0]!)), filters);
      if (options.count) {
        let count = 0;
        for await (const batch of reader.batches({ reuse: true })) count += batch.length;
        job.yieldTerminal();
        return await writeLines(job.output, [count], job.options);
      }
      const header = await reader.header();
      if (options.headerOnly) await reader.close();
      const omitHeader = format === "sam" && !options.withHeader && !options.headerOnly;
      job.yieldTerminal();
      const writing = { ...job.options, format, omitHeader };
      return options.headerOnly
        ? await writeSam(job.output, [], { ...writing, header })
        : await writeSam(job.output, reader, writing);
    });
  },
});
