// What tests in several folders share.

import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { ParseError } from "../io/mod.ts";

export { fc };

export const ROOT = new URL("..", import.meta.url).pathname;

export const encode = (text) => new TextEncoder().encode(text);
export const decode = (bytes) => new TextDecoder().decode(bytes);

/** Checks a property with a fixed seed. */
export function check(property, numRuns = 100) {
  return fc.assert(property, { seed: 20260101, numRuns });
}

/** Streams bytes in chunks whose sizes go round the given list. */
export function chunked(bytes, sizes) {
  let [at, turn] = [0, 0];
  return new ReadableStream({
    pull(controller) {
      if (at >= bytes.length) return controller.close();
      controller.enqueue(bytes.slice(at, at += sizes[turn++ % sizes.length]));
    },
  }, { highWaterMark: 0 });
}

/** Returns, as a Blob, what `write` sends to the stream that it is given. */
export async function captured(write) {
  const chunks = [];
  await write(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
  return new Blob(chunks);
}

/** Collects records up to the end or a ParseError, in a form that can be compared. */
export async function outcome(iterable) {
  const records = [];
  try {
    for await (const record of iterable) records.push(record);
    return { records };
  } catch (error) {
    assert.ok(error instanceof ParseError, error);
    const { code, message, line, byteOffset, recordId } = error;
    return { records, error: { code, message, line, byteOffset, recordId } };
  }
}

/** Makes a folder that `using` removes. `dir.at(name)` is a path in it. */
export function tempDir() {
  const path = Deno.makeTempDirSync({ prefix: "seqs-test-" });
  return {
    path,
    at: (name) => `${path}/${name}`,
    names: () => [...Deno.readDirSync(path)].map((entry) => entry.name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** Runs a program to its end. `stdin` is text or bytes. */
export async function run(program, args, { stdin, ...options } = {}) {
  const child = new Deno.Command(program, {
    args,
    stdin: stdin === undefined ? "null" : "piped",
    stdout: "piped",
    stderr: "piped",
    ...options,
    env: { NO_COLOR: "1", ...options.env },
  }).spawn();
  // A program may end without reading all its input.
  const fed = stdin === undefined || new Blob([stdin]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await fed;
  return { code, bytes: stdout, stdout: decode(stdout), stderr: decode(stderr) };
}

/** The arguments that make Deno run `seqs` with the given permissions. */
export function seqsArgs(permissions = ["-A"]) {
  return [
    "run",
    "--no-prompt",
    "--config",
    `${ROOT}deno.json`,
    ...permissions,
    `${ROOT}cli/main.ts`,
  ];
}

export function seqs(args, { permissions, ...options } = {}) {
  return run(Deno.execPath(), [...seqsArgs(permissions), ...args], options);
}
