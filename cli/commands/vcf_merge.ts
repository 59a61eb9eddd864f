import { type InfoRule, MERGE_MODES, mergeVcf } from "../../vcf/merge.ts";
import { FILES } from "../_options.ts";
import { FILE_LIST, writeJoined } from "../_vcf_inputs.ts";
import { VCF_WRITING } from "../_vcf_options.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "merge",
  summary: "Merge sorted variants of different samples",
  description: "Alleles and genotypes are renumbered. The inputs need no index.",
  arguments: FILES,
  options: {
    merge: {
      type: "string",
      short: "m",
      choices: MERGE_MODES,
      default: "both",
      description: "Which records with different ALTs become one",
    },
    infoRules: {
      type: "string",
      short: "i",
      value: "KEY:RULE,...",
      description:
        "Combine keys by sum, avg, min, max or join; - for none (default: DP:sum,DP4:sum)",
    },
    missingToRef: {
      type: "boolean",
      short: "0",
      description: "Give REF to the samples of an input that lacks a site",
    },
    forceSamples: { type: "boolean", description: "Allow a sample's name again, as 2:NAME" },
    fileList: { ...FILE_LIST, short: "l" },
    ...VCF_WRITING,
  },
  examples: [{
    command:
      "seqs vcf merge --force-samples examples/variants.vcf.gz examples/variants.vcf.gz -o six.vcf.gz",
  }],
  async run({ options, args }) {
    const rules = options.infoRules === "-" ? [] : options.infoRules?.split(",");
    const infoRules = rules &&
      Object.fromEntries(rules.map((rule) => rule.split(/:(.*)/) as [string, InfoRule]));
    await writeJoined(options, args, (readers, all) => mergeVcf(readers, { ...all, infoRules }));
  },
});
