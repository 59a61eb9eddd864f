import assert from "node:assert/strict";
import { ROOT, run, tempDir } from "../../_support.ts";
import { output } from "../_peers.ts";
import { fastqOf, READS } from "./_cases.ts";
import { bundle, MODULES } from "./_tools.ts";

const JOBS = `${ROOT}tests/interop/runtimes/_file_jobs.ts`;

async function resultOf(program, ...args) {
  using dir = tempDir();
  Deno.writeTextFileSync(dir.at("large.fq"), fastqOf(READS).repeat(100));
  const env = { NODE_PATH: MODULES, DO_NOT_TRACK: "1" };
  const result = JSON.parse(await output(run(program, args, { cwd: dir.path, env })));
  return { ...result, names: dir.names() };
}

Deno.test("Deno, Node 20 and Bun read, write, index and refuse paths alike", async () => {
  const inDeno = await resultOf(Deno.execPath(), "run", "-A", "--config", `${ROOT}deno.json`, JOBS);
  const { errors, ...rest } = inDeno;
  assert.deepEqual(rest, {
    bases: "GTTG",
    counts: [200_000, 200_000],
    kept: { records: 2, bases: 16 },
    names: ["a.fa.gz", "a.fa.gz.fai", "a.fa.gz.gzi", "copy.fq.gz", "large.fq"],
  });
  assert.match(
    errors.join("\n"),
    /^Cannot read missing.*\nCannot read \..*\nCannot write .*\nLine 4/,
  );

  using built = tempDir();
  await bundle(JOBS, built.at("jobs.mjs"));
  assert.deepEqual(await resultOf(`${MODULES}/.bin/node`, built.at("jobs.mjs")), inDeno);
  assert.deepEqual(await resultOf(`${MODULES}/.bin/bun`, "--no-install", JOBS), inDeno);
});
