import { mergeSam } from "../../sam/merge.ts";
import { readSam } from "../../sam/read.ts";
import { writeSam } from "../../sam/write.ts";
import { Job } from "../_job.ts";
import { FILES } from "../_options.ts";
import { ordering, SAM_ORDERING } from "../_sam_order.ts";
import { asUsage } from "../_wording.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "merge",
  summary: "Merge sorted alignments, and their headers",
  description: "Every FILE is an input, and -o names the output. " +
    "Without -n or -N the order is what the first header says, or by coordinate.",
  arguments: FILES,
  options: {
    combineReadGroups: {
      type: "boolean",
      short: "c",
      description: "Take read groups of one ID to be the same, though their lines differ",
    },
    combinePrograms: { type: "boolean", short: "p", description: "The same for programs" },
    ...SAM_ORDERING,
  },
  examples: [{ command: "seqs sam merge examples/aligned.bam examples/aligned.bam -o twice.bam" }],
  async run({ options, args }) {
    const job = new Job(options, { inputs: args, sideInputs: [options.reference] });
    job.willWrite("alignments");
    const settings = { ...job.options, ...ordering(options) };
    await job.run(async () => {
      const readers = job.inputs.map((name) => readSam(...job.openAmongAll(name)));
      const merged = asUsage(() => mergeSam(readers, { ...settings, names: job.names }));
      job.yieldTerminal();
      await writeSam(job.output, merged, settings);
    });
  },
});
