import assert from "node:assert/strict";
import { type Command, completionScript, defineCommand } from "../../cli/command.ts";

const description = 'It\'s [odd]: "$HOME" `x` (y) \\ and\nlong';
const convert = defineCommand({
  name: "convert",
  summary: description,
  arguments: { name: "FILE" },
  options: {
    to: { type: "string", short: "t", choices: ["fasta", "qual", "it's $a:b"], description },
    output: { type: "path", short: "o", description },
    in1: { type: "path", short: "1", description },
    minLength: { type: "integer", short: "@", description },
    motif: { type: "string", multiple: true, description },
    invert: { type: "boolean", description },
  },
});
const check = defineCommand({
  name: "check",
  summary: description,
  options: { strict: { type: "boolean", description }, log: { type: "path", description } },
});
const seqs = defineCommand({
  name: "seqs",
  summary: description,
  version: "1.0.0",
  commands: {
    convert: () => Promise.resolve(convert),
    pair: { name: "pair", summary: description, commands: { check } },
    shell: { name: "shell", summary: description, arguments: { name: "SHELL", choices: ["zsh"] } },
  },
});

/** What is typed, and the last word after one Tab. */
type Cases = [line: string, word: string][];
const GROUP_CASES: Cases = [
  ["conv", "convert"],
  ["--vers", "--version"],
  ["pair ch", "check"],
  ["help pair ch", "check"],
  ["pair check --str", "--strict"],
  ["pair check --inv", "--inv"],
  ["pair check rea", "rea"],
  ["pair check --log rea", "reads.fq"],
  ["shell z", "zsh"],
  ["shell rea", "rea"],
  ["convert pair --inv", "--invert"],
  ["convert --to f", "fasta"],
  ["convert --to it", "it's $a:b"],
  ["convert --to=q", "--to=qual"],
  ["convert -t q", "qual"],
  ["convert --to rea", "rea"],
  ["convert --min-length rea", "rea"],
  ["convert -1 rea", "reads.fq"],
  ["convert --output=rea", "--output=reads.fq"],
  ["convert --invert rea", "reads.fq"],
  ["convert --motif A two", "two words.fq"],
];
const PLAIN_CASES: Cases = [["--inv", "--invert"], ["--to q", "qual"], ["rea", "reads.fq"]];

/** Types keys into an interactive shell through zsh's pseudo-terminal, and prints the screen. */
const TYPIST = `
  zmodload zsh/zpty
  zpty shell "$1"
  zpty -w shell "source ./setup; echo READY''NOW"
  zpty -r shell screen '*READYNOW*'
  shift
  for keys in "$@"; do
    zpty -w shell "$keys"
    zpty -r shell screen '*<<*>>*'
    print -r -- "$screen"
  done
  zpty -d shell`;

async function execute(cwd: string, program: string, args: string[]): Promise<string> {
  // With a history file, a shell that is hung up on writes into a folder that is being removed.
  const env = { HOME: cwd, XDG_CONFIG_HOME: cwd, XDG_DATA_HOME: cwd, TERM: "dumb", HISTFILE: "" };
  const signal = AbortSignal.timeout(60_000);
  const output = await new Deno.Command(program, { args, cwd, env, signal }).output();
  const decoder = new TextDecoder();
  assert.equal(decoder.decode(output.stderr), "");
  assert.ok(output.success, `${program} failed`);
  return decoder.decode(output.stdout);
}

async function type(cwd: string, name: string, shell: string, setup: string, lines: string[]) {
  // The stand-in for the program prints its last argument.
  const standIn = `${name}() { for last; do :; done; echo "<<$last>>"; }`;
  await Deno.writeTextFile(`${cwd}/setup`, `${setup}\n${standIn}\n`);
  const keys = lines.map((line) => `${name} ${line}\t`);
  const screen = await execute(cwd, "zsh", ["-fc", TYPIST, "typist", shell, ...keys]);
  assert.doesNotMatch(screen, /not found|invalid|error/);
  return [...screen.matchAll(/<<(.*)>>/g)].map((match) => match[1]!);
}

const COMPINIT = "autoload -U compinit; compinit -u -D";
type Driver = (cwd: string, name: string, lines: string[]) => Promise<string[]>;
const DRIVERS: [title: string, shell: "bash" | "zsh" | "fish", drive: Driver][] = [
  ["bash", "bash", (cwd, name, lines) => type(cwd, name, "bash --norc", `. ./_${name}`, lines)],
  [
    "zsh when sourced",
    "zsh",
    (cwd, name, lines) => type(cwd, name, "zsh -f", `${COMPINIT}; . ./_${name}`, lines),
  ],
  [
    "zsh from fpath",
    "zsh",
    (cwd, name, lines) => type(cwd, name, "zsh -f", `fpath=($PWD $fpath); ${COMPINIT}`, lines),
  ],
  ["fish", "fish", (cwd, name, lines) =>
    Promise.all(lines.map(async (line) => {
      const script = `function ${name}; end; source _${name}; complete -C $argv[1]`;
      const offers = await execute(cwd, "fish", ["--no-config", "-c", script, `${name} ${line}`]);
      return offers.replace(/\t.*/g, "").trim() || line.split(" ").at(-1)!;
    }))],
];

for (const [title, shell, drive] of DRIVERS) {
  Deno.test(`completionScript() completes commands, flags, choices and files in ${title}`, async () => {
    const cwd = await Deno.makeTempDir();
    try {
      await execute(cwd, shell, ["--version"]);
      for (const file of ["reads.fq", "two words.fq"]) {
        await Deno.writeTextFile(`${cwd}/${file}`, "");
      }
      const programs: [Command, Cases][] = [
        [seqs, GROUP_CASES],
        [{ ...convert, name: "to-fasta" }, PLAIN_CASES],
      ];
      for (const [command, cases] of programs) {
        await Deno.writeTextFile(`${cwd}/_${command.name}`, await completionScript(command, shell));
        const words = await drive(cwd, command.name, cases.map(([line]) => line));
        assert.deepEqual(cases.map(([line], i) => [line, words[i]]), cases);
      }
    } finally {
      await Deno.remove(cwd, { recursive: true });
    }
  });
}
