import assert from "node:assert/strict";
import { readSam } from "../../sam/mod.ts";
import { bamOf, idsOf } from "../sam/_sorted.ts";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const HEADER = "@SQ\tSN:c\tLN:50\n";
const [X, Y] = [["x", 1], ["y", 11]].map(([id, at]) =>
  `${id}\t0\tc\t${at}\t0\t10M\t*\t0\t0\t*\t*\n`
);
const BAM = await bamOf(HEADER + X + Y);

Deno.test("seqs index writes BAI or CSI, and names the record that is out of order", async () => {
  using dir = workspace({ "a.bam": BAM, "u.bam": await bamOf(HEADER + Y + X), "g.fa": ">a\nA\n" });
  assertPrints(await dir.seqs("index a.bam"), "");
  assertPrints(await dir.seqs("index -c a.bam"), "");
  assertFails(await dir.seqs("index u.bam"), 1, /u\.bam: .*"x".*position 1 after 11/);
  assertFails(await dir.seqs("index -c g.fa"), 2, /--csi with FASTA/);
  assert.deepEqual(dir.names(), ["a.bam", "a.bam.bai", "a.bam.csi", "g.fa", "u.bam"]);
});

Deno.test("seqs fetch gives the alignments of regions", async () => {
  using dir = workspace({ "a.bam": BAM, "b.bam": await bamOf(HEADER + X), "r.bed": "c\t10\t11\n" });
  assertPrints(await dir.seqs("fetch a.bam c:11-12 c:1-15"), Y + X + Y);
  assertPrints(await dir.seqs("fetch -M --with-header a.bam c:11-12 c:1-15"), HEADER + X + Y);
  assertPrints(await dir.seqs("fetch a.bam --bed r.bed -o out.bam"), "");
  assert.deepEqual(await idsOf(readSam(dir.at("out.bam"))), ["y"]);
  assertPrints(await dir.seqs("index b.bam -o other"), "");
  assertFails(await dir.seqs("fetch a.bam --index other c"), 1, /index other: .*stale/);
  assertFails(await dir.seqs("fetch -i a.bam c"), 2, /--reverse-complement with BAM/);
});

Deno.test("seqs sam view takes regions after the file", async () => {
  using dir = workspace({ "a.bam": BAM });
  assertPrints(await dir.seqs("sam view -h a.bam c:11-12 c:1-15"), HEADER + Y + X + Y);
  assertPrints(await dir.seqs("sam view -c -M a.bam c:11-12 c:1-15"), "2\n");
  assertFails(await dir.seqs("sam view -M a.bam"), 2, /--merge-regions with no region/);
});
