import assert from "node:assert/strict";
import { qualityControl, summarize } from "../../stats/mod.ts";
import { ROOT } from "../_support.ts";
import { assertFails, assertPrints, READ, workspace } from "./_workspace.ts";

const [READS, GENOME] = ["reads.fq.gz", "genome.fa"].map((name) => `${ROOT}examples/${name}`);

/** Returns the saved forms of two shards. */
const saved = (work, file, name = file) =>
  Promise.all(
    [1, 2].map(async (index) =>
      JSON.stringify([{ file: name, ...await work(file, { shard: { index, count: 2 } }) }])
    ),
  );

for (const [command, forms] of [["stats", ["--json", "--tsv", ""]], ["qc", ["--json", "--html"]]]) {
  Deno.test(`seqs merge-stats prints what ${command} prints without --shard`, async () => {
    using dir = workspace();
    for (const i of [1, 2]) {
      assertPrints(
        await dir.seqs(`${command} --shard ${i}/2 --json -o ${i} ${READS} ${GENOME}`),
        "",
      );
    }
    for (const form of forms) {
      const { stdout } = await dir.shell(`seqs ${command} ${form} ${READS} ${GENOME}`);
      assertPrints(await dir.shell(`cat 2 1 | seqs merge-stats ${form}`), stdout);
    }
  });
}

Deno.test("seqs merge-stats takes indented JSON, and a file known by two names", async () => {
  const [[first], [, second]] = [
    await saved(qualityControl, READS),
    await saved(qualityControl, READS, "copy"),
  ];
  using dir = workspace({ a: JSON.stringify(JSON.parse(first), null, 2), b: second });
  assertPrints(await dir.seqs("merge-stats a b --name liver -o out.tsv"), "");
  assert.match(dir.text("out.tsv"), /^file\t.*\nliver\tFASTQ\tDNA\t500\t.*\n$/);
});

Deno.test("seqs merge-stats refuses what would give a wrong result, and writes nothing", async () => {
  const [a, b] = await saved(summarize, READS, "x.fq");
  const [, foreign] = await saved(summarize, GENOME, "x.fq");
  const files = {
    a,
    b,
    foreign,
    new: b.replace('"version":1', '"version":2'),
    cut: b.slice(0, 99),
  };
  using dir = workspace(files);
  for (
    const [words, message] of [
      ["a", /x\.fq: Cannot merge shards: shard 2\/2 is missing/],
      ["a b a", /shard 1\/2 is given twice/],
      ["a foreign", /different files/],
      ["a new", /new: .*version 2/],
      ["a cut", /cut: .*not JSON/],
      ["a b", /needs that of `qc`/],
    ]
  ) assertFails(await dir.seqs(`merge-stats -o out.html ${words}`), 1, message);
  assert.deepEqual(dir.names(), Object.keys(files).sort());
});

Deno.test("--shard marks a partial table, and refuses what it cannot divide", async () => {
  using dir = workspace({ "a.fq": READ.repeat(9) });
  assert.match(
    (await dir.seqs("stats --shard 2/2 a.fq")).stdout,
    /^a\.fq \(shard 2\/2\) +FASTQ +DNA +4 /m,
  );
  assertFails(await dir.seqs("stats --shard 0/2 a.fq"), 2, /I from 1 to N/);
  assertFails(await dir.seqs("qc --shard 1/2 --interleaved a.fq"), 2, /deinterleave/);
  assertFails(await dir.seqs("stats --shard 1/2", { stdin: READ }), 1, /stdin.*leave out --shard/);
});
