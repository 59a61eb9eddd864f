/**
 * Completion scripts. Each follows the leading words to a place such as `/pair/check`, passing
 * over `help`, and then offers what the command there declares. None of them runs the program.
 *
 * @module
 */

import type { Option } from "./_declaration.ts";
import { valueName } from "./_help.ts";
import { choicesOf, flagsOf, longFlag, withBuiltIns } from "./_option_rules.ts";
import { flatten, type Tree } from "./_subcommands.ts";

/** Returns the lines of each shell's script. */
export const SCRIPTS = { bash, zsh, fish };

const placeOf = ({ path }: Tree): string => path.slice(1).map((word) => `/${word}`).join("");
const nameOf = ({ path }: Tree): string => path.at(-1)!;
const functionOf = (root: Tree): string => `_${nameOf(root).replace(/\W/g, "_")}`;
const optionsOf = ({ command }: Tree): [string, Option][] => Object.entries(withBuiltIns(command));
const oneLine = (text: string): string => text.replace(/\s+/g, " ");
const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const quoteFish = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
const escapeWord = (text: string): string => text.replace(/[^\w.,/@+\u0080-\uffff-]/g, "\\$&");

/** The `case` branches that bash and zsh share, for a `word` typed at the place `at`. */
function walkBranches(root: Tree): string[] {
  const places = flatten(root).slice(1).map((tree) => quote(placeOf(tree)));
  return [
    ...places.length > 0 ? [`      ${places.join("|")}) at="$at/$word" ;;`] : [],
    ...root.command.commands ? ["      /help) ;;"] : [],
    "      *) break ;;",
  ];
}

function bash(root: Tree): string[] {
  const offer = (words: readonly string[]): string => `words=(${words.map(quote).join(" ")})`;
  const branch = (tree: Tree): string[] => {
    const { arguments: args } = tree.command;
    const rest = args && !args.choices
      ? "return"
      : offer(args?.choices ?? tree.children.map(nameOf));
    const values = optionsOf(tree).filter(([, { type }]) => type !== "boolean").map(
      ([key, option]) => {
        const choices = choicesOf(option);
        const action = choices ? offer(choices) : option.type === "path" ? "return" : ":";
        return `        ${
          flagsOf(key, option).map((flag) => `${flag}\\ *`).join("|")
        }) ${action} ;;`;
      },
    );
    return [
      `    ${quote(placeOf(tree))})`,
      '      case "$prev $cur" in',
      ...values,
      `        *\\ -*) ${offer(optionsOf(tree).map(([key]) => longFlag(key)))} ;;`,
      `        *) ${rest} ;;`,
      "      esac ;;",
    ];
  };
  return [
    `${functionOf(root)}() {`,
    '  local cur="$2" prev="$3" at="" word words=()',
    "  COMPREPLY=()",
    '  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do',
    '    case "$at/$word" in',
    ...walkBranches(root),
    "    esac",
    "  done",
    '  # Bash splits --flag=value at the "=".',
    '  [[ $prev == = ]] && prev="${COMP_WORDS[COMP_CWORD-2]}"',
    "  # A return with no replies leaves bash to complete file names.",
    '  case "$at" in',
    ...flatten(root).flatMap(branch),
    "  esac",
    "  compopt +o default 2>/dev/null",
    '  for word in "${words[@]}"; do',
    '    [[ $word == "$cur"* ]] && printf -v word %q "$word" && COMPREPLY+=("$word")',
    "  done",
    "  return 0",
    "}",
    `complete -o default -F ${functionOf(root)} ${quote(nameOf(root))}`,
  ];
}

function zsh(root: Tree): string[] {
  const label = (text: string): string => oneLine(text).replace(/[\\:[\]]/g, "\\$&");
  const action = (choices: readonly string[] | undefined, files: boolean): string =>
    choices ? `(${choices.map(escapeWord).join(" ")})` : files ? "_files" : " ";
  const optionSpecs = ([key, option]: [string, Option]): string[] => {
    const flags = flagsOf(key, option);
    const repeat = "multiple" in option && option.multiple ? "*" : `(${flags.join(" ")})`;
    const text = `[${label(option.description)}]`;
    if (option.type === "boolean") return flags.map((flag) => repeat + flag + text);
    const value = `:${label(valueName(option))}:${
      action(choicesOf(option), option.type === "path")
    }`;
    return flags.map((flag) => repeat + flag + (flag.length > 2 ? "=" : "+") + text + value);
  };
  const branch = (tree: Tree): string[] => {
    const { arguments: args, commands } = tree.command;
    const specs = optionsOf(tree).flatMap(optionSpecs);
    if (args) {
      specs.push(`${args.max === 1 ? 1 : "*"}:${label(args.name)}:${action(args.choices, true)}`);
    }
    if (commands) specs.push("1:command:{_describe command subcommands}");
    const described = tree.children.map((child) =>
      quote(`${label(nameOf(child))}:${oneLine(child.command.summary).replaceAll("\\", "\\\\")}`)
    );
    return [
      `    ${quote(placeOf(tree))})`,
      ...commands ? [`      subcommands=(${described.join(" ")})`] : [],
      `      _arguments -s -S : ${specs.map((spec) => `\\\n        ${quote(spec)}`).join(" ")} ;;`,
    ];
  };
  const name = functionOf(root);
  return [
    `#compdef ${nameOf(root)}`,
    `${name}() {`,
    "  local at='' word",
    "  local -a subcommands",
    "  while (( CURRENT > 2 )); do",
    '    word="$words[2]"',
    '    case "$at/$word" in',
    ...walkBranches(root),
    "    esac",
    "    shift words",
    "    (( CURRENT-- ))",
    "  done",
    '  case "$at" in',
    ...flatten(root).flatMap(branch),
    "  esac",
    "}",
    "# The first branch is for a file found on fpath, the second for one that is sourced.",
    `if (( $+compstate )); then ${name} "$@"`,
    `else compdef ${name} ${quote(nameOf(root))}; fi`,
  ];
}

function fish(root: Tree): string[] {
  const test = `_${functionOf(root)}_at`;
  const complete = `complete -c ${quoteFish(nameOf(root))}`;
  const offer = (words: readonly string[]): string =>
    `-a ${quoteFish(words.map(escapeWord).join(" "))}`;
  const describe = (text: string): string => `-d ${quoteFish(oneLine(text))}`;
  const rules = (tree: Tree): string[] => {
    const { arguments: args } = tree.command;
    const rules = optionsOf(tree).map(([key, option]) => {
      const choices = choicesOf(option);
      const value = choices ? `-x ${offer(choices)}` : option.type === "path" ? "-r -F" : "-x";
      return [
        ...option.short ? [`-s ${option.short}`] : [],
        `-l ${longFlag(key).slice(2)}`,
        ...option.type === "boolean" ? [] : [value],
        describe(option.description),
      ].join(" ");
    });
    for (const child of tree.children) {
      rules.push(`${offer([nameOf(child)])} ${describe(child.command.summary)}`);
    }
    if (args) rules.push(args.choices ? offer(args.choices) : "-F");
    const condition = quoteFish(`${test} ${escapeWord(placeOf(tree))}`.trimEnd());
    return rules.map((rule) => `${complete} -n ${condition} ${rule}`);
  };
  const places = flatten(root).slice(1).map((tree) => quoteFish(placeOf(tree)));
  return [
    `function ${test}`,
    "  set -l at ''",
    "  for word in (commandline -opc)[2..]",
    `    if contains -- "$at/$word" ${places.join(" ")}`,
    '      set at "$at/$word"',
    '    else if test "$at/$word" != /help',
    "      break",
    "    end",
    "  end",
    '  test "$at" = "$argv"',
    "end",
    `${complete} -f`,
    ...flatten(root).flatMap(rules),
  ];
}
