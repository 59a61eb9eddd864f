import { plural } from "../../internal/errors.ts";
import { writeLines } from "../../io/lines.ts";
import { nameOf } from "../../io/source.ts";
import { readSam } from "../../sam/read.ts";
import { checkSamOrder, sortSam } from "../../sam/sort.ts";
import { writeSam } from "../../sam/write.ts";
import { Job } from "../_job.ts";
import { SAM_FILE, watchAlignmentName } from "../_sam_options.ts";
import { ordering, SAM_ORDERING } from "../_sam_order.ts";
import { SPILLING, spillOptions } from "../_spilling.ts";
import { asUsage } from "../_wording.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "sort",
  summary: "Sort alignments by coordinate or name, or check their order",
  arguments: SAM_FILE,
  options: {
    check: {
      type: "boolean",
      description: "Only check the order: that of -n or -N, or the header's, or by coordinate",
    },
    ...SPILLING,
    tempFolder: { ...SPILLING.tempFolder, short: "T" },
    ...SAM_ORDERING,
  },
  examples: [
    { command: "seqs sam sort -n examples/aligned.bam -o by_name.bam" },
    { command: "seqs sam sort --check examples/aligned.bam", description: "Is it in order?" },
  ],
  async run({ options, args }) {
    const job = new Job(options, { inputs: args, sideInputs: [options.reference] });
    watchAlignmentName(job);
    const settings = { ...job.options, ...ordering(options), ...await spillOptions(options) };
    await job.run(async () => {
      const [source, reading] = job.open(job.inputs[0]!);
      const reader = readSam(source, reading);
      job.yieldTerminal();
      if (!options.check) {
        return await writeSam(job.output, asUsage(() => sortSam(reader, settings)), settings);
      }
      const name = reading.name ?? nameOf(source);
      const { order, records } = await checkSamOrder(reader, { ...settings, name });
      const by = options.tag ? `${options.tag} and ${order}` : order;
      await writeLines(job.output, [`${plural(records, "record")}, sorted by ${by}`], job.options);
    });
  },
});
