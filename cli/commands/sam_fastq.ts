import { grouped, plural } from "../../internal/errors.ts";
import { filterSam } from "../../sam/filter.ts";
import { samToFastq } from "../../sam/to_fastq.ts";
import { Job } from "../_job.ts";
import { readAlignments } from "../_sam_inputs.ts";
import { LEVEL, REWRITING } from "../_options.ts";
import { toDestination } from "../_places.ts";
import { SAM_FILES, SAM_FILTERS, SAM_READING, samFilters } from "../_sam_options.ts";
import { SPILLING, spillOptions } from "../_spilling.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const { short: _, ...reference } = SAM_READING.reference;

export const command: Command = defineCommand({
  name: "fastq",
  summary: "Write the reads of alignments as FASTQ or FASTA, with mates in step",
  description: "The input may be in any order. Mates go to -o and -O, or in turn to one output. " +
    "Secondary and supplementary records are always left out.",
  arguments: SAM_FILES,
  options: {
    output2: REWRITING.output2,
    orphans: { type: "path", short: "s", value: "FILE", description: "Write lone mates here" },
    unpaired: {
      type: "path",
      short: "0",
      value: "FILE",
      description: "Write single-end reads here (default: with the lone mates)",
    },
    to: {
      type: "string",
      choices: ["fastq", "fasta"],
      description: "The format to write (default: by the output's name, or FASTQ)",
    },
    noSuffixes: { type: "boolean", short: "n", description: "Never add /1 and /2 to names" },
    suffixes: { type: "boolean", short: "N", description: "Add /1 and /2, even with -O" },
    tags: {
      type: "string",
      short: "T",
      value: "TAGS",
      description: "Keep these tags after the name, such as MM,ML, or with * all",
    },
    usualTags: { type: "boolean", short: "t", description: "Keep the tags RG, BC and QT" },
    originalQualities: { type: "boolean", description: "Take qualities from OQ tags, if any" },
    defaultQuality: {
      type: "integer",
      short: "v",
      value: "N",
      min: 0,
      max: 93,
      description: "The score for records without qualities (default: 1)",
    },
    ...SAM_FILTERS,
    ...SPILLING,
    ...SAM_READING,
    reference,
    level: { ...LEVEL.level, short: "c" },
  },
  examples: [
    { command: "seqs sam fastq examples/aligned.bam -o r_1.fq.gz -O r_2.fq.gz -s single.fq.gz" },
    { command: "seqs sam fastq -f unmapped -T RG examples/aligned.bam", description: "Unmapped" },
  ],
  async run({ options, args }) {
    const { output2, orphans, unpaired, suffixes, noSuffixes } = options;
    if (suffixes && noSuffixes) throw new UsageError("Give -n or -N, not both");
    const filters = samFilters(options);
    const outputs = [output2, orphans, unpaired].filter(Boolean);
    const job = new Job(options, { inputs: args, sideInputs: [options.reference], outputs });
    job.willWrite("sequences");
    const given = (name?: string) => name === undefined ? undefined : toDestination(name);
    const tags = [options.tags?.split(",") ?? [], options.usualTags ? ["RG", "BC", "QT"] : []];
    const spilling = await spillOptions(options);
    const counts = await job.run(async () => {
      const reader = filterSam(await readAlignments(job), filters);
      const destinations = output2 === undefined ? [job.output] : [job.output, given(output2)!];
      job.yieldTerminal();
      return samToFastq(destinations, reader, {
        ...job.options,
        ...spilling,
        name: job.names.join(", "),
        format: options.to,
        orphans: given(orphans),
        unpaired: given(unpaired),
        mateSuffixes: noSuffixes ? false : suffixes || undefined,
        tags: options.tags === "*" ? "all" : tags.flat(),
      });
    });
    job.note(
      `${plural(counts.pairs, "pair")}, ${plural(counts.orphans, "orphan")} and ` +
        `${plural(counts.unpaired, "unpaired read")}; ` +
        `secondary or supplementary, left out: ${grouped(counts.notPrimary)}`,
    );
  },
});
