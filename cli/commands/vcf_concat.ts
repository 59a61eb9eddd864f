import { concatVcf } from "../../vcf/concat.ts";
import { FILES } from "../_options.ts";
import { FILE_LIST, writeJoined } from "../_vcf_inputs.ts";
import { VCF_WRITING } from "../_vcf_options.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "concat",
  summary: "Join variants of the same samples",
  arguments: FILES,
  options: {
    allowOverlaps: {
      type: "boolean",
      short: "a",
      description: "Interleave sorted inputs by position",
    },
    removeDuplicates: {
      type: "boolean",
      short: "D",
      description: "The same, and drop records whose position and alleles an earlier input has",
    },
    fileList: { ...FILE_LIST, short: "f" },
    ...VCF_WRITING,
  },
  examples: [{
    command: "seqs vcf concat -D examples/variants.vcf.gz examples/variants.vcf.gz -o once.vcf.gz",
  }],
  run: ({ options, args }) => writeJoined(options, args, concatVcf),
});
