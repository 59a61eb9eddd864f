import assert from "node:assert/strict";
import { ROOT, seqs, tempDir } from "../_support.ts";

Deno.test("seqs writes, indexes and fetches CRAM, to the records of the BAM", async () => {
  using dir = tempDir();
  const [bam, cram] = [`${ROOT}examples/aligned.bam`, dir.at("x.cram")];
  const reference = ["-T", `${ROOT}examples/genome.fa`];
  assert.equal((await seqs(["sam", "view", bam, ...reference, "-o", cram])).code, 0);
  assert.equal((await seqs(["index", cram])).code, 0);
  assert.ok(Deno.statSync(`${cram}.crai`).size > 0);
  const { stdout } = await seqs(["fetch", bam, "chr1:101-900"]);
  assert.notEqual(stdout, "");
  for (const command of [["fetch"], ["sam", "view"]]) {
    assert.equal((await seqs([...command, cram, "chr1:101-900", ...reference])).stdout, stdout);
  }
  const bare = await seqs(["fetch", cram, "chr1:101-900"]);
  assert.deepEqual([bare.code, /--reference|-T/.test(bare.stderr)], [1, true], bare.stderr);
});

Deno.test("seqs sam view says what CRAM changes", async () => {
  using dir = tempDir();
  const stdin = "@SQ\tSN:c\tLN:9\nr\t0\tc\t1\t9\t2=\t*\t0\t0\tAC\tII\n";
  const { code, stderr } = await seqs(["sam", "view", "-o", dir.at("x.cram")], { stdin });
  assert.equal(code, 0);
  assert.match(stderr, /warning.*= and X operations/);
});
