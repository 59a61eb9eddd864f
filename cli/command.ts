/**
 * Declare a command once, and get typed parsing, `--help`, "did you mean" and shell completions
 * from the declaration.
 *
 * ```ts
 * import { defineCommand, runCommand } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const greet = defineCommand({
 *   name: "greet",
 *   summary: "Greet people",
 *   arguments: { name: "NAME", min: 1 },
 *   options: { times: { type: "integer", short: "n", default: 1, description: "How often" } },
 *   run({ options, args }) {
 *     for (let i = 0; i < options.times; i++) console.log(`Hello, ${args.join(" and ")}`);
 *   },
 * });
 * assert.equal(await runCommand(greet, { args: ["-n2", "Rosalind"] }), 0);
 * ```
 *
 * @module
 */

import { hostProcess } from "../internal/host.ts";
import type { Command, Invocation, OptionSet } from "./_declaration.ts";
import { checkDeclaration, withBuiltIns } from "./_option_rules.ts";
import { toInvocation, tokenize } from "./_parse_args.ts";
import { isClosedPipe, messageOf, print, report } from "./_command_report.ts";
import { loadChild, loadTree, type Located } from "./_subcommands.ts";
import { UsageError } from "./_usage_error.ts";

export type { Command, Invocation, Option, OptionSet, OptionValues } from "./_declaration.ts";
export { UsageError };

/**
 * Checks a declaration and returns it, with the types of its options inferred for `run` and
 * {@linkcode parseCommand}. Throws a `TypeError` if it contradicts itself.
 *
 * @example Usage
 * ```ts
 * import { defineCommand } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const head = defineCommand({
 *   name: "head",
 *   summary: "Print the first records",
 *   options: { count: { type: "integer", short: "n", default: 10, description: "How many" } },
 * });
 * assert.equal(head.options?.count.default, 10);
 * ```
 */
export function defineCommand<const Options extends OptionSet = Record<never, never>>(
  declaration: Command<Options>,
): NoInfer<Command<Options>> {
  checkDeclaration(declaration);
  return declaration;
}

/**
 * Parses a command line, or throws a {@linkcode UsageError}. It prints nothing, so it knows only
 * the declared options: `--help`, `--version` and subcommands belong to {@linkcode runCommand}.
 *
 * @example Usage
 * ```ts
 * import { defineCommand, parseCommand } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const head = defineCommand({
 *   name: "head",
 *   summary: "Print the first records",
 *   options: { count: { type: "integer", short: "n", default: 10, description: "How many" } },
 * });
 * assert.equal(parseCommand(head, ["-n", "1e3"]).options.count, 1000);
 * assert.equal(parseCommand(head, []).given.has("count"), false);
 * ```
 */
export function parseCommand<Options extends OptionSet>(
  command: Command<Options>,
  args: readonly string[],
): Invocation<Options> {
  return toInvocation(command, tokenize(command.options ?? {}, args)) as Invocation<Options>;
}

/**
 * Options for {@linkcode runCommand}.
 *
 * @example Usage
 * ```ts
 * import { runCommand, type RunCommandOptions } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const options: RunCommandOptions = { args: [], formatError: (error) => `Sorry: ${error}` };
 * assert.equal(await runCommand({ name: "true", summary: "Succeed", run() {} }, options), 0);
 * ```
 */
export interface RunCommandOptions {
  /** The command line, without the program's name. By default, that of the process. */
  args?: readonly string[];
  /** Words any error other than a {@linkcode UsageError}. By default, its message is used. */
  formatError?(error: unknown): string;
}

/**
 * Runs a command line and returns the exit code: what `run` returned or 0, 2 for wrong usage, and 1
 * for any other error. Errors go to standard error with no stack trace, except a closed pipe, which
 * is a quiet 0. Never throws and never exits.
 *
 * @example Usage
 * ```ts
 * import { defineCommand, runCommand } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const check = defineCommand({ name: "check", summary: "Find faults", run: () => 3 });
 * const tool = defineCommand({ name: "tool", summary: "Work on reads", commands: { check } });
 * assert.equal(await runCommand(tool, { args: ["check"] }), 3);
 * ```
 */
export async function runCommand(
  command: Command,
  options: RunCommandOptions = {},
): Promise<number> {
  let at: Located = { command, path: [command.name] };
  try {
    const words = [...options.args ?? hostProcess().args];
    let wantsHelp = false;
    while (at.command.commands && words.length > 0 && !/^-./.test(words[0]!)) {
      const name = words.shift()!;
      if (name === "help" && !Object.hasOwn(at.command.commands, name)) wantsHelp = true;
      else at = await loadChild(at, name, command);
    }
    return await dispatch(at, wantsHelp ? ["--help"] : words);
  } catch (error) {
    if (isClosedPipe(error)) return 0;
    if (error instanceof UsageError) {
      report(`${command.name}: ${error.message}\nRun "${at.path.join(" ")} --help" for usage.`);
      return 2;
    }
    report(`${command.name}: ${messageOf(error, options.formatError)}`);
    return 1;
  }
}

async function dispatch(at: Located, words: string[]): Promise<number> {
  const { command, path } = at;
  const tokens = tokenize(withBuiltIns(command), words);
  if (tokens.texts.has("help")) {
    print("stdout", await help(at));
    return 0;
  }
  if (tokens.texts.has("version") && !command.options?.version) {
    print("stdout", `${path.join(" ")} ${command.version}\n`);
    return 0;
  }
  const invocation = toInvocation(command, tokens);
  if (command.commands) {
    report((await help(at)).trimEnd());
    return 2;
  }
  if (!command.run) throw new TypeError(`Cannot run "${path.join(" ")}": it has no run function`);
  const code = await command.run(invocation);
  return typeof code === "number" ? code : 0;
}

async function help(at: Located): Promise<string> {
  return (await import("./_help.ts")).helpText(at);
}

/**
 * Returns the text that `--help` prints, for scripts that use {@linkcode parseCommand}.
 *
 * @example Usage
 * ```ts
 * import { commandHelp } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * assert.match(await commandHelp({ name: "count", summary: "Count reads" }), /Usage: count/);
 * ```
 */
export function commandHelp(command: Command): Promise<string> {
  return help({ command, path: [command.name] });
}

/**
 * Returns a script that makes a shell complete subcommands, flags, choices and file names.
 *
 * @example Usage
 * ```ts
 * import { completionScript } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const script = await completionScript({ name: "count", summary: "Count reads" }, "zsh");
 * assert.ok(script.startsWith("#compdef count\n"));
 * ```
 */
export async function completionScript(
  command: Command,
  shell: "bash" | "zsh" | "fish",
): Promise<string> {
  const { SCRIPTS } = await import("./_completions.ts");
  if (!Object.hasOwn(SCRIPTS, shell)) {
    throw new TypeError(`Cannot write completions for "${shell}": expected bash, zsh or fish`);
  }
  return `${SCRIPTS[shell](await loadTree({ command, path: [command.name] })).join("\n")}\n`;
}
