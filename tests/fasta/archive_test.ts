import assert from "node:assert/strict";
import { buildDict, countFasta, validateFasta } from "../../fasta/mod.ts";
import { workspace } from "../cli/_workspace.ts";

Deno.test("The FASTA tools read every member of an archive, and name it in findings", async () => {
  using dir = workspace({ "a.fa": ">a\nACGT\n>e", "b.fa": ">b\nAC!T" });
  assert.equal((await dir.shell("tar cf bad.tar a.fa b.fa && tar cf one.tar a.fa")).code, 0);
  const { lines, records, findings } = await validateFasta(dir.at("bad.tar"));
  assert.deepEqual([lines, records], [5, 3]);
  assert.deepEqual(
    findings.map(({ source, line, code }) => [source.match(/\w\.fa/)[0], line, code]),
    [
      ["b.fa", 2, "invalid-base"],
      ["a.fa", 3, "empty-record"],
    ],
  );
  assert.deepEqual(await countFasta(dir.at("one.tar")), { records: 2, bases: 4 });
  assert.equal((await buildDict(dir.at("one.tar"))).size, 2);
});

Deno.test("validateFasta guesses the alphabet of each member of an archive", async () => {
  using dir = workspace({ "g.fna": `>g\n${"ACGT".repeat(300)}\nL\n`, "p.faa": ">p\nMKLEFPQ*\n" });
  await dir.shell("tar cf gp.tar g.fna p.faa && tar cf pg.tar p.faa g.fna");
  for (const [name, first] of [["gp.tar", "base"], ["pg.tar", "protein"]]) {
    const { alphabet, findings } = await validateFasta(dir.at(name));
    assert.equal(alphabet, first);
    assert.deepEqual(findings.map(({ recordId, code }) => [recordId, code]), [[
      "g",
      "invalid-base",
    ]]);
  }
});
