/**
 * One option of a command. Its key, in kebab case, is its flag.
 *
 * @example Usage
 * ```ts
 * import { type Option, parseCommand } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const minLength = { type: "integer", min: 0, description: "Least length" } satisfies Option;
 * const command = { name: "filter", summary: "Drop reads", options: { minLength } };
 * assert.equal(parseCommand(command, ["--min-length=50"]).options.minLength, 50);
 * ```
 */
export type Option =
  & {
    /** What the option does, for help. */
    readonly description: string;
    /** One letter, digit or `@`. */
    readonly short?: string;
    /** When the option is given, required options and argument counts are not enforced. */
    readonly standalone?: boolean;
  }
  & (
    | {
      readonly type: "boolean";
      /** Makes its value the number of times that it is given, as 2 for `-aa`. */
      readonly counted?: true;
    }
    | (
      & {
        /** What help calls the value. */
        readonly value?: string;
        /** Whether leaving the option out is an error. */
        readonly required?: boolean;
        /** Whether the option may be repeated. Its value is then an array. Commas may join choices. */
        readonly multiple?: boolean;
      }
      & (
        | {
          readonly type: "integer" | "number";
          readonly min?: number;
          readonly max?: number;
          readonly default?: number | readonly number[];
        }
        | {
          /** A path is a string that may not be empty, and that shells complete. */
          readonly type: "string" | "path";
          readonly choices?: readonly string[];
          readonly default?: string | readonly string[];
        }
      )
    )
  );

/**
 * Options by key.
 *
 * @example Options that several commands share
 * ```ts
 * import { defineCommand, type OptionSet, parseCommand } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const common = {
 *   quiet: { type: "boolean", description: "Print no messages" },
 * } as const satisfies OptionSet;
 * const count = defineCommand({ name: "count", summary: "Count reads", options: { ...common } });
 * assert.equal(parseCommand(count, ["--quiet"]).options.quiet, true);
 * ```
 */
export type OptionSet = { readonly [key: string]: Option };

/**
 * The values that a set of options parses to.
 *
 * @example Usage
 * ```ts
 * import type { OptionValues } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const common = { threads: { type: "integer", default: 1, description: "Threads" } } as const;
 * const isParallel = (options: OptionValues<typeof common>) => options.threads > 1;
 * assert.equal(isParallel({ threads: 4 }), true);
 * ```
 */
export type OptionValues<Options extends OptionSet> = {
  -readonly [Key in keyof Options]: string extends Key ? unknown
    : Options[Key] extends { counted: true } ? number
    : Options[Key] extends { type: "boolean" } ? boolean
    : [
      Options[Key] extends { type: "integer" | "number" } ? number
        : Options[Key] extends { choices: readonly (infer Choice)[] } ? Choice
        : string,
    ] extends [infer Value] ? Options[Key] extends { multiple: true } ? Value[]
      : Options[Key] extends { required: true } | { default: string | number } ? Value
      : Value | undefined
    : never;
};

/**
 * A parsed command line.
 *
 * @example Usage
 * ```ts
 * import { type Invocation, parseCommand } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const command = { name: "count", summary: "Count reads", arguments: { name: "FILE" } };
 * const { args }: Invocation = parseCommand(command, ["a.fq", "-"]);
 * assert.deepEqual(args, ["a.fq", "-"]);
 * ```
 */
export interface Invocation<Options extends OptionSet = OptionSet> {
  /** The value of every option, defaults included. */
  options: OptionValues<Options>;
  /** The words that are not options, in order. */
  args: string[];
  /** The keys of the options that the user set. */
  given: ReadonlySet<Extract<keyof Options, string>>;
}

/**
 * A command, or a group of commands.
 *
 * @example Usage
 * ```ts
 * import { type Command, defineCommand } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const count: Command = defineCommand({ name: "count", summary: "Count reads" });
 * assert.equal(count.summary, "Count reads");
 * ```
 */
export interface Command<Options extends OptionSet = OptionSet> {
  /** What the user types. Inside a group, its key there is used instead. */
  readonly name: string;
  /** One line. */
  readonly summary: string;
  /** Longer text. Help wraps each line, except those that are indented. */
  readonly description?: string;
  /** Adds `--version` and `-V`. */
  readonly version?: string;
  /** The words that are not options. Without this, the command takes none. */
  readonly arguments?: {
    /** What help calls them. With a space in it, as in `FILE REGION...`, it is shown as it is. */
    readonly name: string;
    readonly description?: string;
    /** The least count, 0 by default. */
    readonly min?: number;
    /** The greatest count, unlimited by default. */
    readonly max?: number;
    /** The only words allowed. Without this, shells complete file names. */
    readonly choices?: readonly string[];
  };
  /** The options, in the order of help. */
  readonly options?: Options;
  /** Command lines to show in help. */
  readonly examples?: readonly { readonly command: string; readonly description?: string }[];
  /** Makes this a group, which has no arguments, options or `run`. Functions load on demand. */
  readonly commands?: { readonly [name: string]: Command | (() => Command | Promise<Command>) };
  /** Does the work. May return an exit code. */
  run?(invocation: Invocation<Options>): number | void | Promise<number | void>;
}
