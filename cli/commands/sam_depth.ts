import { writeDepth } from "../../sam/write_depth.ts";
import * as coverage from "../_coverage.ts";
import { Job } from "../_job.ts";
import { withNamedForm } from "../_named_form.ts";
import { LEVEL } from "../_options.ts";
import { SAM_READING } from "../_sam_options.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "depth",
  summary: "Write the depth at each position, or as bedGraph",
  description: "The output is that of samtools depth, with a column for each file. Unmapped, " +
    "secondary, failed and duplicate reads do not count.",
  arguments: coverage.SORTED_FILES,
  options: {
    ...coverage.ALL,
    bedgraph: { type: "boolean", description: "Write runs of one depth, 0-based and half-open" },
    bases: { type: "boolean", description: "Write counts of A, C, G, T, other and deleted" },
    withHeader: { type: "boolean", short: "H", description: "Start with titles, or a track line" },
    ...coverage.REGIONS,
    ...coverage.DEPTH_FILTERS,
    ...SAM_READING,
    ...LEVEL,
  },
  examples: [
    { command: "seqs sam depth -a -r chr1:1-20 examples/aligned.bam" },
    { command: "seqs sam depth --bedgraph examples/aligned.bam -o depth.bedgraph.gz" },
    {
      command: "seqs sam depth --bases -H -q 20 -r chr1:101-110 examples/aligned.bam",
      description: "Count the good bases of each kind",
    },
  ],
  async run({ options, args }) {
    if (!options.bases) options = withNamedForm(options, ["bedgraph"]);
    if (options.bases && options.bedgraph) {
      throw new UsageError("Give --bases or --bedgraph, not both");
    }
    const flags = coverage.depthFlags(options);
    const omitBases = !options.bases && !options.minBaseQuality;
    const job = new Job({ ...options, omitBases }, {
      inputs: args,
      sideInputs: [options.reference, options.bed],
    });
    const { region: _, ...rest } = job.options;
    await coverage.runOnSorted(job, (inputs, chosen) =>
      writeDepth(job.output, inputs, {
        ...rest,
        ...flags,
        ...chosen,
        positions: coverage.positionsOf(options.all),
        format: options.bedgraph ? "bedgraph" : options.bases ? "bases" : "depth",
      }));
  },
});
