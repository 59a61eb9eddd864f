import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {
  sort: async () => (await import("./commands/sam_sort.ts")).command,
  merge: async () => (await import("./commands/sam_merge.ts")).command,
  fastq: async () => (await import("./commands/sam_fastq.ts")).command,
};
