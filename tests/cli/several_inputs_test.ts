import assert from "node:assert/strict";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const read = (id, flag, contig, pos, tags = "") =>
  `${id}\t${flag}\t${contig}\t${pos}\t9\t${flag & 4 ? "*" : "2M"}\t*\t0\t0\tAC\tII${tags}\n`;
const HD = "@HD\tVN:1.6\tSO:coordinate\n";
const [X, Y] = ["@SQ\tSN:x\tLN:12\n", "@SQ\tSN:y\tLN:8\n"];
const [A, B, C, D] = [
  read("a", 0, "x", 5, "\tRG:Z:g"),
  read("b", 0, "y", 1, "\tRG:Z:g"),
  read("c", 0, "x", 2),
  read("d", 4, "*", 0),
];
const RENAMED = B.replace(":g", ":g-2");
const SAMS = {
  "a.sam": `${HD}${X}@RG\tID:g\tSM:one\n${A}`,
  "b.sam": `${HD}${Y}${X}@RG\tID:g\tSM:two\n${B}${C}${D}`,
  "other.sam": "@SQ\tSN:x\tLN:13\n",
  "bare.sam": B,
};

Deno.test("sam view joins its inputs under one header that claims no order", async () => {
  using dir = workspace(SAMS);
  const { stdout, stderr } = await dir.seqs("sam view -h a.sam b.sam");
  const groups = "@RG\tID:g\tSM:one\n@RG\tID:g-2\tSM:two\n";
  assert.equal(stdout, `@HD\tVN:1.6\tSO:unsorted\n${X}${Y}${groups}${A}${RENAMED}${C}${D}`);
  assert.match(stderr, /b\.sam: The read group "g" is now "g-2"/);
  assertPrints(await dir.shell("seqs sam view bare.sam - < <(cat bare.sam)"), B + B);
  assertFails(await dir.seqs("sam view a.sam other.sam"), 1, /other\.sam: .*13 bases, and 12/);
  assertFails(await dir.seqs("sam view a.sam bare.sam"), 1, /join bare\.sam .* no @SQ/);
});

Deno.test("sam view tells files from regions by their spelling", async () => {
  using dir = workspace({ ...SAMS, x: "" });
  await dir.shell("seqs sam view a.sam -o a.bam && seqs sam view -b b.sam -o b");
  assertPrints(await dir.seqs("sam view --quiet a.bam ./b x"), A + C);
  assertFails(await dir.seqs("sam view a.bam ./b x --index i"), 2, /--index with several/);
});

Deno.test("the other sam commands take several inputs", async () => {
  using dir = workspace(SAMS);
  const out = async (words) => (await dir.seqs(`sam ${words} --quiet a.sam b.sam`)).stdout;
  assert.match(await out("flagstat"), /^4 \+ 0 in total.*^3 \+ 0 mapped/ms);
  assert.equal(await out("idxstats"), "x\t12\t2\t0\ny\t8\t1\t0\n*\t0\t0\t1\n");
  assert.ok((await out("sort --to sam")).endsWith(C + A + RENAMED + D));
  assert.match(await out("sort --check"), /^a\.sam: 1 record, .*\nb\.sam: 3 records, /);
  assert.equal(await out("fastq --to fasta"), ">a\nAC\n>b\nAC\n>c\nAC\n>d\nAC\n");
  assert.equal((await out("clip --left 1")).match(/1S1M/g).length, 3);
  assertFails(await dir.seqs("sam fixmate a.sam b.sam"), 1, /coordinate/);
});

Deno.test("sam idxstats counts SAM, standard input and unsorted BAM by reading", async () => {
  using dir = workspace({ "u.sam": X + Y + B + D + C + read("e", 4, "x", 1), "bare.sam": B });
  const counts = "x\t12\t1\t1\ny\t8\t1\t0\n*\t0\t0\t1\n";
  const line = "seqs sam idxstats u.sam; seqs sam view -b u.sam | tee u.bam | seqs sam idxstats";
  assertPrints(await dir.shell(`${line}; seqs sam idxstats u.bam`), counts.repeat(3));
  assertFails(await dir.seqs("sam idxstats bare.sam"), 1, /no @SQ/);
});

Deno.test("vcf view, list and annotate take several inputs of the same samples", async () => {
  const vcf = (samples, pos, calls) =>
    `##fileformat=VCFv4.3\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t${samples}\n` +
    site(pos, calls);
  const site = (pos, calls) => `x\t${pos}\t.\tA\tC\t.\t.\t.\tGT\t${calls}\n`;
  using dir = workspace({
    "a.vcf": vcf("p\tq", 1, "0\t1"),
    "b.vcf": vcf("q\tp", 5, "0\t1"),
    "c.vcf": vcf("p\tr", 9, "0\t1"),
  });
  const both = site(1, "0\t1") + site(5, "1\t0");
  assertPrints(await dir.seqs("vcf view -H a.vcf b.vcf"), both);
  assertPrints(await dir.seqs("vcf list --no-header -c POS a.vcf b.vcf"), "1\n5\n");
  assert.ok((await dir.seqs("vcf annotate -x ID a.vcf b.vcf")).stdout.endsWith(both));
  assert.match((await dir.seqs("vcf view b.vcf a.vcf")).stderr, /not sorted.*vcf concat -a/);
  assertFails(await dir.seqs("vcf view a.vcf c.vcf"), 1, /c\.vcf: .*lacks the sample "q"/);
  await dir.seqs("index --compress a.vcf b.vcf");
  assertPrints(await dir.seqs("vcf view -H -r x:2-9 a.vcf.gz b.vcf.gz"), site(5, "1\t0"));
});
