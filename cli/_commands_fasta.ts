import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {
  dict: () => import("./commands/dict.ts").then((module) => module.command),
};
