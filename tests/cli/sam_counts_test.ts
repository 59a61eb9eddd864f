import assert from "node:assert/strict";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const line = (id, flag, contig, start) =>
  `${id}\t${flag}\t${contig}\t${start}\t0\t${flag & 4 ? "*" : "4M"}\t*\t0\t0\tACGT\tIIII\n`;
const [A, B, C] = [line("a", 0, "x", 1), line("b", 0, "x", 9), line("c", 4, "x", 9)];
const FILES = {
  "a.sam": `@SQ\tSN:x\tLN:12\n@SQ\tSN:y\tLN:4\n${A}${B}${C}${line("d", 4, "*", 0)}`,
  "ref.fa": ">x\nACGTACGTACGT\n>y\nACGT\n",
  "t.bed": "x\t4\t9\nx\t10\t12\n",
};

Deno.test("sam idxstats, flagstat, depth and view -c count CRAM as BAM, with no reference", async () => {
  using dir = workspace(FILES);
  await dir.shell("seqs sam view a.sam -o a.bam; seqs sam view -T ref.fa a.sam -o a.cram");
  for (const file of ["a.bam", "a.cram"]) {
    assertPrints(await dir.seqs(`sam idxstats ${file}`), "x\t12\t2\t1\ny\t4\t0\t0\n*\t0\t0\t1\n");
  }
  for (const command of ["flagstat", "depth -a -s -l 4", "view -c"]) {
    const { stdout } = await dir.seqs(`sam ${command} a.bam`);
    assertPrints(await dir.seqs(`sam ${command} a.cram`), stdout);
  }
  assert.match((await dir.seqs("sam coverage a.cram")).stdout, /x +0 +12 +8 /);
  assertFails(await dir.seqs("sam depth -q 5 a.cram"), 1, /--reference/);
});

Deno.test("sam view -L gives each record once, with or without an index", async () => {
  using dir = workspace(FILES);
  await dir.shell("seqs sam view a.sam -o a.bam; seqs index a.bam");
  for (const input of ["a.sam", "< a.bam", "a.bam"]) {
    assertPrints(await dir.shell(`seqs sam view -L t.bed ${input}`), B + C);
  }
  assertPrints(await dir.seqs("sam view --bed t.bed a.bam x:1-4 x:12-12"), B);
});
