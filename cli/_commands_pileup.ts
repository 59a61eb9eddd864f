import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {
  flagstat: async () => (await import("./commands/sam_flagstat.ts")).command,
  stats: async () => (await import("./commands/sam_stats.ts")).command,
  depth: async () => (await import("./commands/sam_depth.ts")).command,
  coverage: async () => (await import("./commands/sam_coverage.ts")).command,
  pileup: async () => (await import("./commands/sam_pileup.ts")).command,
};
