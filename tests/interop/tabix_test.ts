// Needs Debian's tabix, bedtools and htslib-test.

import assert from "node:assert/strict";
import { fetchTranscripts, IndexedFasta } from "../../fasta/mod.ts";
import {
  compressTabix,
  IndexedTabix,
  parseBed,
  parseGff,
  readGff,
  stringifyBed,
  stringifyGff,
  stringifyRegion,
} from "../../region/mod.ts";
import { ROOT, run, tempDir } from "../_support.ts";
import { drawing, featuresOf, PRESETS, regionsOf } from "../region/_features.ts";
import { assertSame, output } from "./_peers.ts";

const HTSLIB = "/usr/share/htslib-test/test/tabix";

/** Has each side make the file and its index, and both answer the same regions from both. */
async function assertAgree(text, preset, csi, regionsFor) {
  using dir = tempDir();
  const [ours, theirs] = [dir.at("ours.gz"), dir.at("theirs.gz")];
  await compressTabix(new Blob([text]), ours, { preset, csi });
  await Deno.writeFile(theirs, (await run("bgzip", [], { stdin: text })).bytes);
  assert.equal((await run("tabix", ["-p", preset, ...csi ? ["-C"] : [], theirs])).code, 0);
  let expected;
  for (const path of [theirs, ours]) {
    await using file = await IndexedTabix.open(path, { buildIndex: false, verify: true });
    const regions = regionsFor(file.contigs).map(stringifyRegion);
    const printed = await output(run("tabix", ["-h", path, ...regions]));
    assertSame(printed, expected ??= printed);
    const lines = await Array.fromAsync(file.query(regions, { separately: true }));
    assert.ok(lines.length > 0);
    assertSame([...file.header, ...lines, ""].join("\n"), expected);
    assertSame([...file.contigs, ""].join("\n"), await output(run("tabix", ["-l", path])));
  }
}

Deno.test("tabix and IndexedTabix use each other's indexes of generated files", async () => {
  for (const preset of PRESETS) {
    const { text } = featuresOf(preset, 10_000);
    for (const csi of [false, true]) await assertAgree(text, preset, csi, () => regionsOf(100, 5));
  }
});

Deno.test("tabix and IndexedTabix use each other's indexes of htslib's files", async () => {
  for (
    const [name, preset, column] of [
      ["bed_file.bed", "bed", 1],
      ["gff_file.gff", "gff", 3],
      ["vcf_file.vcf", "vcf", 1],
      ["large_chr.vcf", "vcf", 1],
    ]
  ) {
    const text = await Deno.readTextFile(`${HTSLIB}/${name}`);
    const rows = text.split("\n").filter((line) => /^[^#]/.test(line)).map((line) =>
      line.split("\t")
    );
    const draw = drawing(7);
    const regions = Array.from({ length: 200 }, () => {
      const row = rows[draw(rows.length)];
      const start = Math.max(0, Number(row[column]) + 4 - draw(2 ** draw(12)));
      return { contig: row[0], start, end: start + 1 + draw(2 ** draw(14)) };
    });
    for (const csi of name.startsWith("large") ? [true] : [false, true]) {
      await assertAgree(text, preset, csi, () => regions);
    }
  }
});

Deno.test("fetchTranscripts() equals bedtools getfasta -split -s, from BED and from GFF3", async () => {
  using dir = tempDir();
  const [fasta, bed, draw] = [dir.at("g.fa"), dir.at("t.bed"), drawing(9)];
  await Deno.copyFile(`${ROOT}examples/genome.fa`, fasta);
  const made = Array.from({ length: 300 }, (_, i) => {
    let at = draw(2500);
    const blocks = Array.from(
      { length: 1 + draw(6) },
      () => ({ start: at += draw(90), end: at += 1 + draw(90) }),
    );
    return {
      contig: "chr1",
      start: blocks[0].start,
      end: at,
      name: `t${i}`,
      strand: "+-."[draw(3)],
      blocks,
    };
  });
  const text = stringifyBed(made) + await Deno.readTextFile(`${ROOT}examples/targets.bed`);
  await Deno.writeTextFile(bed, text);
  const flags = ["-split", "-s", "-nameOnly", "-tab", "-fi", fasta, "-bed", bed];
  const expected = (await output(run("bedtools", ["getfasta", ...flags]))).replace(
    /\(.?\)\t/g,
    "\t",
  );
  const exons = made.flatMap(({ contig, name, strand, blocks }) =>
    blocks.toReversed().map((block) => ({
      ...block,
      contig,
      type: "exon",
      strand,
      attributes: { Parent: name },
    }))
  );
  const genes = await Array.fromAsync(readGff(`${ROOT}examples/genes.gff3`));
  await using genome = await IndexedFasta.open(fasta);
  for (const records of [parseBed(text), parseGff(stringifyGff([...exons, ...genes]))]) {
    const rows = await Array.fromAsync(
      fetchTranscripts(genome, records),
      (r) => `${r.id}\t${r.sequence}\n`,
    );
    assertSame(rows.join(""), expected);
  }
});
