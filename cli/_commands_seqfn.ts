import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {
  translate: () => import("./commands/translate.ts").then((module) => module.command),
};
