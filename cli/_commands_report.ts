import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {
  qc: () => import("./commands/qc.ts").then((module) => module.command),
};
