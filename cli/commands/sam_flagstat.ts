import { writeLines } from "../../io/lines.ts";
import { type FlagCounts, flagstat } from "../../sam/flagstat.ts";
import { Job } from "../_job.ts";
import { withNamedForm } from "../_named_form.ts";
import { readAlignments } from "../_sam_inputs.ts";
import { SAM_FILES, SAM_READING } from "../_sam_options.ts";
import { type Command, defineCommand } from "../command.ts";

const LINES: [count: keyof FlagCounts, label: string, whole?: keyof FlagCounts][] = [
  ["total", "in total (QC-passed reads + QC-failed reads)"],
  ["primary", "primary"],
  ["secondary", "secondary"],
  ["supplementary", "supplementary"],
  ["duplicates", "duplicates"],
  ["primaryDuplicates", "primary duplicates"],
  ["mapped", "mapped", "total"],
  ["primaryMapped", "primary mapped", "primary"],
  ["paired", "paired in sequencing"],
  ["read1", "read1"],
  ["read2", "read2"],
  ["properlyPaired", "properly paired", "paired"],
  ["bothMapped", "with itself and mate mapped"],
  ["singletons", "singletons", "paired"],
  ["mateOnOtherContig", "with mate mapped to a different chr"],
  ["mateOnOtherContigQ5", "with mate mapped to a different chr (mapQ>=5)"],
];

/** Rounds as samtools does: it divides in single precision, and a tie goes to the even digit. */
function percent(part: number, whole: number): string {
  if (whole === 0) return "N/A";
  const hundredths = 10_000 * Math.fround(Math.fround(part) / Math.fround(whole));
  return `${((Math.round(hundredths) - Number(hundredths % 2 === 0.5)) / 100).toFixed(2)}%`;
}

export const command: Command = defineCommand({
  name: "flagstat",
  summary: "Count alignments by their flags",
  description: "The output is that of samtools flagstat. Several inputs are counted together.",
  arguments: SAM_FILES,
  options: { json: { type: "boolean", description: "Write JSON" }, ...SAM_READING },
  examples: [{ command: "seqs sam flagstat examples/aligned.bam" }],
  async run({ options, args }) {
    options = withNamedForm(options, ["json"]);
    const job = new Job({ ...options, omitBases: true }, {
      inputs: args,
      sideInputs: [options.reference],
    });
    async function* lines(): AsyncGenerator<string> {
      const { passed, failed } = await job.run(async () => flagstat(await readAlignments(job)));
      if (options.json) return yield JSON.stringify({ passed, failed }, null, 2);
      for (const [key, label, whole] of LINES) {
        const shares = whole && [passed, failed].map((of) => percent(of[key], of[whole]));
        yield `${passed[key]} + ${failed[key]} ${label}${shares ? ` (${shares.join(" : ")})` : ""}`;
      }
    }
    await writeLines(job.output, lines(), job.options);
  },
});
