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
