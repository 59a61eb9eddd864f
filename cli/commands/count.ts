import type { FastaLike } from "../../fasta/record.ts";
import { writeFasta } from "../../fasta/write.ts";
import { count, COUNT_OPTIONS, type SequenceCounts } from "../../fastx/count.ts";
import { plural } from "../../internal/errors.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { writeLines } from "../../io/lines.ts";
import { FILES, PAIRED_INPUT, READING } from "../_options.ts";
import { formatOfName } from "../_output_format.ts";
import { readInputs, recordJob } from "../_rewrite.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "count",
  summary: "List the distinct sequences and how often each occurs, the commonest first",
  description: "All inputs are counted together. The sequences of mates are joined by +.",
  arguments: FILES,
  options: {
    top: { type: "integer", short: "n", value: "N", min: 0, description: "List only the first N" },
    minCount: {
      type: "integer",
      value: "N",
      min: 0,
      description: "List only those seen N times or more",
    },
    ignoreCase: { type: "boolean", short: "i", description: "Count without regard to case" },
    to: {
      type: "string",
      choices: ["tsv", "fasta"],
      description: "A table, or FASTA with headers such as >seq1;size=120 " +
        "(default: by the output's name, or tsv)",
    },
    ...PAIRED_INPUT,
    interleaved: { type: "boolean", description: "The input holds mates in turn" },
    ...READING,
  },
  examples: [
    { command: "seqs count -n 10 examples/reads.fq.gz", description: "The ten commonest reads" },
    {
      command: "seqs count --to fasta examples/reads.fq.gz -o collapsed.fa",
      description: "One record for each sequence, with its abundance",
    },
  ],
  async run({ options, args }) {
    const paired = options.in1 !== undefined || options.interleaved;
    const isFasta = (options.to ?? formatOfName(options.output)) === "fasta";
    if (paired && isFasta) {
      throw new UsageError(`Cannot write pairs ${options.to ? "with --to fasta" : "as FASTA"}`);
    }
    const job = recordJob(options, args);
    const records = await readInputs(job);
    // Rows are asked for once the output is open, so a wrong -o fails before any reading.
    async function countAll(): Promise<SequenceCounts> {
      const counts = await job.run(() => count(records, pickKnown(job.options, COUNT_OPTIONS)));
      job.noteSkipped(records.skipped);
      const total = plural(counts.total, paired ? "pair" : "record");
      job.note(`${plural(counts.distinct, "distinct sequence")} in ${total}`);
      return counts;
    }
    if (!isFasta) await writeLines(job.output, asTable(countAll), job.options);
    else await writeFasta(job.output, asRecords(countAll), { ...job.options, lineWidth: 0 });
  },
});

async function* asTable(countAll: () => Promise<SequenceCounts>): AsyncGenerator<string> {
  const counts = await countAll();
  yield "sequence\tcount\tpercent";
  for (const { sequence, count } of counts) {
    yield `${sequence}\t${count}\t${(100 * count / counts.total).toFixed(4)}`;
  }
}

async function* asRecords(countAll: () => Promise<SequenceCounts>): AsyncGenerator<FastaLike> {
  let rank = 0;
  for (const { sequence, count } of await countAll()) {
    yield { id: `seq${++rank};size=${count}`, sequence };
  }
}
