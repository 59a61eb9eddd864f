import assert from "node:assert/strict";
import { detectFastaKind } from "../../fasta/mod.ts";
import { encode } from "../_support.ts";

const PROTEINS = ">seq_1\nMSKFKKIPL\n>seq_2\nMQSSSKTCN\n>seq_3\nMEDNMITIY\n";
const GENE = ">g\nATGAAGTTTGCCTAG\n";
const CONTIG = `>c\n${"ACGTN".repeat(20)}\n`;

for (
  const [what, name, text, kind, extension, warns = false] of [
    ["proteins", "proteins.faa", PROTEINS, "protein", ".faa"],
    ["proteins", "a.fasta", PROTEINS, "protein", ".faa"],
    ["proteins", "a.fna", PROTEINS, "protein", ".faa", true],
    ["a short peptide", "a.FAA.gz", ">p\nMKV\n", "protein", ".faa"],
    ["a contig", "a.faa", CONTIG, "genome", ".fna", true],
    ["a contig", undefined, CONTIG, "genome", ".fna"],
    ["a contig", "a.ffn.gz", CONTIG, "genes", ".ffn"],
    ["mostly genes", "cds.fna", GENE + CONTIG + ">r\nguguaa\n", "genes", ".ffn"],
    ["half genes", "a.fa", GENE + CONTIG, "genome", ".fna"],
    ["five genes, then damage", "a.fa", `${GENE.repeat(5)}>x\n!\n`, "genes", ".ffn"],
    ["a chromosome", "a.fa", `${GENE}${GENE}>c\n${"A".repeat(1e6)}!`, "genome", ".fna"],
    ["nothing", "a.faa", "", "protein", ".faa"],
  ]
) {
  Deno.test(`detectFastaKind() of ${what} in ${name} is ${kind}`, async () => {
    const codes = [];
    const onWarning = ({ code }) => codes.push(code);
    assert.deepEqual(await detectFastaKind(encode(text), { name, onWarning }), { kind, extension });
    assert.deepEqual(codes, warns ? ["wrong-extension"] : []);
  });
}

Deno.test("detectFastaKind() gives null for nothing, and refuses what is not FASTA", async () => {
  assert.equal(await detectFastaKind(encode(">a\n"), { name: "a.fa" }), null);
  await assert.rejects(detectFastaKind(encode("<html>"), { name: "a.faa" }), {
    code: "wrong-format",
  });
});
