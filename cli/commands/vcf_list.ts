import { columnFormat } from "../../table/column_format.ts";
import { filterVcf } from "../../vcf/filter.ts";
import { selectSamples } from "../../vcf/select_samples.ts";
import { writeVcfColumns } from "../../vcf/write_columns.ts";
import { Job } from "../_job.ts";
import { readVariants } from "../_vcf_inputs.ts";
import { LEVEL } from "../_options.ts";
import { VCF_FILES, VCF_FILTERS, VCF_READING, vcfFilters } from "../_vcf_options.ts";
import { asUsage } from "../_wording.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "list",
  summary: "Print chosen columns for each variant",
  description: `The columns are:

  Site    CHROM POS POS0 END ID REF ALT QUAL FILTER KIND INFO INFO/KEY
  Sample  SAMPLE TGT FORMAT/KEY

A bare KEY is looked for in INFO first. With SAMPLE each sample has its own row, and else its own columns.`,
  arguments: VCF_FILES,
  options: {
    columns: {
      type: "string",
      short: "c",
      value: "NAMES",
      multiple: true,
      description: "The columns, with commas between them (default: CHROM to FILTER)",
    },
    samples: {
      type: "string",
      short: "s",
      value: "LIST",
      description: "List these samples. With ^ in front, list the others",
    },
    to: {
      type: "string",
      choices: ["tsv", "csv", "jsonl"],
      description: "The format to write (default: by the output's name, or TSV)",
    },
    noHeader: { type: "boolean", description: "Leave out the row of column names" },
    ...VCF_FILTERS,
    ...VCF_READING,
    ...LEVEL,
  },
  examples: [
    { command: "seqs vcf list -c CHROM,POS,KIND,INFO/DP,GT examples/variants.vcf.gz" },
    {
      command: "seqs vcf list -c POS,SAMPLE,TGT examples/variants.vcf.gz",
      description: "A row for each sample",
    },
  ],
  async run({ options, args }) {
    const filters = vcfFilters(options);
    const job = new Job(options, { inputs: args });
    const format = asUsage(() => columnFormat(options.to, job.output));
    const columns = options.columns.length > 0
      ? options.columns.join().trim().split(/\s*,\s*/)
      : undefined;
    await job.run(async () => {
      let reader = filterVcf(await readVariants(job), filters);
      if (options.samples !== undefined) {
        const names = options.samples.replace(/^\^/, "").split(",");
        reader = selectSamples(reader, names, {
          invert: options.samples[0] === "^",
          recount: false,
        });
      }
      job.yieldTerminal();
      await writeVcfColumns(job.output, reader, {
        ...job.options,
        columns,
        format,
        omitHeader: options.noHeader,
      });
    });
  },
});
