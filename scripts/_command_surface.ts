// Lists the commands of `seqs` and their flags, one promise a line.

import { choicesOf, longFlag } from "../cli/_option_rules.ts";
import { seqs } from "../cli/_seqs.ts";
import { flatten, loadTree } from "../cli/_subcommands.ts";
import type { Option } from "../cli/command.ts";

export async function commandSurface(): Promise<string[]> {
  const tree = await loadTree({ command: seqs, path: ["seqs"] });
  return flatten(tree).flatMap(({ command, path }) => {
    const { min = 0, max = "any" } = command.arguments ?? { max: 0 };
    const flags = Object.entries(command.options ?? {}).flatMap(([key, option]) =>
      describe(longFlag(key), option)
    );
    const own = command.commands ? "has commands" : `takes ${min} to ${max} arguments`;
    return [own, ...flags].map((line) => `${path.join(" ")} ${line}`);
  });
}

function describe(flag: string, option: Option): string[] {
  const lines = [`${flag}: ${option.type}`];
  if (option.short) lines.push(`${flag} is also -${option.short}`);
  if (option.type === "boolean") return lines;
  if (option.required) lines[0] += ", required";
  if (option.multiple) lines.push(`${flag} may be repeated`);
  if (option.default !== undefined) lines.push(`${flag} defaults to ${option.default}`);
  return [...lines, ...(choicesOf(option) ?? []).map((choice) => `${flag} may be ${choice}`)];
}
