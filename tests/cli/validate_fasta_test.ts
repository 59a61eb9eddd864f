import assert from "node:assert/strict";
import { assertFails, READ, workspace } from "./_workspace.ts";

Deno.test("seqs validate takes FASTA by its bytes, or failing those by its name", async () => {
  using dir = workspace({ "a.txt": ">a\nACGR\n>a\nAC\n", "b.fa": "ACGT\n" });
  const { code, stdout } = await dir.seqs("validate a.txt b.fa -", { stdin: ">p\nMSKFEL*\n" });
  assert.deepEqual(stdout.split("\n"), [
    'a.txt:3: error: The ID "a" is repeated, at lines 1 and 3 [duplicate-id]',
    "a.txt: invalid FASTA: 4 lines, 2 records, 1 error, 0 warnings",
    'b.fa:1: error: Cannot parse FASTA: found "ACGT", expected a header that starts with ">" [missing-header]',
    "b.fa: invalid FASTA: 1 line, 0 records, 1 more damaged, 1 error, 0 warnings",
    "stdin: valid FASTA: 2 lines, 1 record, 0 errors, 0 warnings",
    "",
  ]);
  assert.equal(code, 1);
  assert.match((await dir.seqs("validate -b base a.txt")).stdout, /"R" .* --iupac allows it/);
});

Deno.test("seqs validate refuses a check that the format cannot have", async () => {
  using dir = workspace({ "a.fa": ">a\nA\n", "a.fq": READ });
  assertFails(await dir.seqs("validate --interleaved a.fa"), 2, /--interleaved: a\.fa is FASTA/);
  assertFails(await dir.seqs("validate -b protein a.fq"), 2, /-b protein: a\.fq is FASTQ/);
  assertFails(await dir.seqs("validate --letters A,C a.fa"), 2, /Cannot use --letters/);
});
