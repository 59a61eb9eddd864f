import { writeLines } from "../../io/lines.ts";
import { nameOf } from "../../io/source.ts";
import type { QcResult } from "../../stats/qc_result.ts";
import { qualityControl } from "../../stats/quality_control.ts";
import { readReads } from "../../stats/read_reads.ts";
import type { Job } from "../_job.ts";
import { ENCODING, FILES, PAIRED_INPUT, READING } from "../_options.ts";
import { QC_OUTPUT, qcForm, qcLines } from "../_qc_output.ts";
import { recordJob } from "../_rewrite.ts";
import { SHARD, shardOf } from "../_shard_option.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const { output: _, ...REST } = READING;

export const command: Command = defineCommand({
  name: "qc",
  summary: "Check quality, adapters, GC and duplication, and make a report with plots",
  description:
    "Takes FASTA, FASTQ, SAM, BAM or CRAM. Of alignments, each read counts once, as sequenced.",
  arguments: FILES,
  options: {
    ...QC_OUTPUT,
    ...PAIRED_INPUT,
    interleaved: {
      type: "boolean",
      description: "Each input holds mates in turn: show them apart",
    },
    reference: { type: "path", value: "FILE", description: "The FASTA that CRAM was made with" },
    ...SHARD,
    ...ENCODING,
    ...REST,
  },
  examples: [
    { command: "seqs qc examples/reads.fq.gz", description: "A summary for the terminal" },
    {
      command: "seqs qc -1 examples/pairs_1.fq.gz -2 examples/pairs_2.fq.gz -o report.html",
      description: "A page with both mates side by side",
    },
    { command: "seqs qc --json examples/genome.fa", description: "For programs" },
  ],
  async run({ options, args }) {
    qcForm(options);
    const shard = shardOf(options.shard);
    if (options.interleaved && shard && shard.count > 1) {
      throw new UsageError(
        "Cannot read --interleaved in shards, since a shard cannot tell which mate it starts " +
          "with: leave out one of the two, or run `seqs pair deinterleave` first",
      );
    }
    const job = recordJob({ ...options, shard }, args, { sideInputs: [options.reference] });
    if (options.interleaved && options.in1 !== undefined) {
      throw new UsageError("Cannot read -1 and -2 as --interleaved: each holds one mate");
    }
    // Lines are asked for once the output is open, so a wrong -o fails before any reading.
    async function* lines(): AsyncGenerator<string> {
      const results = await job.run(() => checkInputs(job, options.interleaved));
      yield* await qcLines(results, {
        ...options,
        paired: options.interleaved || options.in1 !== undefined,
      });
    }
    await writeLines(job.output, lines(), job.options);
  },
});

async function checkInputs(
  job: Job,
  interleaved?: boolean,
): Promise<(QcResult & { file: string })[]> {
  const results = [];
  for (const file of job.inputs) {
    const found = interleaved
      ? await checkMates(job, file)
      : [{ file, ...await qualityControl(...job.open(file)) }];
    results.push(...found);
    job.noteSkipped(found[0]!.summary.skipped);
  }
  return results;
}

async function checkMates(job: Job, file: string): Promise<(QcResult & { file: string })[]> {
  const { asPairs } = await import("../../fastx/interleave.ts");
  const { qcOfMates } = await import("../../stats/qc_mates.ts");
  const [source, options] = job.open(file);
  const mates = await qcOfMates(asPairs(readReads(source, options), options), options);
  const name = options.name ?? nameOf(source);
  return mates.map((result, i) => ({ file: `${name} (mate ${i + 1})`, ...result }));
}
