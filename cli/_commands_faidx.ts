import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {
  index: async () => (await import("./commands/index.ts")).command,
  fetch: async () => (await import("./commands/fetch.ts")).command,
};
