import { commands as vcftools } from "../_commands_vcftools.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "vcf",
  summary: "Work with variants",
  commands: {
    view: async () => (await import("./vcf_view.ts")).command,
    ...vcftools,
  },
});
