import { writeLines } from "../../io/lines.ts";
import { summarizeCoverage } from "../../sam/coverage.ts";
import { findLowCoverage } from "../../sam/depth_runs.ts";
import * as coverage from "../_coverage.ts";
import { Job } from "../_job.ts";
import { withNamedForm } from "../_named_form.ts";
import { SAM_READING } from "../_sam_options.ts";
import { aligned, type Row, tabSeparated } from "../../table/text.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "coverage",
  summary: "Summarize the depth of contigs or regions, or find where it is low",
  description: "Depth is counted as by sam depth, with the same flags, and positions with no " +
    "read count as 0. Starts and ends are 0-based and half-open, as in BED.",
  arguments: coverage.SORTED_FILES,
  options: {
    atLeast: {
      type: "integer",
      value: "N",
      min: 0,
      multiple: true,
      description: "Add a column of the positions with this depth or more",
    },
    below: {
      type: "integer",
      value: "N",
      min: 1,
      description: "Write instead, as BED, the regions where any file's depth is under this",
    },
    tsv: { type: "boolean", description: "Write tab-separated values" },
    ...coverage.REGIONS,
    ...coverage.DEPTH_FILTERS,
    ...SAM_READING,
  },
  examples: [
    { command: "seqs sam coverage --at-least 10 examples/aligned.bam" },
    { command: "seqs sam coverage --below 3 examples/aligned.bam -o low.bed" },
  ],
  async run({ options, args }) {
    options = withNamedForm(options, ["tsv"]);
    const { atLeast, below: minDepth } = options;
    if (minDepth && atLeast.length > 0) {
      throw new UsageError("Give --below or --at-least, not both");
    }
    const flags = coverage.depthFlags(options);
    const job = new Job({ ...options, omitBases: !options.minBaseQuality }, {
      inputs: args,
      sideInputs: [options.reference, options.bed],
    });
    const { region: _, ...rest } = job.options;
    await coverage.runOnSorted(job, (inputs, chosen) => {
      const counting = { ...rest, ...flags, ...chosen, atLeast, minDepth };
      async function* low(): AsyncGenerator<string> {
        for await (const { contig, start, end } of findLowCoverage(inputs, counting)) {
          yield `${contig}\t${start}\t${end}`;
        }
      }
      async function* table(): AsyncGenerator<string> {
        const titles = "file contig start end covered mean median min max".split(" ");
        const rows = (await summarizeCoverage(inputs, counting)).map((s): Row => [
          chosen.names[s.input]!,
          s.contig,
          ...[s.start, s.end, s.covered, s.mean.toFixed(2), s.median, s.min, s.max, ...s.atLeast]
            .map((figure) => ({ figure })),
        ]);
        titles.push(...atLeast.map((depth) => `${depth}x`));
        yield* (options.tsv ? tabSeparated : aligned)(titles, rows);
      }
      return writeLines(job.output, minDepth ? low() : table(), job.options);
    });
  },
});
