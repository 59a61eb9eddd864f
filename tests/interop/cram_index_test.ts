// samtools uses our CRAI and we use theirs, on the CRAM of both.

import assert from "node:assert/strict";
import {
  buildCrai,
  indexCram,
  IndexedBam,
  readCrai,
  readSam,
  stringifySam,
  writeSam,
} from "../../sam/mod.ts";
import { tempDir } from "../_support.ts";
import { simulate } from "../sam/_cram_reads.ts";
import { dice } from "../sam/_sorted.ts";
import { samtools, viewCram } from "./_cram.ts";
import { assertSame } from "./_peers.ts";

/** Queries near seeded records, with each index in turn. */
async function assertQueriesAgree(dir, path, reference) {
  const placed = (await Array.fromAsync(readSam(path, { reference }))).filter((r) => r.contig);
  const roll = dice(4242);
  const regions = Array.from({ length: 25 }, () => {
    const { contig, start, end } = placed[roll(placed.length)];
    const from = Math.max(1, [start, end, end + 1, start - roll(500)][roll(4)]);
    return `${contig}:${from}-${from + roll(10 ** roll(4))}`;
  }).concat("*");
  await samtools(dir, "index", path);
  const theirs = await readCrai(`${path}.crai`);
  const expected = await viewCram(dir, reference, path, ...regions);
  assert.notEqual(expected, "");
  const ourAnswer = async () => {
    await using cram = await IndexedBam.open(path, { reference, verify: true });
    const records = await Array.fromAsync(cram.query(regions, { separately: true }));
    return stringifySam(records, { omitHeader: true });
  };
  assertSame(await ourAnswer(), expected);
  assert.deepEqual(await indexCram(path), theirs);
  assertSame(await ourAnswer(), expected);
  assertSame(await viewCram(dir, reference, path, ...regions), expected);
}

const SOURCES = {
  "made-up pairs"(dir) {
    const { fasta, header, body } = simulate({ pairs: 8000 });
    Deno.writeTextFileSync(dir.at("ref.fa"), fasta);
    Deno.writeTextFileSync(dir.at("in.sam"), header + body);
  },
  "htslib's index.sam"(dir) {
    Deno.copyFileSync("/usr/share/htslib-test/test/ce.fa", dir.at("ref.fa"));
    Deno.copyFileSync("/usr/share/htslib-test/test/index.sam", dir.at("in.sam"));
  },
};

for (const [name, prepare] of Object.entries(SOURCES)) {
  Deno.test(`CRAM indexes and queries agree with samtools: ${name}`, async () => {
    using dir = tempDir();
    prepare(dir);
    const [input, reference, path] = ["in.sam", "ref.fa", "x.cram"].map((name) => dir.at(name));
    await writeSam(path, readSam(input), { reference });
    await assertQueriesAgree(dir, path, reference);
    for (
      const layout of [
        "seqs_per_slice=70,slices_per_container=3",
        "seqs_per_slice=500,multi_seq_per_slice=1",
        "version=2.1,seqs_per_slice=900",
      ]
    ) {
      await samtools(dir, "view", "-T", reference, "-O", `cram,${layout}`, "-o", path, input);
      await assertQueriesAgree(dir, path, reference);
    }
  });
}

Deno.test("buildCrai refuses samtools' CRAM of unsorted records on one contig", async () => {
  using dir = tempDir();
  const lines = [5, 90, 20].map((start) => `r\t0\tc\t${start}\t9\t2M\t*\t0\t0\tAC\tII\n`);
  Deno.writeTextFileSync(dir.at("in.sam"), `@SQ\tSN:c\tLN:99\n${lines.join("")}`);
  await samtools(dir, "view", "-O", "cram,no_ref=1", "-o", dir.at("x.cram"), dir.at("in.sam"));
  await assert.rejects(buildCrai(dir.at("x.cram")), { code: "unsorted" });
});
