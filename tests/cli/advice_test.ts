import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { otherName } from "../../cli/_other_names.ts";
import { seqs } from "../../cli/_seqs.ts";
import { flatten, loadTree } from "../../cli/_subcommands.ts";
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

const SAM = "@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:a\tLN:9\nr\t0\ta\t1\t60\t2M\t*\t0\t0\tAC\tII\n";
const FILES = {
  "a.fq": READ,
  "a.fa": ">a\nACGT\n",
  "a.bed": "a\t0\t2\n",
  "a.sam": SAM,
  "a.vcf": "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n",
  "b.fq": READ.replace("r1", "r2"),
};

for (
  const [line, code, message] of [
    ["flagstat a.sam", 2, /Did you mean "seqs sam flagstat"\?/],
    ["faidx a.fa", 2, /Did you mean "seqs index" or "seqs fetch"\?/],
    ["vcf query a.vcf", 2, /Did you mean "seqs vcf list"\?/],
    ["vcf view a.sam", 1, /looks like SAM\. `seqs sam` has/],
    ["sam view a.vcf", 1, /looks like VCF\. `seqs vcf` has/],
    ["sam fixmate a.sam", 1, /with `seqs sam sort -n`/],
    ["pair check a.fq b.fq", 1, /`seqs pair repair` puts/],
    ["vcf view a.vcf a:1-2", 1, /A region stands where a file should/],
    ["fetch a.fa -r a:1-2", 1, /A region stands where a file should/],
    ["fetch a.fa a.bed", 2, /a\.bed as a region: give it after --bed/],
    ["fetch a.fa -r a.bed", 2, /--bed takes BED/],
    ["index a.fq", 1, /expected FASTA, BAM, BCF, CRAM or lines in BGZF/],
    ["filter --min-gc 1 --max-gc 50 a.fq", 2, /--min-gc 1 with --max-gc 50: .* 1 is 100%/],
    ["qc a.fq -o report.pdf", 2, /as \.pdf: it is HTML/],
  ]
) {
  Deno.test(`seqs ${line} says the way out`, async () => {
    using dir = workspace(FILES);
    assertFails(await dir.seqs(line), code, message);
  });
}

Deno.test("no command is taken for another tool's", async () => {
  const lines = flatten(await loadTree({ command: seqs, path: [] })).map(({ path }) => path);
  assert.ok(lines.some((path) => path.join(" ") === "sam flagstat"));
  assert.deepEqual(lines.filter((path) => otherName(path)), []);
});

for (
  const [line, name, flag] of [
    ["stats a.fq", "x.json", "--json"],
    ["stats a.fq", "x.TSV", "--tsv"],
    ["validate a.fa", "x.json", "--json"],
    ["count a.fq", "x.fa", "--to fasta"],
    ["sam stats a.sam", "x.tsv", "--tsv"],
    ["sam flagstat a.sam", "x.json", "--json"],
    ["sam idxstats a.sam", "x.json", "--json"],
    ["sam coverage a.sam", "x.tsv", "--tsv"],
    ["sam depth a.sam", "x.bedGraph", "--bedgraph"],
    ["vcf stats a.vcf", "x.json", "--json"],
  ]
) {
  Deno.test(`seqs ${line} -o ${name} writes what ${flag} does`, async () => {
    using dir = workspace(FILES);
    assert.equal((await dir.seqs(`${line} -o ${name}`)).code, 0);
    assert.equal(dir.text(name), (await dir.seqs(`${line} ${flag}`)).stdout);
  });
}

for (const [command, file] of [["stats", "a.fq"], ["sam stats", "a.sam"], ["vcf stats", "a.vcf"]]) {
  Deno.test(`seqs ${command} --json writes one array for several files`, async () => {
    using dir = workspace({ ...FILES, copy: FILES[file] });
    const { stdout } = await dir.seqs(`${command} --json ${file} copy`);
    assert.deepEqual(JSON.parse(stdout).map((figures) => figures.file), [file, "copy"]);
  });
}

for (const line of ["list a.fq", "vcf list a.vcf"]) {
  Deno.test(`seqs ${line} writes no TSV under the name of JSON`, async () => {
    using dir = workspace(FILES);
    assertFails(await dir.seqs(`${line} -o x.json`), 2, /\.jsonl/);
    assert.equal((await dir.seqs(`${line} --to jsonl -o x.json`)).code, 0);
  });
}

Deno.test("a flag overrules the name of an output of figures", async () => {
  using dir = workspace(FILES);
  await dir.seqs("stats a.fq --json -o x.tsv");
  assert.equal(JSON.parse(dir.text("x.tsv"))[0].records, 1);
});

for (
  const [line, message] of [
    ["head a.fq -o x.bam", "x.bam is named as alignments, but sequences"],
    ["fetch a.fa a -o x.vcf.gz", "x.vcf.gz is named as variants, but sequences"],
    ["sam view a.sam -o x.bcf", "x.bcf is named as variants, but alignments"],
    ["vcf view a.vcf -o x.bam", "x.bam is named as alignments, but variants"],
    ["vcf concat a.vcf -o x.fa", "x.fa is named as sequences, but variants"],
  ]
) {
  Deno.test(`seqs ${line} warns of the name`, async () => {
    using dir = workspace(FILES);
    const { code, stderr } = await dir.seqs(line);
    assert.deepEqual([code, stderr], [0, `seqs: warning: ${message} are written to it\n`]);
  });
}
