import assert from "node:assert/strict";
import { detectFormat } from "../../io/mod.ts";
import { block, EOF, join, member } from "../compress/_fixtures.ts";
import { chunked } from "../_support.ts";
import { WATCHED } from "./_fixtures.ts";

const CASES = [
  ["", "empty"],
  ["\n \r\n# note\n", "empty"],
  [">a", "fasta"],
  ["\ufeff\r\n; note\n>a\nAC\n", "fasta"],
  [`#${"x".repeat(20_000)}\n>a\n`, "fasta"],
  [[0xff, 0xfe, 0x3e, 0, 0x61, 0], "fasta"],
  ["@r\nA\n+\nI\n", "fastq"],
  ["@HD\nA\n+\nI\n", "fastq"],
  ["@SQ\tBC:Z:ACGT\nA\n+\nI\n", "fastq"],
  ["@HD\tVN:1.6\n", "sam"],
  ["r001\t99\tref\t7\t30\t8M2I4M1D3M\t=\t37\t39\tTTAGATAAAGGATACTG\t*\n", "sam"],
  ["BAM\x01\0\0\0\0", "bam"],
  ["CRAM\x03\0", "cram"],
  ["BCF\x02\x02", "bcf"],
  ["##fileformat=VCFv4.3\n", "vcf"],
  ["##gff-version 3\n", "gff"],
  ["LOCUS       SCU49845     5028 bp\n", "genbank"],
  ["ID   X56734; SV 1; linear\n", "embl"],
  ["<!DOCTYPE html>\n", "unknown"],
  ["ACGT\n", "unknown"],
];

Deno.test("detectFormat tells format and compression from the bytes, in any chunks", async () => {
  for (const [text, format] of CASES) {
    const forms = { none: join(text), gzip: member(text), bgzf: join(block(text), EOF) };
    for (const [compression, bytes] of Object.entries(forms)) {
      for (const size of [bytes.length < 999 ? 1 : 999, 1 << 16]) {
        assert.deepEqual(await detectFormat(chunked(bytes, [size])), { format, compression });
      }
    }
  }
});

Deno.test("detectFormat reads only the start, and releases the source", async () => {
  const log = [];
  await detectFormat(WATCHED["a stream"](() => ">a\nACGT\n", log));
  assert.deepEqual(log, ["read", "released"]);
});
