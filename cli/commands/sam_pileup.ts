import { writePileup } from "../../sam/write_pileup.ts";
import * as coverage from "../_coverage.ts";
import { Job } from "../_job.ts";
import { LEVEL } from "../_options.ts";
import { SAM_FILTERS, SAM_READING, samFilters } from "../_sam_options.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "pileup",
  summary: "Write the bases and qualities of the reads over each position",
  description: "The output is that of samtools mpileup -B -d 0: qualities are not recomputed " +
    "from the alignment (BAQ), and no column is cut short.",
  arguments: coverage.SORTED_FILES,
  options: {
    ...coverage.ALL,
    ...coverage.REGIONS,
    bed: { ...coverage.REGIONS.bed, short: "l" },
    minBaseQuality: { ...coverage.MIN_BASE_QUALITY, short: "Q", default: 13 },
    ...SAM_FILTERS,
    requireFlags: { ...SAM_FILTERS.requireFlags, short: undefined },
    excludeFlags: { ...SAM_FILTERS.excludeFlags, default: "secondary,qcFail,duplicate" },
    countOrphans: { type: "boolean", short: "A", description: "Count reads of improper pairs" },
    ignoreOverlaps: { type: "boolean", short: "x", description: "Count both overlapping mates" },
    noBaq: { type: "boolean", short: "B", description: "Do nothing: BAQ is never applied" },
    mappingQualities: { type: "boolean", short: "s", description: "Add the mapping qualities" },
    ...SAM_READING,
    reference: { ...SAM_READING.reference, short: "f" },
    ...LEVEL,
  },
  examples: [
    { command: "seqs sam pileup -f examples/genome.fa -r chr1:101-110 examples/aligned.bam" },
  ],
  async run({ options, args }) {
    const { requireFlags, excludeFlags } = samFilters(options);
    const job = new Job(options, { inputs: args, sideInputs: [options.reference, options.bed] });
    const { region: _, ...rest } = job.options;
    await coverage.runOnSorted(job, (inputs, chosen) =>
      writePileup(job.output, inputs, {
        ...rest,
        ...chosen,
        requireFlags,
        excludeFlags,
        positions: coverage.positionsOf(options.all),
        countOverlapsOnce: !options.ignoreOverlaps,
      }));
  },
});
