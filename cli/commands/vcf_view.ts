import { toArray } from "../../internal/gather.ts";
import { readLines, writeLines } from "../../io/lines.ts";
import { filterVcf } from "../../vcf/filter.ts";
import type { VcfReader } from "../../vcf/reader.ts";
import { writeVcf } from "../../vcf/write.ts";
import { checkOneIndex } from "../_indexed.ts";
import { Job } from "../_job.ts";
import { readVariants } from "../_vcf_inputs.ts";
import { VCF_FILES, VCF_FILTERS, VCF_WRITING, vcfFilters } from "../_vcf_options.ts";
import { VCF_REGIONS, viewRegions } from "../_vcf_regions.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "view",
  summary: "Print, filter, count or convert variants",
  description: "Sites are filtered as they are in the input, before samples are chosen.",
  arguments: VCF_FILES,
  options: {
    headerOnly: { type: "boolean", short: "h", description: "Write only the header" },
    noHeader: { type: "boolean", short: "H", description: "Write only the records" },
    count: { type: "boolean", description: "Write only the number of records" },
    samples: {
      type: "string",
      short: "s",
      value: "LIST",
      description: "Keep these samples, in this order. With ^ in front, keep the others",
    },
    samplesFile: {
      type: "path",
      short: "S",
      value: "FILE",
      description: "The same, from a file with a name on each line",
    },
    dropGenotypes: { type: "boolean", short: "G", description: "Keep no samples" },
    noUpdate: {
      type: "boolean",
      short: "I",
      description: "Do not count AC and AN again for the samples that are kept",
    },
    ...VCF_REGIONS,
    ...VCF_FILTERS,
    ...VCF_WRITING,
  },
  examples: [
    { command: "seqs vcf view -h examples/variants.vcf.gz", description: "The header" },
    {
      command: "seqs vcf view -H -f PASS --kind snv --min-info DP=20 examples/variants.vcf.gz",
      description: "Well-covered substitutions",
    },
    {
      command: "seqs vcf view -H -r chr1:101-900 examples/variants.vcf.gz",
      description: "A region",
    },
    { command: "seqs vcf view -s mother,father examples/variants.vcf.gz -o parents.vcf.gz" },
  ],
  async run({ options, args }) {
    if (options.headerOnly && (options.noHeader || options.count)) {
      throw new UsageError("Give -h without -H or --count");
    }
    const choices = [options.samples, options.samplesFile, options.dropGenotypes ? "" : undefined]
      .filter((choice) => choice !== undefined);
    if (choices.length > 1) throw new UsageError("Give only one of -s, -S and -G");
    const invert = choices[0]?.startsWith("^");
    const list = choices[0]?.slice(invert ? 1 : 0);
    const { regions, index, verify } = options;
    if (regions.length === 0 && (index !== undefined || verify)) {
      throw new UsageError("--index and --verify go with -r");
    }
    checkOneIndex(options, args);
    const filters = vcfFilters(options);
    const job = new Job(options, {
      inputs: args,
      sideInputs: [options.samplesFile && list, index],
    });
    job.willWrite("variants");
    await job.run(async () => {
      const names = options.samplesFile
        ? (await toArray(readLines(...job.openSide(list!)))).map((name) => name.trim())
          .filter(Boolean)
        : options.dropGenotypes
        ? []
        : list?.split(",");
      const input = regions.length > 0
        ? await readVariants(job, (name) => viewRegions(job, name, regions))
        : await readVariants(job);
      let reader: VcfReader = filterVcf(input, filters);
      if (names) {
        const { selectSamples } = await import("../../vcf/select_samples.ts");
        reader = selectSamples(reader, names, { invert, recount: !options.noUpdate });
      }
      if (options.count) {
        let count = 0;
        for await (const batch of reader.batches({ reuse: true })) count += batch.length;
        job.yieldTerminal();
        return await writeLines(job.output, [count], job.options);
      }
      const header = await reader.header();
      if (options.headerOnly) await reader.close();
      job.yieldTerminal();
      const writing = { ...job.options, format: options.to, omitHeader: options.noHeader };
      return options.headerOnly
        ? await writeVcf(job.output, [], { ...writing, header })
        : await writeVcf(job.output, reader, writing);
    });
  },
});
