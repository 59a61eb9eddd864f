import type { Option } from "./_declaration.ts";
import { choicesOf, describeRange, flagsOf, longFlag, withBuiltIns } from "./_option_rules.ts";
import { loadTree, type Located } from "./_subcommands.ts";

const WIDTH = 80;
/** A longer term gets a line to itself, so that it does not squeeze every description. */
const TERM_WIDTH = 28;

/** Returns what `--help` prints. */
export async function helpText(located: Located): Promise<string> {
  const { command, path, children } = await loadTree(located);
  const { summary, description, arguments: args, examples = [] } = command;
  const paragraph = (line: string): string[] => /^\s/.test(line) ? [line] : wrap(line, WIDTH);
  const blocks = [
    wrap(summary, WIDTH),
    [`Usage: ${usageLine(located)}`],
    description?.split("\n").flatMap(paragraph) ?? [],
    table("Commands", children.map(({ path, command }) => [path.at(-1)!, command.summary])),
    table("Arguments", args ? [[args.name, describeArguments(located)]] : []),
    table(
      "Options",
      Object.entries(withBuiltIns(command)).map(([key, option]) => [
        (option.short ? "" : "    ") + optionTerm(key, option),
        describeOption(option),
      ]),
    ),
    ...examples.map(({ command, description }, i) => [
      ...i === 0 ? ["Examples:"] : [],
      ...description ? wrap(description, WIDTH - 4).map((line) => `  # ${line}`) : [],
      ...command.split("\n").map((line) => `  ${line}`),
    ]),
    command.commands ? [`Run "${path.join(" ")} COMMAND --help" for more on a command.`] : [],
  ];
  return blocks.filter((lines) => lines.length > 0).map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

/** Returns the shape of a command line: `seqs convert [OPTIONS] --to TO [FILE...]`. */
export function usageLine({ command, path }: Located): string {
  if (command.commands) return `${path.join(" ")} COMMAND`;
  const words = [...path, "[OPTIONS]"];
  for (const [key, option] of Object.entries(command.options ?? {})) {
    if ("required" in option && option.required) words.push(longFlag(key), valueName(option));
  }
  if (command.arguments) {
    const { name, min = 0, max = Infinity } = command.arguments;
    const shape = name.includes(" ") || max <= 1 ? name : `${name}...`;
    words.push(min > 0 || name.includes(" ") ? shape : `[${shape}]`);
  }
  return words.join(" ");
}

/** Returns an option as it is typed: `-m, --min-length N`. */
export function optionTerm(key: string, option: Option): string {
  return `${flagsOf(key, option).join(", ")} ${valueName(option)}`.trimEnd();
}

/** Returns what an option's value is called, or "" if it takes none. */
export function valueName(option: Option): string {
  if (option.type === "boolean") return "";
  const text = choicesOf(option) ? "NAME" : "TEXT";
  return option.value ?? { integer: "N", number: "X", path: "FILE", string: text }[option.type];
}

/** Returns an option's description, followed by its limits and its default. */
export function describeOption(option: Option): string {
  if (option.type === "boolean") return option.description;
  const { min, max } = option as { min?: number; max?: number };
  const fallback = [option.default ?? []].flat().join(", ");
  return annotate(option.description, [
    describeChoices(choicesOf(option)),
    describeRange(min, max),
    option.required ? "required" : "",
    option.multiple ? "may be repeated" : "",
    fallback && `default: ${fallback}`,
  ]);
}

/** Returns the description of a command's arguments, followed by their choices. */
export function describeArguments({ command }: Located): string {
  const { description = "", choices } = command.arguments ?? {};
  return annotate(description, [describeChoices(choices)]);
}

function describeChoices(choices?: readonly string[]): string {
  return choices ? `one of ${choices.join(", ")}` : "";
}

function annotate(text: string, notes: string[]): string {
  const joined = notes.filter(Boolean).join("; ");
  return joined ? `${text} (${joined})`.trimStart() : text;
}

function table(title: string, rows: [term: string, text: string][]): string[] {
  if (rows.length === 0) return [];
  const width = Math.max(0, ...rows.map(([term]) => term.length).filter((n) => n <= TERM_WIDTH));
  const lines = [`${title}:`];
  for (const [term, text] of rows) {
    const fits = term.length <= width;
    if (!fits) lines.push(`  ${term}`);
    for (const [i, line] of wrap(text, WIDTH - width - 4).entries()) {
      lines.push(`  ${(fits && i === 0 ? term : "").padEnd(width)}  ${line}`.trimEnd());
    }
  }
  return lines;
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last]!.length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
