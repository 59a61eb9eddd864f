import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { run, tempDir } from "../../_support.ts";
import { CASES } from "./_cases.ts";
import { RUNTIMES } from "./_runtimes.ts";

const base64 = CASES.map(({ input }) => Buffer.from(input).toString("base64"));
const inputs = [...new Set(base64)];
const JSON_CASES = JSON.stringify({
  inputs,
  cases: CASES.map(({ job, form, options }, i) => (
    { job, form, options, input: inputs.indexOf(base64[i]) }
  )),
});

/** What a runtime must say instead, for each ability that it lacks. */
const REFUSALS = {
  xz: /^Cannot read xz data: .*WebAssembly/,
  zstd: /^Cannot .*zstd/,
};

const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Cuts a result down to the keys that are expected. A list keeps its length. */
function shaped(actual, expected) {
  if (typeof expected !== "object" || typeof actual !== "object" || !actual) return actual;
  if (Array.isArray(actual)) return actual.map((item, i) => shaped(item, expected[i]));
  return Object.fromEntries(Object.keys(expected).map((k) => [k, shaped(actual[k], expected[k])]));
}

/** Fails with the first place where two results differ, and not with megabytes. */
function assertAlike(actual, expected, path) {
  if (!(actual instanceof Object && expected instanceof Object)) {
    const show = (value) => JSON.stringify(value)?.slice(0, 300);
    return assert.ok(actual === expected, `${path}: ${show(actual)}, expected ${show(expected)}`);
  }
  if (Array.isArray(expected)) assertAlike(actual.length, expected.length, `${path}.length`);
  for (const key in { ...actual, ...expected }) {
    assertAlike(actual[key], expected[key], `${path}.${key}`);
  }
}

async function resultsOf(runtime) {
  using dir = tempDir();
  const results = JSON.parse(await runtime.run(dir, JSON_CASES));
  for (const [i, { unpack }] of CASES.entries()) {
    for (const result of [results.alone[i], results.together[i]].filter(({ file }) => file)) {
      const stdin = Buffer.from(result.file, "base64");
      const { code = 0, bytes, stderr } = unpack
        ? await run(unpack, ["-dc"], { stdin })
        : { bytes: stdin };
      result.file = code === 0 && !stderr ? digest(bytes) : stderr;
    }
  }
  return results;
}

let inDeno;

for (const runtime of RUNTIMES) {
  Deno.test(`${runtime.name} gives the expected records, statistics and errors`, async () => {
    const reference = await (inDeno ??= resultsOf(RUNTIMES[0]));
    const { host, alone, together } = runtime === RUNTIMES[0]
      ? reference
      : await resultsOf(runtime);
    assert.match(host.agent, runtime.agent);
    assert.equal(host.kernels, runtime.kernels);
    const failures = CASES.flatMap(({ name, expect, needs }, i) => {
      try {
        assertAlike(together[i], alone[i], "beside other work, result");
        if (runtime.lacks.includes(needs)) {
          assert.match(`${alone[i].error?.message}`, REFUSALS[needs]);
        } else {
          const expected = {
            error: undefined,
            ...expect,
            file: expect.file && digest(expect.file),
          };
          assertAlike(shaped(alone[i], expected), expected, "result");
          assertAlike(alone[i], reference.alone[i], "against Deno, result");
        }
        return [];
      } catch (error) {
        return `${name}: ${error.message}`;
      }
    });
    assert.equal(failures.length, 0, failures.join("\n"));
  });
}
