import type { Command, Option, OptionSet } from "./_declaration.ts";

/** An option that takes a value. */
export type ValuedOption = Exclude<Option, { type: "boolean" }>;

/** Returns the flag for a key: `--min-length` for `minLength`. */
export function longFlag(key: string): string {
  return `--${key.replace(/([a-z\d])([A-Z])/g, "$1-$2").toLowerCase()}`;
}

/** Returns the flags of an option, the short one first. */
export function flagsOf(key: string, { short }: Option): string[] {
  return short === undefined ? [longFlag(key)] : [`-${short}`, longFlag(key)];
}

/** Returns the words that an option is limited to, if it is. */
export function choicesOf(option: Option): readonly string[] | undefined {
  return "choices" in option ? option.choices : undefined;
}

/** Returns a command's options with `help` and `version`, which yield their short names. */
export function withBuiltIns(command: Command): OptionSet {
  const options = { ...command.options };
  const add = (key: string, short: string, description: string): void => {
    const taken = Object.values(options).some((option) => option.short === short);
    options[key] ??= { type: "boolean", short: taken ? undefined : short, description };
  };
  add("help", "h", "Show this help");
  if (command.version !== undefined) add("version", "V", "Show the version");
  return options;
}

/** Words a range, as in "from 0 to 100". Empty if it has no bounds. */
export function describeRange(min = -Infinity, max = Infinity): string {
  if (min === -Infinity) return max === Infinity ? "" : `at most ${max}`;
  if (max === Infinity) return `at least ${min}`;
  return min === max ? `${min}` : `from ${min} to ${max}`;
}

/** Returns what was expected instead of a value, or `undefined` if the option allows it. */
export function expectation(option: ValuedOption, value: unknown): string | undefined {
  switch (option.type) {
    case "integer":
    case "number": {
      const { type, min = -Infinity, max = Infinity } = option;
      if (type === "integer" && !Number.isInteger(value)) return "an integer";
      if (typeof value !== "number" || !Number.isFinite(value)) return "a number";
      if (value < min || value > max) return describeRange(min, max);
      if (type === "number" || Number.isSafeInteger(value)) return undefined;
      return describeRange(Math.max(min, 1 - 2 ** 53), Math.min(max, 2 ** 53 - 1));
    }
    case "string":
    case "path":
      if (typeof value !== "string") return "a string";
      if (option.choices?.includes(value) === false) return `one of ${option.choices.join(", ")}`;
      return option.type === "path" && value === "" ? "a path" : undefined;
  }
}

const TYPES = ["boolean", "integer", "number", "string", "path"];

/** Throws a `TypeError` if a declaration contradicts itself or could not be typed at a shell. */
export function checkDeclaration(command: Command): void {
  const refuse = (reason: string): never => {
    throw new TypeError(`Cannot define command "${command.name}": ${reason}`);
  };
  for (const name of [command.name, ...Object.keys(command.commands ?? {})]) {
    if (!/^[^\s-]\S*$/.test(name)) refuse(`a name is "${name}", expected one word`);
  }
  if (command.commands && (command.arguments || command.options || command.run)) {
    refuse("a group cannot have arguments, options or run");
  }
  const { min = 0, max = Infinity } = command.arguments ?? {};
  if (!(min >= 0 && min <= max)) refuse(`arguments have min ${min}, expected from 0 to ${max}`);
  const seen = new Set<string>();
  for (const [key, option] of Object.entries(command.options ?? {})) {
    const fault = optionFault(key, option);
    if (fault) refuse(`${longFlag(key)} ${fault}`);
    for (const flag of flagsOf(key, option)) {
      if (seen.has(flag)) refuse(`${flag} is declared twice`);
      seen.add(flag);
    }
  }
}

function optionFault(key: string, option: Option): string | undefined {
  const { type, short } = option;
  if (!/^[a-z\d][\w-]*$/.test(key)) return `has the key "${key}", expected camelCase`;
  if (!TYPES.includes(type)) return `has type "${type}", expected one of ${TYPES.join(", ")}`;
  if (short !== undefined && !/^[A-Za-z\d@]$/.test(short)) {
    return `has the short name "${short}", expected one letter, digit or @`;
  }
  if (option.type === "boolean") return undefined;
  if (key === "help") return `has type "${type}", expected boolean`;
  if (choicesOf(option)?.length === 0) return "has no choices, expected at least 1";
  if ("min" in option && (option.min ?? -Infinity) > (option.max ?? Infinity)) {
    return `has min ${option.min}, expected at most ${option.max}`;
  }
  if (option.default === undefined) return undefined;
  if (option.required) return "is required and has a default, expected only one of the two";
  const has = `has the default ${JSON.stringify(option.default)}`;
  if (Array.isArray(option.default) !== Boolean(option.multiple)) {
    return `${has}, expected ${option.multiple ? "an array" : "one value"}`;
  }
  const expected = [option.default].flat().map((value) => expectation(option, value)).find(Boolean);
  return expected && `${has}, expected ${expected}`;
}
