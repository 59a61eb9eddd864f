import { clipSam } from "../../sam/clip.ts";
import { writeSam } from "../../sam/write.ts";
import { Job } from "../_job.ts";
import { readAlignments } from "../_sam_inputs.ts";
import { SAM_FILES, SAM_WRITING } from "../_sam_options.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const COUNT = { type: "integer", value: "N", min: 0 } as const;

export const command: Command = defineCommand({
  name: "clip",
  summary: "Soft-clip the ends of alignments",
  arguments: SAM_FILES,
  options: {
    left: { ...COUNT, description: "Clip N more bases where each alignment starts on the contig" },
    right: { ...COUNT, description: "Clip N more bases where it ends" },
    fivePrime: { ...COUNT, description: "Clip N more bases where the sequencer started" },
    threePrime: { ...COUNT, description: "Clip N more bases where it stopped" },
    by: {
      type: "string",
      choices: ["query", "reference"],
      default: "query",
      description: "Count the bases of the read, or of the reference",
    },
    clippedQuality: { ...COUNT, max: 93, description: "Give the clipped bases this Phred score" },
    ...SAM_WRITING,
  },
  examples: [
    {
      command:
        "seqs sam clip --five-prime 20 --quiet examples/aligned.bam | seqs sam sort -n | seqs sam fixmate -o clipped.bam",
      description: "Hide a primer of 20 bases, and fix the mates",
    },
  ],
  async run({ options, args }) {
    const { left, right, fivePrime, threePrime, by, clippedQuality } = options;
    if ((left ?? right ?? fivePrime ?? threePrime) === undefined) {
      throw new UsageError("Give --left, --right, --five-prime or --three-prime");
    }
    const job = new Job(options, { inputs: args, sideInputs: [options.reference] });
    job.willWrite("alignments");
    await job.run(async () => {
      const { onWarning } = job.options;
      const clipping = { left, right, fivePrime, threePrime, by, clippedQuality, onWarning };
      const reader = clipSam(await readAlignments(job), clipping);
      job.yieldTerminal();
      await writeSam(job.output, reader, { ...job.options, format: options.to });
    });
  },
});
