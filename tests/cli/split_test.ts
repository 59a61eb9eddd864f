import assert from "node:assert/strict";
import { assertFails, assertPrints, READ, workspace } from "./_workspace.ts";

const FASTA = ">a x\nACGT\nac\n>b\nGG-T\n";
const mates = (n) => `@a/${n}\nA\n+\nI\n@b/${n}\nCC\n+\nII\n`;

Deno.test("seqs split names parts after the input, and warns of older ones", async () => {
  using dir = workspace({ "g.v2.fa": FASTA });
  assertPrints(
    await dir.seqs("split -n 2 --tsv g.v2.fa"),
    "file\trecords\tbases\ng.v2.split/g.v2.part_001.fa\t1\t6\ng.v2.split/g.v2.part_002.fa\t1\t4\n",
  );
  const { stderr } = await dir.seqs("split -n 1 -k 4 g.v2.fa");
  assert.match(stderr, /warning: g.v2.split\/g.v2.part_002.fa was there before/);
  assert.equal(
    dir.text("g.v2.split/g.v2.part_001.fa"),
    ">a:1-4 x\nACGT\n>a:5-6 x\nac\n>b:1-4\nGG-T\n",
  );
});

Deno.test("seqs split writes pairs to pairs of files", async () => {
  using dir = workspace({ "s_R1.fq": mates(1), "s_R2.fq": mates(2) });
  const { stdout } = await dir.seqs("split --records 1 -1 s_R1.fq -2 s_R2.fq -o out --json");
  const paths = ["out/s.part_002_R1.fq", "out/s.part_002_R2.fq"];
  assert.deepEqual(JSON.parse(stdout)[1], { paths, records: 1, bases: 4 });
  assert.equal(dir.text(paths[1]), "@b/2\nCC\n+\nII\n");
});

Deno.test("seqs split does not write over its input", async () => {
  using dir = workspace({ "b.fa": FASTA });
  assertFails(await dir.seqs("split --each b.fa -o ."), 2, /it is also the input/);
  assert.deepEqual([dir.names(), dir.text("b.fa")], [["b.fa"], FASTA]);
});

Deno.test("seqs edit and seqs mask pass their flags on", async () => {
  using dir = workspace({ "g.fa": FASTA, "m.bed": "a\t0\t2\n" });
  assertPrints(
    await dir.seqs("edit --upper --rna --remove-gaps --rename c{n} --drop-description -w 5 g.fa"),
    ">c1\nACGUA\nC\n>c2\nGGU\n",
  );
  assertPrints(await dir.seqs("mask --bed m.bed -r b:4 --soft g.fa"), ">a x\nacGT\nac\n>b\nGG-t\n");
  assertFails(
    await dir.seqs("mask -r c g.fa -o out.fa"),
    1,
    /contig "c".* --allow-unknown-contigs allows/,
  );
  assert.deepEqual(dir.names(), ["g.fa", "m.bed"]);
});

Deno.test("seqs split, edit and mask refuse flags that do not go together", async () => {
  using dir = workspace({ "g.fa": FASTA });
  await Promise.all([
    ["split", /Give one of/],
    ["split -n 2 --overlap 1", /--overlap without -k/],
    ["split -k 2 --overlap 2", /Cannot use --overlap/],
    ["split -n 2 -o out.fa", /expected {part}/],
    ["edit --upper --lower", /both --upper and --lower/],
    ["edit --pattern a", /needs --replacement/],
    ["mask --soft", /Give --region/],
    ["mask -r a:5-2", /end is before its start/],
  ].map(async ([words, message]) => assertFails(await dir.seqs(`${words} g.fa`), 2, message)));
});

Deno.test("seqs warns when an output is named for another format", async () => {
  using dir = workspace({ "g.fa": FASTA, "1.fq": mates(1), "2.fq": mates(2), "r.fq": READ });
  await Promise.all([
    ["head r.fq -o a.fa.gz", "a.fa.gz", "fasta"],
    ["revcomp g.fa -o b.fq", "b.fq", "fastq"],
    ["edit -1 1.fq -2 2.fq -o c.fq -O c.fa", "c.fa", "fasta"],
    ["pair repair 1.fq 2.fq -o d.fq -O d.fa", "d.fa", "fasta"],
    ["split -n 1 r.fq -o {part}.fa", "{part}.fa", "fasta"],
  ].map(async ([words, name, to]) => {
    const { code, stderr } = await dir.seqs(words);
    assert.deepEqual([code, stderr.match(/warning: \S+/g)], [0, [`warning: ${name}`]]);
    assert.ok(stderr.includes(`seqs convert --to ${to}`));
  }));
  assertPrints(await dir.seqs("convert r.fq -o e.fa"), "");
});
