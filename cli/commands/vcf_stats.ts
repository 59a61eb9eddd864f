import { writeLines } from "../../io/lines.ts";
import { filterVcf } from "../../vcf/filter.ts";
import { readVcf } from "../../vcf/read.ts";
import { summarizeVcf, type VcfSummary } from "../../vcf/summary.ts";
import { Job } from "../_job.ts";
import { withNamedForm } from "../_named_form.ts";
import { aligned, type Row, tabSeparated } from "../../table/text.ts";
import { VCF_FILES, VCF_FILTERS, VCF_READING, vcfFilters } from "../_vcf_options.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

type Figures = Record<string, string | number>;

const TABLES: Record<string, (summary: VcfSummary) => Figures[]> = {
  sites: ({ records, multiallelic, sites, singletons, transitions, transversions, tiTv }) => [
    { records, multiallelic, ...sites, singletons, transitions, transversions, tiTv },
  ],
  samples: ({ samples }) => samples.map(({ name, ...counts }) => ({ sample: name, ...counts })),
  frequencies: ({ alleleFrequencies }) =>
    alleleFrequencies.map((alleles, percent) => ({ percent, alleles })),
  substitutions: ({ substitutions }) =>
    Object.entries(substitutions).map(([change, alleles]) => ({ change, alleles })),
};

export const command: Command = defineCommand({
  name: "stats",
  summary: "Sum up variants: kinds, Ti/Tv, allele frequencies and genotypes",
  description: "A site counts once for each kind of ALT that it has.",
  arguments: VCF_FILES,
  options: {
    table: {
      type: "string",
      choices: Object.keys(TABLES),
      default: "sites",
      description: "The table to write",
    },
    tsv: { type: "boolean", description: "Write tab-separated values" },
    json: { type: "boolean", description: "Write an array with every figure of each file" },
    ...VCF_FILTERS,
    ...VCF_READING,
  },
  examples: [
    { command: "seqs vcf stats examples/variants.vcf.gz" },
    { command: "seqs vcf stats -f PASS --table samples examples/variants.vcf.gz" },
  ],
  async run({ options, args }) {
    options = withNamedForm(options, ["json", "tsv"]);
    if (options.tsv && options.json) throw new UsageError("Give --tsv or --json, not both");
    const filters = vcfFilters(options);
    const job = new Job(options, { inputs: args });
    async function* lines(): AsyncGenerator<string> {
      const all: ({ file: string } & VcfSummary)[] = [];
      await job.run(async () => {
        for (const file of job.inputs) {
          all.push({ file, ...await summarizeVcf(filterVcf(readVcf(...job.open(file)), filters)) });
        }
      });
      if (options.json) return yield JSON.stringify(all);
      const table = all.flatMap((summary) =>
        TABLES[options.table]!(summary).map((row) => ({ file: summary.file, ...row }))
      );
      const keys = Object.keys(table[0] ?? { file: "", sample: "" });
      const rows = table.map((row: Figures): Row =>
        Object.entries(row).map(([key, value]) =>
          typeof value === "string" ? value : { figure: value.toFixed(key === "tiTv" ? 2 : 0) }
        )
      );
      if (options.tsv) yield* tabSeparated(keys, rows);
      else if (options.table !== "sites") yield* aligned(keys, rows);
      else {
        const turned = keys.map((
          key,
          i,
        ) => [key.replace("tiTv", "Ti/Tv"), ...rows.map((row) => row[i]!)]);
        yield* aligned(["file", ...job.inputs], turned.slice(1));
      }
    }
    await writeLines(job.output, lines(), job.options);
  },
});
