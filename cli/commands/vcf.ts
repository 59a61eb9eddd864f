import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "vcf",
  summary: "Work with variants",
  commands: {
    view: async () => (await import("./vcf_view.ts")).command,
    stats: async () => (await import("./vcf_stats.ts")).command,
    list: async () => (await import("./vcf_list.ts")).command,
    merge: async () => (await import("./vcf_merge.ts")).command,
    concat: async () => (await import("./vcf_concat.ts")).command,
    annotate: async () => (await import("./vcf_annotate.ts")).command,
  },
});
