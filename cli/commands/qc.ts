import { writeLines } from "../../io/lines.ts";
import type { QcResult } from "../../stats/qc_result.ts";
import { qualityControl } from "../../stats/quality_control.ts";
import type { Job } from "../_job.ts";
import { ENCODING, FILES, PAIRED_INPUT, READING } from "../_options.ts";
import { QC_OUTPUT, qcForm, qcLines } from "../_qc_output.ts";
import { recordJob } from "../_rewrite.ts";
import { type Command, defineCommand } from "../command.ts";

const { in1, in2 } = PAIRED_INPUT;
const { output: _, ...REST } = READING;

export const command: Command = defineCommand({
  name: "qc",
  summary: "Check quality, adapters, GC and duplication, and make a report with plots",
  arguments: FILES,
  options: { ...QC_OUTPUT, in1, in2, ...ENCODING, ...REST },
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
    const job = recordJob({ ...options, interleaved: false, ignoreNames: false }, args);
    // Lines are asked for once the output is open, so a wrong -o fails before any reading.
    async function* lines(): AsyncGenerator<string> {
      const results = await job.run(() => checkInputs(job));
      yield* await qcLines(results, { ...options, paired: options.in1 !== undefined });
    }
    await writeLines(job.output, lines(), job.options);
  },
});

async function checkInputs(job: Job): Promise<(QcResult & { file: string })[]> {
  const results = [];
  for (const file of job.inputs) {
    const result = await qualityControl(...job.open(file));
    results.push({ file, ...result });
    job.noteSkipped(result.summary.skipped);
  }
  return results;
}
