import { writeLines } from "../../io/lines.ts";
import type { AlignmentCounts } from "../../sam/indexed_bam.ts";
import type { OptionValues } from "../_declaration.ts";
import { checkOneIndex, toSeekable } from "../_indexed.ts";
import { Job } from "../_job.ts";
import { withNamedForm } from "../_named_form.ts";
import { toSource } from "../_places.ts";
import { SAM_FILES, SAM_READING } from "../_sam_options.ts";
import { canSeek, lacksIndex, SAM_REGIONS } from "../_sam_regions.ts";
import { type Command, defineCommand } from "../command.ts";

const { reference: _, ...READING } = SAM_READING;

const OPTIONS = {
  json: { type: "boolean", description: "Write JSON" },
  index: SAM_REGIONS.index,
  verify: SAM_REGIONS.verify,
  ...READING,
} as const;

export const command: Command = defineCommand({
  name: "idxstats",
  summary: "Count the alignments of each contig, from the index if there is one",
  description: "The output is that of samtools idxstats: name, length, mapped and unmapped " +
    "records, and last the unplaced as *. Anything but one indexed BAM is read through, " +
    "and several inputs are counted together.",
  arguments: SAM_FILES,
  options: OPTIONS,
  examples: [{ command: "seqs sam idxstats examples/aligned.bam" }],
  async run({ options, args }) {
    options = withNamedForm(options, ["json"]);
    checkOneIndex(options, args);
    const job = new Job({ ...options, omitBases: true }, {
      inputs: args,
      sideInputs: [options.index],
    });
    const counts = await job.run(async () => await fromIndex(job) ?? await byReading(job));
    const rows = [...counts.contigs, { name: "*", length: 0, mapped: 0, unmapped: counts.unplaced }]
      .map(({ name, length, mapped, unmapped }) => [name, length, mapped, unmapped].join("\t"));
    await writeLines(
      job.output,
      options.json ? [JSON.stringify(counts, null, 2)] : rows,
      job.options,
    );
  },
});

async function fromIndex(
  job: Job<OptionValues<typeof OPTIONS>>,
): Promise<AlignmentCounts | undefined> {
  const [name, named] = [job.inputs[0]!, job.options.index];
  if (job.inputs.length > 1 || (named === undefined && !canSeek(name))) return;
  const { IndexedBam } = await import("../../sam/indexed_bam.ts");
  const index = named === undefined ? undefined : toSource(named);
  const opening = { ...job.open(name)[1], index, verify: job.options.verify || undefined };
  try {
    const bam = await IndexedBam.open(toSeekable(name), { ...opening, buildIndex: false });
    return await bam.counts().finally(() => bam.close());
  } catch (error) {
    if (named !== undefined || !lacksIndex(error)) throw error;
  }
}

async function byReading(job: Job): Promise<AlignmentCounts> {
  const { countContigs } = await import("../../sam/count_contigs.ts");
  const { readAlignments } = await import("../_sam_inputs.ts");
  return await countContigs(await readAlignments(job));
}
