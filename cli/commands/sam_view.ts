import { withoutCompression } from "../../compress/codec.ts";
import { writeLines } from "../../io/lines.ts";
import { formatOf } from "../../sam/encoder.ts";
import { filterSam } from "../../sam/filter.ts";
import { toSamReader } from "../../sam/operation.ts";
import { readSam } from "../../sam/read.ts";
import type { SamReader } from "../../sam/reader.ts";
import { undeclared } from "../../sam/undeclared.ts";
import { writeSam } from "../../sam/write.ts";
import { checkOneIndex, refuseFlags, toSeekable } from "../_indexed.ts";
import { Job } from "../_job.ts";
import { isStandardInput, isUrl } from "../_places.ts";
import { readAlignments } from "../_sam_inputs.ts";
import { SAM_FILES, SAM_FILTERS, SAM_WRITING, samFilters } from "../_sam_options.ts";
import { readIfIndexed, readRegions, SAM_REGIONS } from "../_sam_regions.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "view",
  summary: "Print, filter, count or convert alignments",
  arguments: {
    name: "[FILE...] [REGION...]",
    description: `${SAM_FILES.description}. Then any regions, such as chr1:101-200. ` +
      "After the first, a file's name must end in .sam, .bam or .cram, or start with / or ./",
  },
  options: {
    withHeader: { type: "boolean", short: "h", description: "Put the header before SAM records" },
    headerOnly: { type: "boolean", short: "H", description: "Write only the header" },
    count: { type: "boolean", short: "c", description: "Write only the number of records" },
    bam: { type: "boolean", short: "b", description: "The same as --to bam" },
    ...SAM_FILTERS,
    bed: {
      type: "path",
      short: "L",
      value: "FILE",
      description:
        "Keep records that overlap this BED file's regions. An index is used if there is one",
    },
    ...SAM_REGIONS,
    ...SAM_WRITING,
  },
  examples: [
    { command: "seqs sam view -H examples/aligned.bam", description: "The header" },
    {
      command: "seqs sam view -c -F unmapped -q 30 examples/aligned.bam",
      description: "Count the well-mapped reads",
    },
    { command: "seqs sam view examples/aligned.bam chr1:101-200", description: "A region" },
    { command: "seqs sam view -c -L examples/targets.bed examples/aligned.bam" },
    { command: "seqs sam view -f 2 examples/aligned.bam -o proper.bam" },
  ],
  async run({ options, args }) {
    if (options.count && options.headerOnly) throw new UsageError("Give -c or -H, not both");
    if (options.bam && options.to) throw new UsageError("Give -b or --to, not both");
    const filters = samFilters(options);
    const inputs = args.filter(isFile);
    const regions = args.filter((word, i) => !isFile(word, i));
    checkOneIndex(options, inputs);
    if (regions.length === 0 && options.bed === undefined) {
      refuseFlags(options, ["index", "mergeRegions", "verify"], "no region");
    }
    const job = new Job({ ...options, omitBases: options.count }, {
      inputs,
      sideInputs: [options.reference, options.index, options.bed],
    });
    job.willWrite("alignments");
    const format = formatOf(job.output, { format: options.bam ? "bam" : options.to });
    await job.run(async () => {
      const targets = options.bed === undefined
        ? undefined
        : await (await import("../_bed_regions.ts")).readBedRegions(...job.openSide(options.bed));
      const records = await readAlignments(
        job,
        async (name) =>
          regions.length > 0
            ? await readRegions(job, name, regions)
            : (targets && await readIfIndexed(job, name, targets)) ??
              await readWhole(job, name, options.reference),
      );
      const reader = filterSam(records, { ...filters, regions: targets });
      if (options.count) {
        let count = 0;
        for await (const batch of reader.batches({ reuse: true })) count += batch.length;
        job.yieldTerminal();
        return await writeLines(job.output, [count], job.options);
      }
      const header = await reader.header();
      if (options.headerOnly) await reader.close();
      const omitHeader = format === "sam" && !options.withHeader && !options.headerOnly;
      job.yieldTerminal();
      const writing = { ...job.options, format, omitHeader };
      return options.headerOnly
        ? await writeSam(job.output, [], { ...writing, header })
        : await writeSam(job.output, reader, writing);
    });
  },
});

/** The spelling decides, not the disk: `view in.bam chr1 > chr1` makes a file of a contig's name. */
function isFile(word: string, place: number): boolean {
  return place === 0 || isStandardInput(word) || isUrl(word) || /^\.{0,2}[/\\]/.test(word) ||
    /\.(sam|bam|cram)$/i.test(withoutCompression(word));
}

/** As in samtools, the reference gives its contigs to an input that lists none. */
async function readWhole(
  job: Job,
  name: string,
  reference: string | undefined,
): Promise<SamReader> {
  const reader = readSam(...job.openAmongAll(name));
  const header = await reader.header();
  if (reference === undefined || !undeclared.has(header)) return reader;
  const { IndexedFasta } = await import("../../fasta/indexed_fasta.ts");
  const fasta = await IndexedFasta.open(toSeekable(reference), {
    signal: job.options.signal,
  });
  try {
    return toSamReader(reader, header.with({ dictionary: fasta.dictionary }));
  } finally {
    await fasta.close();
  }
}
