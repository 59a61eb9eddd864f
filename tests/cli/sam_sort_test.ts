import assert from "node:assert/strict";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const HEADER = "@SQ\tSN:c\tLN:99\n";
const line = (id, flag, start) => `${id}\t${flag}\tc\t${start}\t9\t2M\t*\t0\t0\tAC\t#I\n`;
const FILES = {
  "in.sam": HEADER + line("p", 0x91, 9) + line("lone", 0x41, 5) + line("p", 0x41, 1),
};

Deno.test("seqs sam sort writes BAM, which merge, --check and stats take", async () => {
  using dir = workspace(FILES);
  assertPrints(
    await dir.shell(
      "seqs sam sort -m 1 -T . in.sam > s.bam; seqs sam merge -u s.bam - < s.bam | seqs sam sort --check",
    ),
    "6 records, sorted by coordinate\n",
  );
  const { stdout, stderr } = await dir.seqs("stats -T s.bam");
  assert.match(stdout, /s\.bam\tFASTQ\tDNA\t3\t6\t/);
  assert.match(stderr, /warning: .*is aligned/);
  assertFails(await dir.seqs("sam merge s.bam in.sam -o m.bam"), 1, /in\.sam: .*"lone" at c:5/);
});

Deno.test("seqs sam fastq pairs distant mates, and needs a file for lone ones", async () => {
  using dir = workspace(FILES);
  assertFails(await dir.seqs("sam fastq in.sam -o 1.fq -O 2.fq"), 1, /"lone".*--orphans/);
  assertPrints(await dir.seqs("sam fastq in.sam -o 1.fa -O 2.fa -s s.fa --quiet"), "");
  assert.deepEqual(["1.fa", "2.fa", "s.fa"].map(dir.text), [">p\nAC\n", ">p\nGT\n", ">lone\nAC\n"]);
});
