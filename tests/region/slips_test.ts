// Each of these calls, if it were let through, would answer for more than was asked.

import assert from "node:assert/strict";
import * as bio from "../../mod.ts";
import { tempDir } from "../_support.ts";

const example = (name: string): URL => new URL(`../../examples/${name}`, import.meta.url);

Deno.test("Depth and pileup refuse a region or a bare quality as their options", async () => {
  await using bam = await bio.IndexedBam.open(example("aligned.bam"));
  const { pileup, samDepth, samBaseCounts, findLowCoverage, summarizeCoverage } = bio;
  for (const walk of [pileup, samDepth, samBaseCounts, findLowCoverage, summarizeCoverage]) {
    for (const options of [{ contig: "chr1" }, { start: 0 }, { end: 9 }, { minQuality: 30 }]) {
      const message = new RegExp(`${Object.keys(options)[0]}: it is no option here`);
      await assert.rejects(async () => await walk(bam, options), message, walk.name);
    }
  }
});

Deno.test("query refuses bounds as options, and a position as a region", async () => {
  using dir = tempDir();
  await bio.compressTabix(example("genes.gff3"), dir.at("genes.gff3.gz"));
  await using genes = await bio.IndexedTabix.open(dir.at("genes.gff3.gz"));
  await using bam = await bio.IndexedBam.open(example("aligned.bam"));
  await using vcf = await bio.IndexedVcf.open(example("variants.vcf.gz"));
  await using genome = await bio.IndexedFasta.open(example("genome.fa"));
  const points = [{ contig: "chr1", position: 4 }, { contig: "chr1", pos: 5 }];
  for (const file of [genes, bam, vcf]) {
    for (const options of [{ start: 0 }, { end: 9 }]) {
      assert.throws(() => file.query("chr1", options), /expected it in the region/);
    }
    for (const point of points) assert.throws(() => file.query(point), /a position as a region/);
  }
  for (const point of points) {
    await assert.rejects(genome.sequence(point), /a position as a region/);
    assert.equal(await genome.sequence({ ...point, start: 0, end: 6 }), "TTATTA");
  }
  assert.throws(() => genes.query("chr1", { parser: String }), /expected `parse`/);
});
