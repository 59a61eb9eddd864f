import assert from "node:assert/strict";
import { readVcf, writeVcf } from "../../vcf/mod.ts";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const [A, B] = ["a\t0\t5\tx\n", "a\t4\t8\ty\n"];

Deno.test("seqs index and fetch take lines", async () => {
  using dir = workspace({
    "p.bed": `#h\n${A}${B}`,
    "bad.bed": B + A,
    "t.tsv": "id\tat\tc\nx\t7\tb\n",
  });
  assertFails(await dir.seqs("index p.bed"), 1, /needs BGZF/);
  assertFails(await dir.seqs("index --compress bad.bed"), 1, /bad.bed:2: .*not sorted/);
  assertPrints(await dir.seqs("index --compress p.bed"), "");
  assert.deepEqual(dir.names(), ["bad.bed", "p.bed", "p.bed.gz", "p.bed.gz.tbi", "t.tsv"]);
  assertPrints(await dir.seqs("fetch p.bed.gz a:6 a:1-5"), B + A + B);
  assertPrints(await dir.seqs("fetch -M --with-header p.bed.gz a:6 a:1-5"), `#h\n${A}${B}`);
  assertPrints(await dir.seqs("index --compress --columns 3,2 --skip-lines 1 t.tsv"), "");
  assertPrints(await dir.seqs("fetch t.tsv.gz b:7-7"), "x\t7\tb\n");
});

Deno.test("seqs fetch gives transcripts, and validate checks annotations", async () => {
  const exon = (start, end) =>
    `a\t.\texon\t${start}\t${end}\t.\t-\t.\tgene_id "g"; transcript_id "t";\n`;
  using dir = workspace({
    "g.fa": ">a\nAACCGGTT\n",
    "t.gtf": `##gff-version 2\n${exon(1, 2)}${exon(5, 6)}`,
  });
  assertPrints(await dir.seqs("fetch g.fa --gff t.gtf"), ">t\nCCTT\n");
  assertPrints(await dir.seqs("fetch g.fa --bed -", { stdin: "a\t0\t3\tn\t0\t-\n" }), ">n\nGTT\n");
  assertFails(await dir.seqs("fetch g.fa --gff t.gtf a:1-2"), 2, /other regions/);
  assert.match((await dir.seqs("validate t.gtf")).stdout, /: valid GTF: 3 lines, 2 records/);
  const { code, stdout } = await dir.seqs("validate --format bed", { stdin: `${A}a\t9\t8\tz\n` });
  assert.equal(code, 1);
  assert.match(stdout, /:2: error: .*\[invalid-position\]/);
});

Deno.test("seqs index and fetch take VCF and BCF", async () => {
  const header =
    "##fileformat=VCFv4.3\n##contig=<ID=a>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";
  const [x, y] = ["a\t1\tx\tAC\tA\t.\t.\t.\n", "a\t9\ty\tG\tT\t.\t.\t.\n"];
  using dir = workspace();
  for (const [name, index] of [["v.vcf.gz", "tbi"], ["v.bcf", "csi"]]) {
    await writeVcf(dir.at(name), readVcf(new Blob([header, x, y])));
    assertPrints(await dir.seqs(`index ${name}`), "");
    assert.ok(dir.names().includes(`${name}.${index}`));
    assertPrints(await dir.seqs(`fetch ${name} a:9 a:2-2`), y + x);
  }
});

Deno.test("index --compress gives its copy one extension, and makes none of BGZF", async () => {
  using dir = workspace({ "a.bed": "x\t1\t5\n" });
  await dir.shell(
    "gzip < a.bed > b.bed.gz && seqs compress a.bed -o c.bed.gz && seqs compress a.bed -o d.bed.zst",
  );
  const { code, stderr } = await dir.seqs("index --compress b.bed.gz c.bed.gz d.bed.zst");
  assert.deepEqual([code, stderr], [
    0,
    "seqs: b.bed.gz is plain gzip, so its BGZF copy is b.bed.bgz\n",
  ]);
  const made =
    "a.bed b.bed.bgz b.bed.bgz.tbi b.bed.gz c.bed.gz c.bed.gz.tbi d.bed.gz d.bed.gz.tbi d.bed.zst";
  assert.deepEqual(
    Array.from(Deno.readDirSync(dir.path), ({ name }) => name).sort(),
    made.split(" "),
  );
});
