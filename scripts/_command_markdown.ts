import type { Command } from "../cli/_declaration.ts";
import { describeArguments, describeOption, optionTerm, usageLine } from "../cli/_help.ts";
import { withBuiltIns } from "../cli/_option_rules.ts";
import { flatten, loadTree, type Tree } from "../cli/_subcommands.ts";

/** Returns the reference for a command and everything under it. */
export async function commandMarkdown(command: Command): Promise<string> {
  const tree = await loadTree({ command, path: [command.name] });
  return `${flatten(tree).flatMap(section).filter(Boolean).join("\n\n")}\n`;
}

function section(tree: Tree): string[] {
  const { command, path, children } = tree;
  const { summary, description = "", arguments: args, examples = [] } = command;
  // Every command has --help, so only the first section lists it.
  const options = path.length === 1 ? withBuiltIns(command) : command.options ?? {};
  const scripts = examples.map(({ command, description }) =>
    description ? `${description.replace(/^/gm, "# ")}\n${command}` : command
  );
  return [
    `${"#".repeat(Math.min(path.length, 6))} ${path.join(" ")}`,
    prose(summary),
    fence("text", usageLine(tree)),
    ...paragraphs(description),
    table("Command", children.map((child) => [link(child), child.command.summary])),
    table("Argument", args ? [[`\`${args.name}\``, describeArguments(tree)]] : []),
    table(
      "Option",
      Object.entries(options).map(([key, option]) => [
        `\`${optionTerm(key, option)}\``,
        describeOption(option),
      ]),
    ),
    fence("sh", scripts.join("\n\n")),
  ];
}

/** Splits a description. Indented lines are laid out by their author, so they are fenced. */
function paragraphs(text: string): string[] {
  const runs = text.match(/(^[ \t].*\n?)+|(^\S.*\n?)+/gm) ?? [];
  return runs.map((run) => /^\s/.test(run) ? fence("text", run.trimEnd()) : prose(run.trimEnd()));
}

function link({ path }: Tree): string {
  return `[\`${path.at(-1)}\`](#${path.join("-").toLowerCase().replace(/[^\w-]/g, "")})`;
}

function fence(language: string, text: string): string {
  return text && `\`\`\`${language}\n${text}\n\`\`\``;
}

/** Escapes what Markdown would swallow, such as `<name>` and `*.fq`, outside code spans. */
function prose(text: string): string {
  return text.replace(/`[^`]*`|[\\<*]/g, (match) => match.length > 1 ? match : `\\${match}`);
}

function table(heading: string, rows: [term: string, text: string][]): string {
  if (rows.length === 0) return "";
  const cell = (text: string): string => text.replaceAll("|", "\\|").replace(/\s*\n\s*/g, " ");
  const lines = rows.map(([term, text]) => `| ${cell(term)} | ${cell(prose(text))} |`);
  return [`| ${heading} | Description |`, "| --- | --- |", ...lines].join("\n");
}
