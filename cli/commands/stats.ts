import { writeLines } from "../../io/lines.ts";
import { summarize } from "../../stats/summarize.ts";
import type { Summary } from "../../stats/summary.ts";
import { Job } from "../_job.ts";
import { withNamedForm } from "../_named_form.ts";
import { ENCODING, FILES, READING } from "../_options.ts";
import { formatOfName } from "../_output_format.ts";
import { aligned, tabSeparated } from "../../table/text.ts";
import { labelled, SHARD, shardOf } from "../_shard_option.ts";
import { STATS_COLUMNS, statsRow } from "../_stats_table.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "stats",
  summary: "Count records and bases, and sum up lengths, qualities and GC",
  description:
    "Takes FASTA, FASTQ, SAM, BAM or CRAM. Of alignments, each read counts once, as sequenced.",
  arguments: FILES,
  options: {
    tsv: {
      type: "boolean",
      short: "T",
      description: "Write tab-separated columns, those of `seqkit stats -a -T`",
    },
    json: {
      type: "boolean",
      description: "Write an array with every figure and count of each file",
    },
    reference: { type: "path", value: "FILE", description: "The FASTA that CRAM was made with" },
    ...SHARD,
    ...ENCODING,
    ...READING,
  },
  examples: [
    {
      command: "seqs stats examples/reads.fq.gz examples/genome.fa",
      description: "One row a file",
    },
    { command: "seqs stats --json < examples/reads.fq.gz", description: "For programs" },
    {
      command: "seqs stats --shard 2/8 --json examples/genome.fa",
      description: "One machine's part of the work",
    },
  ],
  async run({ options, args }) {
    options = withNamedForm(options, ["json", "tsv"]);
    if (options.tsv && options.json) throw new UsageError("Cannot write both --tsv and --json");
    const shard = shardOf(options.shard);
    const job = new Job({ ...options, shard }, { inputs: args, sideInputs: [options.reference] });
    // Lines are asked for once the output is open, so a wrong -o fails before any reading.
    async function* lines(): AsyncGenerator<string> {
      const summaries = await job.run(() => summarizeInputs(job, options.format));
      const rows = summaries.map((summary) =>
        statsRow(labelled(summary.file, summary.shard), summary)
      );
      if (options.json) yield JSON.stringify(summaries);
      else yield* (options.tsv ? tabSeparated : aligned)(STATS_COLUMNS, rows);
    }
    await writeLines(job.output, lines(), job.options);
  },
});

async function summarizeInputs(
  job: Job,
  format: Summary["format"] | undefined,
): Promise<(Summary & { file: string })[]> {
  const summaries = [];
  for (const file of job.inputs) {
    const summary = await summarize(...job.open(file));
    summaries.push({ file, ...summary, format: summary.format ?? format ?? formatByName(file) });
    job.noteSkipped(summary.skipped);
  }
  return summaries;
}

function formatByName(name: string): Summary["format"] {
  const format = formatOfName(name);
  return format === "fasta" || format === "fastq" ? format : null;
}
