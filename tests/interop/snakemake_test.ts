// The workflow in examples/snakemake, with Debian's snakemake and slurm-wlm.

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { qcReport, qualityControl } from "../../stats/mod.ts";
import { encode, ROOT, run, seqsArgs, tempDir } from "../_support.ts";
import { serveFiles } from "../io/_server.ts";
import { baseMaker } from "../stats/_reads.ts";
import { startSlurm, until } from "./_slurm.ts";

/** The commands are those of the manual. */
const [LOCALLY, ON_SLURM] = Array.from(
  Deno.readTextFileSync(`${ROOT}docs/scaling.md`).matchAll(/^```bash\n([^]*?)^```/gm),
  ([, block]) => block,
);

/** A copy of the examples, with `seqs` on the path. */
function project(env = {}) {
  const dir = tempDir();
  cpSync(`${ROOT}examples`, dir.at("examples"), { recursive: true });
  const command = [Deno.execPath(), ...seqsArgs()].map((word) => `'${word}'`).join(" ");
  Deno.writeTextFileSync(dir.at("seqs"), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
  // With CI set, Snakemake asks after its jobs every second rather than every ten.
  env = { ...env, CI: "true", PATH: `${dir.path}:${Deno.env.get("PATH")}` };
  const at = (name) => dir.at(`examples/snakemake/${name}`);
  const shell = (text) => run("timeout", ["400", "bash", "-ec", text], { cwd: dir.path, env });
  return { ...dir, at, shell, text: (name) => Deno.readTextFileSync(at(name)) };
}

/** Compares the results with those of reading each sample whole. */
async function assertCohort(dir, samples) {
  const expected = [];
  for (const [file, source] of Object.entries(samples)) {
    expected.push({ file, ...await qualityControl(source) });
    assert.ok(
      dir.text(`results/samples/${file}.json`) === `${JSON.stringify(expected.slice(-1))}\n`,
      file,
    );
  }
  assert.ok(dir.text("results/cohort.html") === `${await qcReport(expected)}\n`, "The report");
  const rows = dir.text("results/cohort.tsv").trim().split("\n").slice(1);
  assert.deepEqual(
    rows.map((row) => row.split("\t")).map(([name, , , records]) => [name, Number(records)]),
    expected.map(({ file, summary }) => [file, summary.records]),
  );
}

const example = (name) => `${ROOT}examples/${name}.fq.gz`;

Deno.test("The workflow turns its sample sheet into a cohort report", async () => {
  using dir = project();
  const { code, stderr } = await dir.shell(LOCALLY);
  assert.equal(code, 0, stderr);
  await assertCohort(dir, {
    reads: example("reads"),
    mates_1: example("pairs_1"),
    mates_2: example("pairs_2"),
  });

  Deno.writeTextFileSync(dir.at("samples.tsv"), "reads\t../genome.fa\t2\n", { append: true });
  const refused = await dir.shell(LOCALLY);
  assert.match(refused.stdout + refused.stderr, /samples.tsv:5: Cannot use sample 'reads'/);
  assert.notEqual(refused.code, 0);
});

Deno.test("On Slurm, a rerun after a job was killed midway gives the same result", async () => {
  const bases = baseMaker();
  const reads = encode(
    Array.from({ length: 3000 }, (_, i) => `@r${i}\n${bases(100)}\n+\n${"@I".repeat(50)}\n`).join(
      "",
    ),
  );
  // The server stalls the second shard once it has had some of its reads.
  const gate = Promise.withResolvers();
  let isMidway = false;
  await using server = serveFiles({ "remote.fq": reads }, {
    async tamper(response, request) {
      const from = Number(/\d+/.exec(request.headers.get("range")));
      if (from > 0.7 * reads.length && from < 0.9 * reads.length) {
        isMidway = true;
        await gate.promise;
      }
      return response;
    },
  });
  await using stack = new AsyncDisposableStack();
  stack.defer(gate.resolve);
  const slurm = stack.use(await startSlurm());
  const dir = stack.use(project(slurm.env));
  Deno.writeTextFileSync(
    dir.at("samples.tsv"),
    `sample\tfile\tshards\nlocal\t../reads.fq.gz\t2\nremote\t${server.url("remote.fq")}\t2\n`,
  );
  const jobs = async () =>
    (await slurm.ask("squeue", "-h", "-t", "all", "-o", "%j %T")).split("\n");

  let ended;
  const running = dir.shell(ON_SLURM).then((result) => ended = result);
  stack.defer(async () => (gate.resolve(), await running));
  await until("a shard is midway", () => isMidway || ended);
  assert.ok(isMidway, ended?.stderr);
  const [victim] = (await jobs()).find((job) => /=remote\b/.test(job) && /shard=2/.test(job)).split(
    " ",
  );
  await slurm.ask("scancel", `--name=${victim}`);
  await running;
  gate.resolve();
  assert.equal(ended.code, 1, ended.stderr);
  const made = (folder) => Array.from(Deno.readDirSync(dir.at(folder)), ({ name }) => name).sort();
  assert.deepEqual(made("results"), ["samples", "shards"]);
  assert.deepEqual(made("results/shards/remote").filter((name) => name.endsWith(".json")), [
    "1-of-2.json",
  ]);

  const { code, stderr } = await dir.shell(ON_SLURM);
  assert.equal(code, 0, stderr);
  await assertCohort(dir, { local: example("reads"), remote: reads });
  // Only the killed job ran twice.
  const all = await jobs();
  assert.equal(all.length, 5);
  assert.deepEqual(all.filter((job) => job.startsWith(victim)).sort(), [
    `${victim} CANCELLED`,
    `${victim} COMPLETED`,
  ]);
});
