import type { Command } from "./command.ts";

export const commands: Record<string, () => Promise<Command>> = {};
