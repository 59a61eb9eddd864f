import assert from "node:assert/strict";
import { run, seqs, seqsArgs, tempDir } from "../_support.ts";

export const READ = "@r1 one\nAACG\n+\nII5#\n";
export const TURNED = "@r1 one\nCGTT\n+\n#5II\n";

/** Makes a temporary folder with some files, to run `seqs` in. */
export function workspace(files = {}) {
  const dir = tempDir();
  for (const [name, data] of Object.entries(files)) {
    (typeof data === "string" ? Deno.writeTextFileSync : Deno.writeFileSync)(dir.at(name), data);
  }
  const command = [Deno.execPath(), ...seqsArgs()].map((word) => `'${word}'`).join(" ");
  return {
    ...dir,
    text: (name) => Deno.readTextFileSync(dir.at(name)),
    /** Takes the words in an array, or in a string with spaces between them. */
    seqs: (words, options) => seqs(words.split?.(" ") ?? words, { cwd: dir.path, ...options }),
    /** Runs a line of bash in which `seqs` is the command. */
    shell: (line) =>
      run("bash", ["-o", "pipefail", "-c", `seqs() { ${command} "$@"; }; ${line}`], {
        cwd: dir.path,
      }),
    /** Runs `seqs` on a terminal, with its input piped from a line of shell if one is given. */
    onTerminal: (words, feed) =>
      run("script", ["-qec", `${feed ? `${feed} |` : ""} ${command} ${words}`, "/dev/null"], {
        cwd: dir.path,
      }),
  };
}

export function assertPrints({ code, stdout, stderr }, expected) {
  assert.deepEqual({ code, stdout, stderr }, { code: 0, stdout: expected, stderr: "" });
}

/** An error is one or two lines, which leaves no room for a stack trace. */
export function assertFails({ code, stderr }, expectedCode, message) {
  assert.match(stderr, message);
  assert.match(stderr, expectedCode === 2 ? /^seqs: .+\nRun .+\n$/ : /^seqs: .+\n$/);
  assert.equal(code, expectedCode, stderr);
}
