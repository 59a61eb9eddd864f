// Running peer tools, and comparing what they print.

import assert from "node:assert/strict";
import { run } from "../_support.ts";

export async function output(running) {
  const { code, stdout, stderr } = await running;
  assert.equal(code, 0, stderr);
  assert.notEqual(stdout, "");
  return stdout;
}

/** Returns what samtools prints, which may be nothing. */
export async function samtools(...args) {
  const { code, stdout, stderr } = await run("samtools", args);
  assert.equal(code, 0, `${args.slice(0, 4)}: ${stderr}`);
  return stdout;
}

export const python = (script, ...args) => output(run("/usr/bin/python3", ["-c", script, ...args]));

/** Compares line by line, so that a failure shows one line and not megabytes. */
export function assertSame(ours, theirs) {
  const [actual, expected] = [ours.split("\n"), theirs.split("\n")];
  expected.forEach((line, i) => assert.equal(actual[i], line));
  assert.equal(actual.length, expected.length);
}
