import assert from "node:assert/strict";
import { commandMarkdown } from "../../scripts/_command_markdown.ts";
import {
  type Command,
  commandHelp,
  completionScript,
  defineCommand,
  type OptionSet,
  parseCommand,
  runCommand,
  type RunCommandOptions,
  UsageError,
} from "../../cli/command.ts";
import { nearest } from "../../internal/nearest.ts";

const description = "Text";
const shared = {
  output: { type: "path", short: "o", description },
  in1: { type: "path", short: "1", description },
} as const;
const filter = defineCommand({
  name: "filter",
  summary: "Drop reads",
  arguments: { name: "FILE", max: 2 },
  options: {
    ...shared,
    count: { type: "integer", short: "n", description },
    minGc: { type: "number", min: 0, max: 100, default: 0, description },
    to: { type: "string", choices: ["fasta", "fastq"], description },
    frame: { type: "string", choices: ["1", "-1"], description },
    motif: { type: "string", multiple: true, description },
    invert: { type: "boolean", short: "v", description },
    quiet: { type: "boolean", short: "q", description },
  },
  run() {},
});
const convert = defineCommand({
  name: "convert",
  summary: "Change the format",
  description: "Reads <FILE> once.\n  a | b",
  arguments: { name: "FILE", description: "Input", min: 1 },
  options: {
    to: { type: "string", choices: ["fasta", "fastq"], required: true, description: "Format" },
    width: { type: "integer", short: "w", min: 0, default: 60, description: "Line width" },
    list: { type: "boolean", standalone: true, description: "List a|b" },
  },
  examples: [{ command: "seqs convert --to fasta a.fq", description: "Drop qualities" }],
  run() {},
});
const view: Command = defineCommand({
  name: "view",
  summary: "Print alignments",
  options: { header: { type: "boolean", short: "h", description } },
  run: ({ options }) => options.header satisfies boolean ? 7 : 0,
});
const sam = defineCommand({ name: "sam", summary: "Work on alignments", commands: { view } });
const seqs = defineCommand({
  name: "seqs",
  summary: "Work on reads",
  version: "0.1.0",
  commands: { filter, convert: () => Promise.resolve(convert), sam },
});

const split = (line: string): string[] => line ? line.split(" ") : [];
const throwing = (error: unknown): Command => ({
  name: "tool",
  summary: "Fail",
  run: () => Promise.reject(error),
});

/** Runs a command line against standard streams that take only a few bytes at a time. */
async function run(command: Command, line: string, options?: RunCommandOptions) {
  const capture = (stream: typeof Deno.stdout) => {
    const { writeSync } = stream;
    const bytes: number[] = [];
    stream.writeSync = (chunk) => -bytes.length + bytes.push(...chunk.subarray(0, 7));
    return () => {
      stream.writeSync = writeSync;
      return new TextDecoder().decode(Uint8Array.from(bytes));
    };
  };
  const [stdout, stderr] = [capture(Deno.stdout), capture(Deno.stderr)];
  const code = await runCommand(command, { args: split(line), ...options });
  return { code, stdout: stdout(), stderr: stderr() };
}

Deno.test("parseCommand() reads every spelling of an option", () => {
  const cases: [string, Record<string, unknown>, string[]?][] = [
    ["", {}],
    ["--count 5", { count: 5 }],
    ["--count=5", { count: 5 }],
    ["-n5", { count: 5 }],
    ["-n=5", { count: 5 }],
    ["-n 1e6", { count: 1_000_000 }],
    ["-n -0", { count: 0 }],
    ["-n -1 -1 a", { count: -1, in1: "a" }],
    ["--frame -1", { frame: "-1" }],
    ["-vqn 5 -v", { invert: true, quiet: true, count: 5 }],
    ["--min-gc .5", { minGc: 0.5 }],
    ["--min-gc 0", { minGc: 0 }],
    ["--motif A --motif=-v=1 --motif= --motif -x", { motif: ["A", "-v=1", "", "-x"] }],
    ["a -o - -", { output: "-" }, ["a", "-"]],
    ["-v -- -q --", { invert: true }, ["-q", "--"]],
  ];
  const unset = { output: undefined, in1: undefined, count: undefined, to: undefined };
  const defaults = { ...unset, frame: undefined, minGc: 0, motif: [], invert: false, quiet: false };
  for (const [line, set, args = []] of cases) {
    const expected = { options: { ...defaults, ...set }, args, given: new Set(Object.keys(set)) };
    assert.deepEqual(parseCommand(filter, split(line)), expected, line);
  }
});

Deno.test("parseCommand() says what is wrong with a command line", () => {
  const shell = defineCommand({
    name: "shell",
    summary: "Pick one",
    arguments: { name: "SHELL", choices: ["bash", "zsh"] },
  });
  const cases: [Command, string, string | RegExp][] = [
    [filter, "--invret", 'Unknown option "--invret". Did you mean "--invert"?'],
    [filter, "--minGc=1", 'Unknown option "--minGc". Did you mean "--min-gc"?'],
    [filter, "-invert", 'Unknown option "-i". Did you mean "--invert"?'],
    [filter, "--constructor", 'Unknown option "--constructor"'],
    [filter, "-vx", 'Unknown option "-x"'],
    [filter, "--invert=no", "Option --invert takes no value"],
    [filter, "-v=no", "Option -v takes no value"],
    ...["", " -v", " -1 a", " -n5", " --to=fasta", " -- a"].map((
      rest,
    ): [Command, string, string] => [filter, `-o${rest}`, "Missing value for -o"]),
    ...["", "1x", "NaN", "0x10", "1.5", "1e-1", "1_0", "Infinity"].map((
      text,
    ): [Command, string, string] => [
      filter,
      `--count=${text}`,
      `Cannot use "${text}" for --count: expected an integer`,
    ]),
    [filter, "-n 9007199254740992", /expected from -9007199254740991 to 9007199254740991$/],
    [filter, "--min-gc 1e999", /expected a number$/],
    [filter, "--min-gc -1", 'Cannot use "-1" for --min-gc: expected from 0 to 100'],
    [filter, "--min-gc 101", /expected from 0 to 100$/],
    [filter, "--output=", 'Cannot use "" for --output: expected a path'],
    [filter, "--to fatsq", /expected one of fasta, fastq. Did you mean "fastq"\?$/],
    [filter, "-n1 --count 1", "Option --count is given 2 times, expected once"],
    [filter, "a b c", 'Unexpected argument "c": expected at most 2'],
    [view, "a", 'Unexpected argument "a": expected none'],
    [convert, "a", "Missing required option --to"],
    [convert, "--to fasta", "Too few arguments for FILE: 0, expected at least 1"],
    [convert, "--list -w x", /expected an integer$/],
    [shell, "zhs", 'Cannot use "zhs" for SHELL: expected one of bash, zsh. Did you mean "zsh"?'],
  ];
  for (const [command, line, message] of cases) {
    assert.throws(() => parseCommand(command, split(line)), { name: "UsageError", message }, line);
  }
});

Deno.test("parseCommand() waives requirements for a standalone option", () => {
  assert.equal(parseCommand(convert, ["--list"]).options.list, true);
});

Deno.test("parseCommand() infers the type of each value", () => {
  type Same<A, B> = [A, B] extends [B, A] ? (unknown extends A ? false : true) : false;
  const { options: a } = parseCommand(filter, []);
  const { options: b, given } = parseCommand(convert, ["--to=fasta", "a"]);
  true satisfies Same<typeof a.count, number | undefined>;
  true satisfies Same<typeof a.minGc, number>;
  true satisfies Same<typeof a.output, string | undefined>;
  true satisfies Same<typeof a.motif, string[]>;
  true satisfies Same<typeof a.invert, boolean>;
  true satisfies Same<typeof b.to, "fasta" | "fastq">;
  // @ts-expect-error No option has this key.
  assert.equal(given.has("from"), false);
});

Deno.test("defineCommand() refuses a bad declaration", () => {
  const flag = { type: "boolean", description } as const;
  const text = { type: "string", description } as const;
  const integer = { type: "integer", description } as const;
  const options: [OptionSet, RegExp][] = [
    [{ a: { ...flag, short: "x" }, b: { ...flag, short: "x" } }, /-x is declared twice/],
    [{ minGc: flag, "min-gc": flag }, /--min-gc is declared twice/],
    [{ "a b": flag }, /expected camelCase/],
    [{ a: { ...flag, short: "xy" } }, /short name "xy"/],
    [{ a: { ...flag, short: "" } }, /short name ""/],
    [{ a: { ...text, choices: ["x"], default: "y" } }, /default "y", expected one of x/],
    [{ a: { ...text, choices: [] } }, /no choices/],
    [{ a: { ...integer, min: 1, default: 0 } }, /default 0, expected at least 1/],
    [{ a: { ...integer, default: 0.5 } }, /expected an integer/],
    [{ a: { ...integer, min: 2, max: 1 } }, /min 2, expected at most 1/],
    [{ a: { ...integer, required: true, default: 0 } }, /required and has a default/],
    [{ a: { ...text, multiple: true, default: "x" } }, /expected an array/],
    [{ help: text }, /expected boolean/],
  ];
  const cases: [Partial<Command>, RegExp][] = [
    ...options.map(([options, message]): [Partial<Command>, RegExp] => [{ options }, message]),
    [{ arguments: { name: "FILE", min: 2, max: 1 } }, /min 2/],
    [{ commands: { "-x": view } }, /expected one word/],
    [{ commands: { view }, run() {} }, /a group cannot/],
  ];
  for (const [part, message] of cases) {
    const define = () => defineCommand({ name: "tool", summary: "", ...part });
    assert.throws(define, { name: "TypeError", message });
  }
});

Deno.test("runCommand() answers on the right stream with the right code", async () => {
  const cases: [string, number, "stdout" | "stderr", RegExp][] = [
    ["filter a", 0, "stdout", /^$/],
    ["sam view -h", 7, "stdout", /^$/],
    ["--version", 0, "stdout", /^seqs 0\.1\.0\n$/],
    ["-V", 0, "stdout", /^seqs 0\.1\.0\n$/],
    ["-h", 0, "stdout", /Commands:\n {2}filter +Drop reads\n {2}convert +Change the format\n/],
    ["help", 0, "stdout", /Usage: seqs COMMAND/],
    ["help sam view", 0, "stdout", /Usage: seqs sam view /],
    ["sam help view", 0, "stdout", /Usage: seqs sam view /],
    ["sam view --help", 0, "stdout", /-h, --header .*\n {6}--help /],
    ["convert --wrong --to --help", 0, "stdout", /Usage: seqs convert /],
    ["filter -- --help", 0, "stdout", /^$/],
    ["", 2, "stderr", /Usage: seqs COMMAND/],
    ["sam", 2, "stderr", /Usage: seqs sam COMMAND/],
    ["toString", 2, "stderr", /^seqs: Unknown command "toString"\nRun "seqs --help" for usage.\n$/],
    ["sam veiw", 2, "stderr", /Did you mean "view"\?\nRun "seqs sam --help" for usage.\n$/],
    ["help fliter", 2, "stderr", /Did you mean "filter"/],
    ["filter -V", 2, "stderr", /^seqs: Unknown option "-V"\nRun "seqs filter --help" for usage/],
  ];
  for (const [line, code, stream, text] of cases) {
    const result = await run(seqs, line);
    assert.equal(result.code, code, line);
    assert.match(result[stream], text, line);
    assert.equal(result[stream === "stdout" ? "stderr" : "stdout"], "", line);
  }
});

Deno.test("runCommand() turns whatever is thrown into a message and a code", async () => {
  const pipe = Object.assign(new Error("write"), { code: "EPIPE" });
  const circular = new Error("Round");
  circular.cause = circular;
  const cases: [unknown, number, string, RunCommandOptions?][] = [
    [new Error("Bad é"), 1, "tool: Bad é\n"],
    [new Error("\x1b[2J\0\r\x9b\nNext"), 1, "tool: \\x1b[2J\\x00\\x0d\\x9b\nNext\n"],
    [new UsageError("Pick one"), 2, 'tool: Pick one\nRun "tool --help" for usage.\n'],
    ["text", 1, "tool: text\n"],
    [null, 1, "tool: null\n"],
    [Object.create(null), 1, "tool: Unknown error\n"],
    [circular, 1, "tool: Round\n"],
    [pipe, 0, ""],
    [new Error("Cannot write", { cause: new Deno.errors.BrokenPipe() }), 0, ""],
    [new Error("Bad"), 1, "tool: Other\\x07\n", { formatError: () => "Other\x07" }],
    [new Error("Bad"), 1, "tool: Bad\n", { formatError: () => assert.fail() }],
  ];
  for (const [error, code, stderr, options] of cases) {
    assert.deepEqual(await run(throwing(error), "", options), { code, stdout: "", stderr });
  }
});

Deno.test("runCommand() loads only the commands that it needs", async () => {
  const cases = { "--version": "", "c": "", "b": "b", "help a": "a", "--help": "ab" };
  for (const [line, expected] of Object.entries(cases)) {
    let loaded = "";
    const lazy = (name: string) => () => (loaded += name, view);
    await run({ ...seqs, commands: { a: lazy("a"), b: lazy("b") } }, line);
    assert.equal(loaded, expected, line);
  }
});

Deno.test("commandHelp() lays out the whole declaration", async () => {
  const expected = `Change the format

Usage: convert [OPTIONS] --to NAME FILE...

Reads <FILE> once.
  a | b

Arguments:
  FILE  Input

Options:
      --to NAME  Format (one of fasta, fastq; required)
  -w, --width N  Line width (at least 0; default: 60)
      --list     List a|b
  -h, --help     Show this help

Examples:
  # Drop qualities
  seqs convert --to fasta a.fq
`;
  assert.equal(await commandHelp(convert), expected);
});

Deno.test("commandHelp() wraps at 80 columns and loses no word", async () => {
  const long = "word ".repeat(50);
  const option = { type: "string", description: long } as const;
  const options = { a: option, aVeryLongNameThatNeedsItsOwnLine: option };
  const help = await commandHelp({ name: "tool", summary: long, description: long, options });
  assert.doesNotMatch(help, /.{81}/);
  assert.equal(help.match(/word/g)?.length, 200);
});

Deno.test("commandMarkdown() covers every command and escapes its text", async () => {
  const page = await commandMarkdown(seqs);
  const parts = [
    "# seqs\n\nWork on reads\n",
    "| [`view`](#seqs-sam-view) | Print alignments |",
    "\n### seqs sam view\n",
    "Reads \\<FILE> once.\n\n```text\n  a | b\n```",
    "| `--list` | List a\\|b |",
    "```sh\n# Drop qualities\nseqs convert --to fasta a.fq\n```",
  ];
  for (const part of parts) assert.ok(page.includes(part), part);
});

Deno.test("completionScript() refuses an unknown shell", async () => {
  await assert.rejects(completionScript(seqs, "csh" as "zsh"), /expected bash, zsh or fish/);
});

Deno.test("nearest() suggests only what is close", () => {
  const known = ["stats", "start", "sample", "min-length", "n"];
  const cases = {
    stast: "stats",
    STATS: "stats",
    tart: "start",
    minlenght: "min-length",
    min: "min-length",
    align: undefined,
    x: undefined,
    "": undefined,
  };
  for (const [word, expected] of Object.entries(cases)) {
    assert.equal(nearest(word, known), expected, word);
  }
});

Deno.test("defineCommand() builds a script that foos the biz baz", async () => {
  const files: Record<string, string> = { "biz.txt": "a\n\nb\n", "baz.txt": "c\n" };
  const log: string[] = [];
  const foo = defineCommand({
    name: "foo.ts",
    summary: "This script foos the biz baz and outputs a bar.",
    arguments: { name: "BIZ BAZ", min: 2, max: 2 },
    options: {
      verbose: { type: "boolean", short: "v", description: "Output status messages" },
      num: { type: "integer", short: "n", value: "fooNum", default: 1, description: "Times" },
      output_fn: { type: "path", short: "o", value: "filename", description: "Output file" },
      help: { type: "boolean", short: "h", standalone: true, description: "Show this message" },
    },
    run({ options, args }) {
      const [biz, baz] = args.map((path) => files[path]!.split("\n").filter(Boolean).join(","));
      let text = "";
      for (let i = 1; i <= options.num; i++) {
        if (options.verbose) log.push("fooing the biz baz");
        text += `bar ${i}: ${biz} -- ${baz}\n`;
      }
      files[options.output_fn ?? "-"] = text;
    },
  });
  assert.equal((await run(foo, "biz.txt baz.txt")).code, 0);
  assert.equal(files["-"], "bar 1: a,b -- c\n");
  assert.equal((await run(foo, "-v -n 2 --output_fn bar.txt biz.txt baz.txt")).code, 0);
  assert.equal(files["bar.txt"], "bar 1: a,b -- c\nbar 2: a,b -- c\n");
  assert.equal(log.length, 2);
  assert.equal((await run(foo, "biz.txt")).code, 2);
  assert.equal(parseCommand(foo, ["-h"]).given.has("help"), true);
  assert.equal((await run(foo, "-h")).stdout, await commandHelp(foo));
  assert.match(await commandHelp(foo), /Usage: foo.ts \[OPTIONS\] BIZ BAZ\n[^]*-n, --num fooNum/);
  assert.equal(Object.values(foo.options!).find(({ short }) => short === "n"), foo.options!.num);
});

Deno.test("parseCommand() takes several choices joined by commas, even ones that look like flags", () => {
  const frame = {
    type: "string",
    choices: ["1", "-1", "a,b"],
    multiple: true,
    description,
  } as const;
  const command = { name: "translate", summary: "Translate", options: { ...shared, frame } };
  const { options } = parseCommand(command, ["--frame", "-1,1", "--frame=a,b", "-1", "x,y"]);
  assert.deepEqual([options.frame, options.in1], [["-1", "1", "a,b"], "x,y"]);
  assert.throws(() => parseCommand(command, ["--frame", "1,2"]), /Cannot use "2"/);
});
