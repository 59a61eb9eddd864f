import { fixMates, type FixMatesOptions } from "../../sam/fix_mates.ts";
import { isProperPair } from "../../sam/pair_geometry.ts";
import { readSam } from "../../sam/read.ts";
import { writeSam } from "../../sam/write.ts";
import { Job } from "../_job.ts";
import { readAlignments } from "../_sam_inputs.ts";
import { SAM_FILES, SAM_WRITING } from "../_sam_options.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "fixmate",
  summary: "Set the mate fields and tags of alignments that are grouped by name",
  arguments: SAM_FILES,
  options: {
    mateScore: { type: "boolean", short: "m", description: "Add ms, which samtools markdup needs" },
    keepProper: {
      type: "boolean",
      short: "p",
      description: "Let proper pairs stay so even if they do not face each other",
    },
    maxInsertSize: {
      type: "integer",
      value: "N",
      min: 0,
      description: "Decide anew: proper pairs face each other and span at most N bases",
    },
    ...SAM_WRITING,
  },
  examples: [
    {
      command: "seqs sam sort -n examples/aligned.bam | seqs sam fixmate -m -o fixed.bam",
    },
  ],
  async run({ options, args }) {
    const { mateScore, keepProper, maxInsertSize } = options;
    const fixing: FixMatesOptions = { mateScore };
    if (maxInsertSize !== undefined) {
      if (keepProper) throw new UsageError("Give -p or --max-insert-size, not both");
      fixing.isProperPair = (read, mate) => isProperPair(read, { mate, maxInsertSize });
    } else if (keepProper) {
      fixing.isProperPair = (read, mate) => read.isProperPair && mate.isProperPair;
    }
    const job = new Job(options, { inputs: args, sideInputs: [options.reference] });
    job.willWrite("alignments");
    await job.run(async () => {
      const { onWarning } = job.options;
      const reader = await readAlignments(
        job,
        (name) => fixMates(readSam(...job.openAmongAll(name)), { ...fixing, onWarning }),
      );
      job.yieldTerminal();
      await writeSam(job.output, reader, { ...job.options, format: options.to });
    });
  },
});
