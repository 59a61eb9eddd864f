import type { Command } from "./_declaration.ts";
import { didYouMean, UsageError } from "./_usage_error.ts";

/** A command with the words that reach it, the program's name first. */
export interface Located {
  command: Command;
  path: string[];
}

/** A command whose subcommands are loaded, at every depth. */
export interface Tree extends Located {
  children: Tree[];
}

/**
 * Loads one subcommand, and no other. If there is none of that name, it throws a `UsageError`, which
 * points to the command of `program` that has the name, or else to a near one.
 */
export async function loadChild(
  { command, path }: Located,
  name: string,
  program?: Command,
): Promise<Located> {
  const commands = command.commands ?? {};
  if (!Object.hasOwn(commands, name)) {
    const hint = Object.hasOwn(program?.commands ?? {}, name)
      ? didYouMean(name, [name], `${path[0]} `)
      : didYouMean(name, Object.keys(commands));
    throw new UsageError(`Unknown command ${JSON.stringify(name)}${hint}`);
  }
  const entry = commands[name]!;
  return { command: typeof entry === "function" ? await entry() : entry, path: [...path, name] };
}

/** Loads everything under a command. */
export async function loadTree(parent: Located): Promise<Tree> {
  const names = Object.keys(parent.command.commands ?? {});
  const children = names.map(async (name) => loadTree(await loadChild(parent, name)));
  return { ...parent, children: await Promise.all(children) };
}

/** Lists a tree, each group before its commands. */
export function flatten(tree: Tree): Tree[] {
  return [tree, ...tree.children.flatMap(flatten)];
}
