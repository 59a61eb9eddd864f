import assert from "node:assert/strict";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const ACGT = "LN:4\tM5:f1f8f4bf413b16ad135722aa4591043e";

Deno.test("seqs dict joins its inputs, each with its own place", async () => {
  using dir = workspace({ "a.fa": ">a\nACGT\n", "ref.alt": "@SQ\tSN:a\nb\t0\ta\n" });
  const uri = `file://${Deno.realPathSync(dir.at("a.fa"))}`;
  assertPrints(
    await dir.seqs("dict -l ref.alt a.fa -", { stdin: ">b\nacgt\n" }),
    `@HD\tVN:1.0\tSO:unsorted\n@SQ\tSN:a\t${ACGT}\tUR:${uri}\n@SQ\tSN:b\t${ACGT}\tAH:*\n`,
  );
  assertPrints(await dir.seqs("dict -H --no-uri a.fa"), `@SQ\tSN:a\t${ACGT}\n`);
});

Deno.test("seqs dict leaves no file when two inputs share a name", async () => {
  using dir = workspace({ "a.fa": ">a\nACGT\n", "b.fa": ">a\nA\n" });
  assertFails(await dir.seqs("dict a.fa b.fa -o x.dict"), 1, /b\.fa: .*"a" is in an earlier file/);
  assert.deepEqual(dir.names(), ["a.fa", "b.fa"]);
  assertFails(await dir.seqs(["dict", "-s", "a\tb", "a.fa"]), 2, /Cannot use --species/);
});
