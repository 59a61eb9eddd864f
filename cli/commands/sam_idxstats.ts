import { writeLines } from "../../io/lines.ts";
import { IndexedBam } from "../../sam/indexed_bam.ts";
import { toSeekable } from "../_indexed.ts";
import { Job } from "../_job.ts";
import { toSource } from "../_places.ts";
import { SAM_READING } from "../_sam_options.ts";
import { SAM_REGIONS } from "../_sam_regions.ts";
import { type Command, defineCommand } from "../command.ts";

const { reference: _, ...READING } = SAM_READING;

export const command: Command = defineCommand({
  name: "idxstats",
  summary: "Count the alignments of each contig, from the index",
  description: "The output is that of samtools idxstats: name, length, mapped and unmapped " +
    "records, and last the unplaced as *. CRAM, or a local file with no index, is read through.",
  arguments: {
    name: "FILE",
    description: "A file or http(s) URL, sorted BAM or CRAM",
    min: 1,
    max: 1,
  },
  options: {
    json: { type: "boolean", description: "Write JSON" },
    index: SAM_REGIONS.index,
    verify: SAM_REGIONS.verify,
    ...READING,
  },
  examples: [{ command: "seqs sam idxstats examples/aligned.bam" }],
  async run({ options, args }) {
    const place = toSeekable(args[0]!);
    const job = new Job(options, { inputs: args, sideInputs: [options.index] });
    const index = options.index === undefined ? undefined : toSource(options.index);
    const opening = { ...job.open(args[0]!)[1], index, verify: options.verify || undefined };
    const counts = await job.run(async () => {
      const bam = await IndexedBam.open(place, opening);
      return await bam.counts().finally(() => bam.close());
    });
    const rows = [...counts.contigs, { name: "*", length: 0, mapped: 0, unmapped: counts.unplaced }]
      .map(({ name, length, mapped, unmapped }) => [name, length, mapped, unmapped].join("\t"));
    await writeLines(
      job.output,
      options.json ? [JSON.stringify(counts, null, 2)] : rows,
      job.options,
    );
  },
});
