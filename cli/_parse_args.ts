import type { Command, Invocation, OptionSet } from "./_declaration.ts";
import {
  choicesOf,
  describeRange,
  expectation,
  flagsOf,
  longFlag,
  type ValuedOption,
} from "./_option_rules.ts";
import { didYouMean, UsageError } from "./_usage_error.ts";

/** A command line sorted into options and arguments, none of it yet checked or converted. */
export interface Tokens {
  /** The text of each value, by option key. A boolean has an empty one for each use. */
  texts: Map<string, string[]>;
  args: string[];
  /** The first mistake. It is kept, not thrown, so that a later `--help` still works. */
  mistake?: string;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** An option that takes several choices takes them with commas between, too. */
function valuesIn(option: ValuedOption, word: string): string[] {
  return option.multiple && choicesOf(option)?.includes(word) === false ? word.split(",") : [word];
}

function isChoice(option: ValuedOption, word: string): boolean {
  return valuesIn(option, word).every((value) => choicesOf(option)?.includes(value));
}

/** Sorts the words of a command line. Never throws. */
export function tokenize(options: OptionSet, words: readonly string[]): Tokens {
  const keys = new Map<string, string>();
  for (const [key, option] of Object.entries(options)) {
    for (const flag of flagsOf(key, option)) keys.set(flag, key);
  }
  const tokens: Tokens = { texts: new Map(), args: [] };
  let at = 0;

  function isValue(option: ValuedOption, word: string): boolean {
    // A command may have a flag -1 and also an option whose value can be -1.
    if (isNumeric(option) ? DECIMAL.test(word) : isChoice(option, word)) return true;
    return word !== "--" &&
      !keys.has(word.startsWith("--") ? splitLong(word)[0] : word.slice(0, 2));
  }

  function take(flag: string, word: string, attached?: string): void {
    const key = keys.get(flag);
    if (key === undefined) {
      const names = Object.keys(options).map((key) => longFlag(key).slice(2));
      const hint = didYouMean(splitLong(word)[0].replace(/^-+/, ""), names, "--");
      tokens.mistake ??= `Unknown option ${JSON.stringify(flag)}${hint}`;
      return;
    }
    const option = options[key]!;
    const texts = tokens.texts.get(key) ?? [];
    tokens.texts.set(key, texts);
    if (option.type === "boolean") {
      if (attached !== undefined) tokens.mistake ??= `Option ${flag} takes no value`;
      texts.push("");
    } else if (attached !== undefined) texts.push(...valuesIn(option, attached));
    else if (at < words.length && isValue(option, words[at]!)) {
      texts.push(...valuesIn(option, words[at++]!));
    } else tokens.mistake ??= `Missing value for ${flag}`;
  }

  function takeShorts(word: string): void {
    const letters = [...word.slice(1)];
    for (const [i, letter] of letters.entries()) {
      const key = keys.get(`-${letter}`);
      const rest = letters.slice(i + 1).join("");
      if (key === undefined || options[key]!.type !== "boolean" || rest.startsWith("=")) {
        // Whoever types -o=out.fq does not want a file called "=out.fq".
        return take(`-${letter}`, word, rest === "" ? undefined : rest.replace(/^=/, ""));
      }
      take(`-${letter}`, word);
    }
  }

  while (at < words.length) {
    const word = words[at++]!;
    if (word === "--") break;
    if (word.startsWith("--")) {
      const [flag, attached] = splitLong(word);
      take(flag, word, attached);
    } else if (word.startsWith("-") && word !== "-") takeShorts(word);
    else tokens.args.push(word);
  }
  tokens.args = tokens.args.concat(words.slice(at));
  return tokens;
}

/** Checks tokens against a declaration and converts their values. Throws a `UsageError`. */
export function toInvocation(command: Command, { texts, args, mistake }: Tokens): Invocation {
  if (mistake !== undefined) throw new UsageError(mistake);
  const options: Record<string, unknown> = {};
  const missing: string[] = [];
  for (const [key, option] of Object.entries(command.options ?? {})) {
    if (option.type === "boolean") {
      options[key] = option.counted ? texts.get(key)?.length ?? 0 : texts.has(key);
      continue;
    }
    const flag = longFlag(key);
    const values = texts.get(key)?.map((text) => toValue(flag, option, text)) ??
      [option.default ?? []].flat();
    if (values.length > 1 && !option.multiple) {
      throw new UsageError(`Option ${flag} is given ${values.length} times, expected once`);
    }
    if (values.length === 0 && option.required) missing.push(flag);
    options[key] = option.multiple ? values : values[0];
  }
  if (![...texts.keys()].some((key) => command.options?.[key]?.standalone)) {
    if (missing.length > 0) {
      const noun = missing.length > 1 ? "options" : "option";
      throw new UsageError(`Missing required ${noun} ${missing.join(", ")}`);
    }
    checkCount(command, args);
  }
  if (command.arguments?.choices) {
    const { name, choices } = command.arguments;
    for (const arg of args) toValue(name, { type: "string", choices, description: "" }, arg);
  }
  return { options, args, given: new Set(texts.keys()) };
}

function checkCount(command: Command, args: string[]): void {
  const { name, min = 0, max = Infinity } = command.arguments ?? { name: "", max: 0 };
  if (args.length < min) {
    const expected = describeRange(min, max);
    throw new UsageError(`Too few arguments for ${name}: ${args.length}, expected ${expected}`);
  }
  if (args.length > max) {
    const expected = max === 0 ? "none" : `at most ${max}`;
    throw new UsageError(`Unexpected argument ${JSON.stringify(args[max])}: expected ${expected}`);
  }
}

function toValue(name: string, option: ValuedOption, text: string): string | number {
  // Adding 0 turns -0 into 0.
  const value = !isNumeric(option) ? text : DECIMAL.test(text) ? Number(text) + 0 : NaN;
  const expected = expectation(option, value);
  if (expected === undefined) return value;
  const hint = didYouMean(text, choicesOf(option) ?? []);
  throw new UsageError(
    `Cannot use ${JSON.stringify(text)} for ${name}: expected ${expected}${hint}`,
  );
}

function isNumeric({ type }: ValuedOption): boolean {
  return type === "integer" || type === "number";
}

function splitLong(word: string): [flag: string, value?: string] {
  const equals = word.indexOf("=");
  return equals < 0 ? [word] : [word.slice(0, equals), word.slice(equals + 1)];
}
