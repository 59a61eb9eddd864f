import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {
  stats: async () => (await import("./commands/vcf_stats.ts")).command,
  list: async () => (await import("./commands/vcf_list.ts")).command,
  merge: async () => (await import("./commands/vcf_merge.ts")).command,
  concat: async () => (await import("./commands/vcf_concat.ts")).command,
  annotate: async () => (await import("./commands/vcf_annotate.ts")).command,
};
