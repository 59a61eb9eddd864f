import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { assertFails, READ, workspace } from "./_workspace.ts";

const mate = (number, bases = "AACC") => `@r1 ${number}:N:0:1\n${bases}\n+\nIIII\n`;

Deno.test("a command of the wrong group is pointed to", async () => {
  using dir = workspace();
  assertFails(await dir.seqs("sam index x.bam"), 2, /Did you mean "seqs index"\?/);
  assertFails(await dir.seqs("sam veiw x.bam"), 2, /Did you mean "view"\?/);
});

Deno.test("a file that was compressed twice is read", async () => {
  using dir = workspace({ "a.fq.gz.gz": gzipSync(gzipSync(READ)) });
  assert.equal((await dir.seqs("head a.fq.gz.gz")).stdout, READ);
});

Deno.test("an empty file of mates is named", async () => {
  using dir = workspace({ "1.fq": mate(1), "2.fq": "" });
  assertFails(await dir.seqs("head -1 1.fq -2 2.fq"), 1, /"r1": 2\.fq ends after 0 records/);
});

Deno.test("demux warns of one mate given twice, and not of its index read", async () => {
  using dir = workspace({
    "1.fq": mate(1),
    "2.fq": mate(2),
    "i.fq": mate(1),
    "b.tsv": "a\tAACC\n",
  });
  const demux = (mates) => dir.seqs(`demux --barcodes b.tsv --count-only --index i.fq ${mates}`);
  assert.match((await demux("-1 1.fq -2 1.fq")).stderr, /^seqs: warning: .* the same mate.*\n$/);
  assert.equal((await demux("-1 1.fq -2 2.fq")).stderr, "");
});

Deno.test("alignments or variants given to a command for reads name the right one", async () => {
  using dir = workspace({ "a.sam": "@HD\tVN:1.6\n", "a.vcf": "##fileformat=VCFv4.2\n" });
  assertFails(await dir.seqs("convert --to fastq a.sam"), 1, /looks like SAM\. `seqs sam fastq`/);
  assertFails(await dir.seqs("stats a.vcf"), 1, /looks like VCF\. `seqs vcf`/);
});

Deno.test("index and fetch have the flag that their limit names", async () => {
  using dir = workspace({ "a.bed": `c\t1\t2\t${"n".repeat(100)}\n` });
  await dir.seqs("index --compress a.bed");
  for (const words of ["index a.bed.gz", "fetch a.bed.gz c"]) {
    assertFails(await dir.seqs(`${words} --max-record-bytes 50`), 1, /--max-record-bytes is the/);
  }
});
