import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {
  edit: () => import("./commands/edit.ts").then((module) => module.command),
  mask: () => import("./commands/mask.ts").then((module) => module.command),
  split: () => import("./commands/split.ts").then((module) => module.command),
};
