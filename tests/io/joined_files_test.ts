// What `cat` makes of files that start with a byte-order mark, or lack their last line end.

import assert from "node:assert/strict";
import { readIds } from "../../fastx/mod.ts";
import { readLines } from "../../io/mod.ts";
import { compressTabix, IndexedTabix, parseBed, readBed, readGff } from "../../region/mod.ts";
import { readSam, validateSam } from "../../sam/mod.ts";
import { readTable } from "../../table/mod.ts";
import { readVcf, validateVcf } from "../../vcf/mod.ts";
import { tempDir } from "../_support.ts";

const MARK = "\ufeff";
const tabs = (text) => text.replaceAll(" ", "\t");
const VCF_HEADER = tabs("##fileformat=VCFv4.2\n#CHROM POS ID REF ALT QUAL FILTER INFO\n");
const sam = (id) => tabs(`${id} 4 * 0 0 * * 0 0 A I\n`);
const vcf = (contig) => tabs(`${contig} 1 . A C . . .\n`);
const gff = (contig) => tabs(`${contig} . gene 1 2 . + . .\n`);
const bed = (contig) => tabs(`${contig} 1 2\n`);
const names = (read, key) => (source) =>
  Array.fromAsync(read(source), (item) => key ? item[key] : item);

for (
  const [format, namesIn, header, line, isRepeated] of [
    ["SAM", names(readSam, "id"), "@CO\tx\n", sam, false],
    ["VCF", names(readVcf, "contig"), VCF_HEADER, vcf, true],
    ["BED", names(readBed, "contig"), "# x\ntrack name=x\n", bed, true],
    ["GFF", names(readGff, "contig"), "##gff-version 3\n", gff, true],
    ["a table", names(readTable, "id"), "id\tn\n", (id) => `"${id}"\t1\n`, true],
    ["an ID list", readIds, "", (id) => `@${id}\n`, false],
    ["lines", names(readLines), "", (id) => `${id}\n`, false],
  ]
) {
  Deno.test(`A byte-order mark in mid-file is no part of ${format}`, async () => {
    const parts = [header, line("a"), line("b"), "", isRepeated ? header : "", line("c"), ""];
    const text = parts.map((part) => MARK + part).join("");
    const utf8 = new TextEncoder().encode(text);
    const utf16 = new Uint8Array(Uint16Array.from(text, (c) => c.charCodeAt(0)).buffer);
    const byBytes = ReadableStream.from(Array.from(utf8, (byte) => Uint8Array.of(byte)));
    for (const source of [utf8, utf16, byBytes]) {
      assert.deepEqual(await namesIn(source), ["a", "b", "c"]);
    }
  });
}

Deno.test("A byte-order mark in mid-file makes no contig of its own in an index", async () => {
  using dir = tempDir();
  await compressTabix(new Blob([bed("a"), MARK, bed("a"), MARK, bed("b")]), dir.at("x.bed.gz"));
  await using file = await IndexedTabix.open(dir.at("x.bed.gz"));
  assert.deepEqual(file.contigs, ["a", "b"]);
  assert.deepEqual(await Array.fromAsync(file.query(["a", "b"])), [
    "a\t1\t2",
    "a\t1\t2",
    "b\t1\t2",
  ]);
});

Deno.test("Validators report a byte-order mark in mid-file", async () => {
  const errorLines = ({ findings }) =>
    findings.filter((f) => f.severity === "error").map((f) => f.line);
  assert.deepEqual(errorLines(await validateSam(new Blob([sam("a"), MARK, sam("b")]))), [2]);
  assert.deepEqual(errorLines(await validateVcf(new Blob([VCF_HEADER, MARK, vcf("b")]))), [3]);
});

Deno.test("BED files joined without a line end do not read as one record", () => {
  for (const rest of ["", " A", " A 7", " A 7 +", " A 7 + 0 10 0 1 10 0"]) {
    const line = `1 0 10${rest}`;
    for (const text of [`${line}\n${line}${line}\n`, `${line}${line}\n${line}\n`]) {
      for (const spelt of [text, tabs(text)]) assert.throws(() => parseBed(spelt), SyntaxError);
    }
  }
  assert.throws(() => parseBed("1 0 5\n1 0 102 0 5\n"), { code: "joined-records", line: 2 });
});

Deno.test("BED whose columns change is read, with one warning", () => {
  const warnings = [];
  const onWarning = ({ code, line }) => warnings.push([code, line]);
  assert.equal(parseBed("a 0 5\na 0 5 A 7\na 0 5 B\n", { onWarning }).length, 3);
  assert.deepEqual(warnings, [["columns", 2]]);
});
