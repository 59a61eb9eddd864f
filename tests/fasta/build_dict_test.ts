import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { buildDict } from "../../fasta/mod.ts";
import { loadHash, loadPortableHash } from "../../internal/hash.ts";
import { encode } from "../_support.ts";

const contigs = async (text, options) => (await buildDict(encode(text), options)).contigs;
const md5 = (text) => createHash("md5").update(text).digest("hex");

Deno.test("buildDict() gives the MD5 that the SAM specification works out", async () => {
  // The example of section 1.3.2 that has pads.
  const padded = ">ref\nAGCATGTTAGATAA**GATAGCTGTGCTAGTAGGCAGTCAGCGCCAT\n";
  assert.equal((await contigs(padded))[0].md5, "caad65b937c4bc0b33c08f62a9fb5411");
});

Deno.test("buildDict() hashes every symbol in upper case, at every alignment", async () => {
  const symbols = "abcdefghijklmnopqrstuvwxyzAZ*-.=?_~09";
  const sequences = Array.from(symbols, (_, i) => symbols.slice(i));
  const text = sequences.map((sequence, i) => `>s${i}\n${sequence}\n`).join("");
  assert.deepEqual(
    (await contigs(text, { digits: "keep" })).map((contig) => contig.md5),
    sequences.map((sequence) => md5(sequence.toUpperCase())),
  );
});

Deno.test("buildDict() hashes long records without holding them", async () => {
  const sequences = ["ac", "ACgtn".repeat(200_001), "TTg".repeat(100_000), "G"];
  const text = sequences.map((bases, i) => `>s${i} x\r\n${bases.replace(/.{70}/g, "$&\r\n")}\r\n`);
  assert.deepEqual(
    await contigs(text.join(""), { maxRecordBytes: 10 }),
    sequences.map((s, i) => ({ name: `s${i}`, length: s.length, md5: md5(s.toUpperCase()) })),
  );
});

Deno.test("buildDict() adds labels, aliases and alternate loci", async () => {
  const labels = { assembly: "hg38", species: "Homo sapiens", uri: "file:///r.fa" };
  const options = { ...labels, aliases: true, alternates: ["2"] };
  const shared = { length: 1, md5: md5("A"), ...labels };
  assert.deepEqual(await contigs(">chr1\nA\n>2\nA\n>chrM\nA\n", options), [
    { name: "chr1", aliases: ["1"], ...shared },
    { name: "2", aliases: ["chr2"], alternateLocus: "*", ...shared },
    { name: "chrM", aliases: ["M", "chrMT", "MT"], ...shared },
  ]);
  await assert.rejects(contigs("", { species: "a\tb" }), /Cannot use species/);
  await assert.rejects(contigs("", { alternates: "chr1" }), /Cannot use alternates/);
});

Deno.test("buildDict() refuses empty and repeated IDs, and warns of what SAM forbids", async () => {
  await assert.rejects(contigs(">a\nA\n> b\nA\n"), { code: "empty-id", line: 3 });
  await assert.rejects(contigs(">a 1\nA\n>a 2\nA\n"), {
    code: "duplicate-id",
    line: 3,
    message: /"a" is on line 1 too/,
  });
  const warnings = [];
  await contigs(">a(1)\nA\n>b\n", { onWarning: ({ code, line }) => warnings.push([code, line]) });
  assert.deepEqual(warnings, [["invalid-name", 1], ["empty-record", 3]]);
  assert.deepEqual(await contigs(""), []);
});

Deno.test("MD5 is that of RFC 1321, with the host's and without", async () => {
  for (const hash of [await loadHash("md5"), await loadPortableHash("md5")]) {
    assert.equal(hash.hex(encode("abc")), "900150983cd24fb0d6963f7d28e17f72");
    const hasher = hash.start();
    for (const part of ["message", " digest"]) hasher.update(encode(part));
    assert.equal(hasher.hex(), "f96b697d7cb7938d525a2f31aaf161d0");
  }
});
