import { writeLines } from "../../io/lines.ts";
import { filterSam } from "../../sam/filter.ts";
import { readSam } from "../../sam/read.ts";
import { type SamSummary, summarizeSam } from "../../sam/summary.ts";
import { Job } from "../_job.ts";
import { withNamedForm } from "../_named_form.ts";
import { SAM_FILES, SAM_FILTERS, SAM_READING, samFilters } from "../_sam_options.ts";
import { aligned, type Row, tabSeparated } from "../../table/text.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "stats",
  summary: "Sum up alignments: records, bases, mapping rate and insert size",
  description: "Every record counts. For each read to count once, give -F secondary,supplementary.",
  arguments: SAM_FILES,
  options: {
    tsv: { type: "boolean", description: "Write tab-separated values, a row for each file" },
    json: { type: "boolean", description: "Write an array with the figures of each file" },
    ...SAM_FILTERS,
    ...SAM_READING,
  },
  examples: [{ command: "seqs sam stats examples/aligned.bam" }],
  async run({ options, args }) {
    options = withNamedForm(options, ["json", "tsv"]);
    if (options.tsv && options.json) throw new UsageError("Give --tsv or --json, not both");
    const filters = samFilters(options);
    const job = new Job(options, { inputs: args, sideInputs: [options.reference] });
    async function* lines(): AsyncGenerator<string> {
      const files = job.inputs;
      const summaries: SamSummary[] = [];
      await job.run(async () => {
        for (const file of files) {
          summaries.push(await summarizeSam(filterSam(readSam(...job.open(file)), filters)));
        }
      });
      const keys = Object.keys(summaries[0]!) as (keyof SamSummary)[];
      const cell = (summary: SamSummary, key: keyof SamSummary): Row[number] => ({
        figure: summary[key].toFixed(/Rate/.test(key) ? 4 : /mean|Deviation/.test(key) ? 2 : 0),
      });
      if (options.json) yield JSON.stringify(summaries.map((s, i) => ({ file: files[i], ...s })));
      else if (options.tsv) {
        const rows = summaries.map((s, i) => [files[i]!, ...keys.map((key) => cell(s, key))]);
        yield* tabSeparated(["file", ...keys], rows);
      } else {
        const words = (key: string): string => key.replace(/[A-Z]/g, " $&").toLowerCase();
        const rows = keys.map((key) => [words(key), ...summaries.map((s) => cell(s, key))]);
        yield* aligned(["file", ...files], rows);
      }
    }
    await writeLines(job.output, lines(), job.options);
  },
});
