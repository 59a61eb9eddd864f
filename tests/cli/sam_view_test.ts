import assert from "node:assert/strict";
import { serveFiles } from "../io/_server.ts";
import { SPEC, SPEC_HEADER, SPEC_LINES } from "../sam/_support.ts";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

Deno.test("seqs sam view converts, filters and counts", async () => {
  using dir = workspace({ "a.sam": SPEC });
  assertPrints(await dir.seqs("sam view a.sam -o a.bam"), "");
  assertPrints(await dir.seqs("sam view -h a.bam"), SPEC);
  assertPrints(await dir.seqs("sam view -H a.bam"), SPEC_HEADER);
  assertPrints(await dir.seqs("sam view -f 0x10 -F read2,dup a.bam"), SPEC_LINES[4]);
  assertPrints(await dir.shell("seqs sam view -b a.sam | seqs sam view -c -q 18"), "5\n");
});

Deno.test("seqs sam view refuses an unknown flag and the wrong format", async () => {
  using dir = workspace({ "a.fa": ">a\nAC\n" });
  assertFails(await dir.seqs("sam view -f mapped a.fa"), 2, /flag "mapped"/);
  assertFails(await dir.seqs("sam view a.fa"), 1, /looks like FASTA/);
});

Deno.test("seqs sam view gives SAM with no @SQ lines those of a reference, at a URL too", async () => {
  const text = SPEC_LINES.join("");
  using dir = workspace({ "a.sam": text });
  assertFails(await dir.seqs("sam view -b a.sam -o a.bam"), 1, /no @SQ lines/);
  await using server = serveFiles({
    "r.fa": new TextEncoder().encode(`>ref\n${"A".repeat(45)}\n`),
    "r.fa.fai": new TextEncoder().encode("ref\t45\t5\t45\t46\n"),
  });
  const reference = `-T ${server.url("r.fa")}`;
  assertPrints(await dir.seqs(`sam view ${reference} a.sam -o a.cram`), "");
  assertPrints(await dir.seqs(`sam view -c ${reference} a.cram`), "6\n");
});

Deno.test("seqs sam warns of an output whose name belies it", async () => {
  using dir = workspace({ "a.sam": SPEC });
  assert.match((await dir.seqs("sam view a.sam -o a.fq.gz")).stderr, /named as sequences/);
  assert.match((await dir.seqs("sam fastq a.sam -o a.bam")).stderr, /named as alignments/);
});
