// The programs of examples/recipes, against peer tools and against reads whose alleles are known.

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { ROOT, run } from "../_support.ts";
import { workspace } from "../cli/_workspace.ts";
import { assertSame, output, python } from "./_peers.ts";

const [VCF, BAM, FASTA, GFF] = ["variants.vcf.gz", "aligned.bam", "genome.fa", "genes.gff3"]
  .map((name) => `${ROOT}examples/${name}`);

const recipe = (dir, name, ...args) =>
  run(Deno.execPath(), ["run", "-A", `${ROOT}examples/recipes/${name}.ts`, ...args], {
    cwd: dir.path,
  });
async function cook(dir, name, ...args) {
  const { code, stderr } = await recipe(dir, name, ...args);
  assert.deepEqual({ code, stderr }, { code: 0, stderr: "" });
}
const shell = (dir, line) => output(dir.shell(line));
const lines = (rows) => rows.map((row) => `${row.replaceAll(" ", "\t")}\n`).join("");
const vcfOf = (...sites) =>
  "##fileformat=VCFv4.3\n##contig=<ID=c,length=40>\n" +
  '##INFO=<ID=END,Number=1,Type=Integer,Description="End">\n' +
  lines([
    "#CHROM POS ID REF ALT QUAL FILTER INFO",
    ...sites.map((site) =>
      site.replace(/^(\d+) (\S+ \S+) ?(.*)/, (_, pos, alleles, info) =>
        `c ${pos} . ${alleles} . . ${info || "."}`)
    ),
  ]);

// Bases 11 to 16 are a repeat of CA, and part of the contig is masked.
const GENOME = ">c\nGATCGTACGTCACACAGTTCgatgcctaGGATCCATGCTA\n";

Deno.test("annotate_depth gives the depths of samtools", async () => {
  using dir = workspace();
  await cook(dir, "annotate_depth", VCF, BAM, "once.bcf");
  await cook(dir, "annotate_depth", "once.bcf", BAM, "twice.vcf");
  const depths = new Set((await shell(dir, `samtools depth -aa -J -Q 20 ${BAM}`)).split("\n"));
  const ours = await shell(dir, "bcftools query -f '%CHROM\\t%POS\\t%BAM_DP\\n' twice.vcf");
  assert.deepEqual(ours.split("\n").filter((line) => !depths.has(line)), []);
  assertSame(
    await shell(dir, "bcftools annotate -x INFO/BAM_DP twice.vcf | grep -v '^#'"),
    await shell(dir, `bcftools view -H ${VCF}`),
  );
});

Deno.test("filter_by_support counts alleles wherever a repeat lets an indel lie", async () => {
  const read = (id, position, cigar, bases, flag = 0, quality = 60) =>
    `${id} ${flag} c ${position} ${quality} ${cigar} * 0 0 ${bases} *`;
  const sam = lines([
    "@SQ SN:c LN:40",
    read("ref", 7, "14M", "ACGTCACACAGTTC"),
    read("deletedLeft", 7, "4M2D8M", "ACGTCACAGTTC"),
    read("deletedMiddle", 7, "7M2D5M", "ACGTCACAGTTC", 16),
    read("deletedRight", 7, "2S8M2D4M", "TTACGTCACAGTTC"),
    read("inserted", 7, "10M2I4M", "ACGTCACACACAGTTC", 16),
    read("otherInsertion", 7, "4M2I10M", "ACGTGGCACACAGTTC"),
    read("endsInRepeat", 7, "8M", "ACGTCACA"),
    read("spliced", 7, "4M2N8M", "ACGTCACAGTTC"),
    read("duplicate", 7, "4M2D8M", "ACGTCACAGTTC", 1024),
    read("misplaced", 7, "4M2D8M", "ACGTCACAGTTC", 0, 19),
    ...[65, 145].map((flag) => read("pair", 21, "8M", "GACGCCAA", flag)),
    read("single", 21, "8M", "GACGCCAA"),
    read("third", 23, "6M", "CGCCTA", 16),
    read("other", 21, "8M", "GAGGCCTA"),
  ]);
  using dir = workspace({
    "g.fa": GENOME,
    "r.sam": sam,
    "v.vcf": vcfOf(
      "1 G GT",
      "10 TCA T,TCACA",
      "14 ACA A",
      "23 T G,C,*",
      "23 TGCCT CGCCA",
      "27 T A",
      "30 G <DEL> END=35",
      "39 TA T",
    ),
    "wrong.vcf": vcfOf("2 C T"),
  });
  await shell(dir, "samtools sort -o r.bam r.sam && echo sorted");
  await cook(dir, "filter_by_support", "v.vcf", "r.bam", "g.fa", "out.vcf");
  assert.equal(
    await shell(dir, "bcftools query -f '%POS\\t%ALT\\t%SUPPORT\\n' out.vcf"),
    lines(["10 T,TCACA 1,3,1", "14 A 1,3", "23 G,C,* 0,1,3,.", "30 <DEL> 0,."]),
  );
  const wrong = await recipe(dir, "filter_by_support", "wrong.vcf", "r.bam", "g.fa", "no.vcf");
  assert.match(wrong.stderr, /REF at c:2 is not what g.fa has/);
  assert.equal(wrong.code, 1);
});

Deno.test("filter_by_support finds the example variants in the example reads", async () => {
  using dir = workspace();
  await cook(dir, "filter_by_support", VCF, BAM, FASTA, "out.vcf", "1");
  const count = async (file) => Number(await shell(dir, `bcftools view -H ${file} | wc -l`));
  assert.ok(await count("out.vcf") > await count(VCF) / 2);
});

Deno.test("flanks gives the bases of pysam, and names each wrong REF", async () => {
  using dir = workspace({
    "g.fa": GENOME,
    "v.vcf": vcfOf("1 G A", "2 C T", "10 TCA T,TCACA", "21 G <DEL> END=30", "40 A .", "40 AC A"),
  });
  const { code, stderr } = await recipe(dir, "flanks", "v.vcf", "g.fa", "out.tsv");
  assert.equal(code, 1);
  assert.match(stderr, /^c:2: REF is C, .* "A"\nc:40: REF is AC, .* "A"\n$/);
  const script = `
import pysam, sys
genome = pysam.FastaFile(sys.argv[2])
print("contig", "position", "ref", "alt", "left", "right", sep="\\t")
for v in pysam.VariantFile(sys.argv[1]):
    bases = genome.fetch(v.contig).upper()
    if bases.startswith(v.ref, v.start):
        for alt in v.alts or ".":
            print(v.contig, v.pos, v.ref, alt, bases[:v.start][-20:], bases[v.stop:][:20], sep="\\t")`;
  assertSame(dir.text("out.tsv"), await python(script, dir.at("v.vcf"), dir.at("g.fa")));
});

Deno.test("translate_genes gives the proteins of Biopython, from GFF3 and GTF", async () => {
  const gff = Deno.readTextFileSync(GFF);
  const gtf = gff.match(/^.*\tCDS\t.*\n/gm).join("")
    .replace(/ID=.*Parent=(.*)/g, 'gene_id "g$1"; transcript_id "$1";');
  using dir = workspace({ "genes.gtf": gtf });
  const script = `
import sys
from Bio import SeqIO
from Bio.Seq import Seq
genome, genes = SeqIO.to_dict(SeqIO.parse(sys.argv[2], "fasta")), {}
for f in (line.split() for line in open(sys.argv[1]) if "\\tCDS\\t" in line):
    key = f[8].split("Parent=")[1], f[6]
    genes[key] = genes.get(key, Seq("")) + genome[f[0]].seq[int(f[3]) - 1:int(f[4])]
for (name, strand), cds in genes.items():
    print(name, (cds.reverse_complement() if strand == "-" else cds).translate(cds=True), sep="\\t")`;
  for (const annotation of [GFF, "genes.gtf"]) {
    await cook(dir, "translate_genes", annotation, FASTA, "out.faa");
    const ours = await shell(dir, "seqkit fx2tab out.faa | cut -f 1,2");
    assertSame(ours, await python(script, GFF, FASTA));
  }
});

Deno.test("covering_reads gives the reads of samtools", async () => {
  using dir = workspace({ "none.vcf": vcfOf() });
  await cook(dir, "covering_reads", VCF, BAM, "out.bam");
  const bed = `<(bcftools query -f '%CHROM\\t%POS0\\t%END\\n' ${VCF})`;
  assertSame(
    await shell(dir, "samtools view out.bam"),
    await shell(dir, `samtools view -F 4 -L ${bed} ${BAM}`),
  );
  await cook(dir, "covering_reads", "none.vcf", BAM, "none.bam");
  assert.equal(await shell(dir, "samtools view -c none.bam"), "0\n");
});

Deno.test("The commands of docs/recipes.md run", async () => {
  using dir = workspace();
  cpSync(`${ROOT}examples`, dir.at("examples"), { recursive: true });
  const page = Deno.readTextFileSync(`${ROOT}docs/recipes.md`);
  const commands = [...page.matchAll(/^deno run -A examples\/recipes\/(\w+)\.ts (.*)/gm)];
  assert.equal(commands.length, 5);
  for (const [, name, words] of commands) await cook(dir, name, ...words.split(" "));
});
