import { plural } from "../../internal/errors.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { writeLines } from "../../io/lines.ts";
import { readSam } from "../../sam/read.ts";
import { checkSamOrder, SORT_SAM_OPTIONS, sortSam } from "../../sam/sort.ts";
import { writeSam } from "../../sam/write.ts";
import { Job } from "../_job.ts";
import { readAlignments } from "../_sam_inputs.ts";
import { SAM_FILES } from "../_sam_options.ts";
import { ordering, SAM_ORDERING } from "../_sam_order.ts";
import { SPILLING, spillOptions } from "../_spilling.ts";
import { asUsage } from "../_wording.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "sort",
  summary: "Sort alignments by coordinate or name, or check their order",
  arguments: SAM_FILES,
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
    job.willWrite("alignments");
    const settings = { ...job.options, ...ordering(options), ...await spillOptions(options) };
    async function* verdicts(): AsyncGenerator<string> {
      for (const [i, name] of job.names.entries()) {
        const reader = readSam(...job.open(job.inputs[i]!));
        const { order, records } = await checkSamOrder(reader, { ...settings, name });
        const by = options.tag ? `${options.tag} and ${order}` : order;
        yield `${job.inputs.length > 1 ? `${name}: ` : ""}${
          plural(records, "record")
        }, sorted by ${by}`;
      }
    }
    await job.run(async () => {
      job.yieldTerminal();
      if (options.check) return await writeLines(job.output, verdicts(), job.options);
      const reader = await readAlignments(job);
      const sorted = asUsage(() => sortSam(reader, pickKnown(settings, SORT_SAM_OPTIONS)));
      await writeSam(job.output, sorted, settings);
    });
  },
});
