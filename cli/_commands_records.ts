import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {
  clip: async () => (await import("./commands/sam_clip.ts")).command,
  fixmate: async () => (await import("./commands/sam_fixmate.ts")).command,
};
