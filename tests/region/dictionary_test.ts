import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import {
  isContigName,
  isSameContig,
  parseDict,
  readDict,
  SequenceDictionary,
  stringifyDict,
} from "../../region/mod.ts";

const MD5 = "dfabdbb36e239a6da88957841f32b8e4";
const TEXT = "@HD\tVN:1.0\tSO:unsorted\n" +
  "@SQ\tSN:chr1\tLN:101\tAN:foo,bar,car\tAS:hg38\n" +
  `@SQ\tSN:alt\tLN:5000000000\tM5:${MD5}\tAH:chr1:2-9\tUR:file:///r.fa\tSP:Homo sapiens\tDS:µ\t` +
  "TP:circular\txy:z\n";
const CONTIGS = [{ name: "chr1", length: 101, aliases: ["foo", "bar", "car"], assembly: "hg38" }, {
  name: "alt",
  length: 5e9,
  md5: MD5,
  uri: "file:///r.fa",
  species: "Homo sapiens",
  description: "µ",
  alternateLocus: "chr1:2-9",
  topology: "circular",
  tags: { xy: "z" },
}];

for (
  const [title, text] of Object.entries({
    "a .dict": TEXT,
    "CRLF, a BOM and blank lines": `\ufeff\r\n${TEXT.replaceAll("\n", "\r\n\r\n")}`,
    "trailing spaces": TEXT.replaceAll("\n", " \n"),
    "no final line end": TEXT.trimEnd(),
    "UTF-16": new Uint8Array(Buffer.from(`\ufeff${TEXT}`, "utf16le")),
    "a SAM file": `${TEXT}@RG\tID:a\n@CO\thi\nr\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\nnot read\n`,
  })
) {
  Deno.test(`parseDict() and readDict() read ${title}`, async () => {
    assert.deepEqual(parseDict(text).contigs, CONTIGS);
    assert.deepEqual((await readDict(new Blob([text]))).contigs, CONTIGS);
  });
}

for (
  const [line, code, message] of [
    ["@SQ\tSN:a", "invalid-header", /no LN tag/],
    ["@SQ SN:a LN:1", "invalid-header", /spaces, not tabs/],
    ["@SQ\tSN:a\tLN:1e3", "invalid-header", /LN is "1e3"/],
    ["@SQ\tSN:a\tLN:1\tLN:2", "invalid-header", /two "LN" tags/],
    ["@SQ\tSN:chr1\tLN:1", "duplicate-name", /on line 2 too/],
    [">chr1", "wrong-format", /looks like FASTA/],
  ]
) {
  Deno.test(`parseDict() refuses ${JSON.stringify(line)}`, () => {
    assert.throws(() => parseDict(TEXT + line), { code, message, line: 4 });
  });
}

Deno.test("stringifyDict() writes every tag, and refuses what would not read back", () => {
  assert.equal(stringifyDict(CONTIGS), TEXT);
  assert.equal(`@HD\tVN:1.0\tSO:unsorted\n${new SequenceDictionary(CONTIGS)}`, TEXT);
  const flaws = [{ name: "" }, { species: "a\tb" }, { aliases: ["a,b"] }, { tags: { LN: "1" } }];
  for (const flaw of flaws) {
    assert.throws(() => stringifyDict([{ name: "a", length: 1, ...flaw }]), TypeError);
  }
});

Deno.test("SequenceDictionary looks up by name, alias and index", () => {
  const dictionary = new SequenceDictionary(CONTIGS);
  for (const key of ["chr1", "bar", 0]) assert.deepEqual(dictionary.get(key), CONTIGS[0]);
  for (const key of ["0", "length", 2, -1]) assert.equal(dictionary.get(key), undefined);
  assert.deepEqual([...dictionary], CONTIGS);
  assert.notDeepEqual(dictionary, new SequenceDictionary(CONTIGS.slice(1)));
});

Deno.test("SequenceDictionary refuses a name twice, and does not guess at a shared alias", () => {
  const contig = (name, ...aliases) => ({ name, length: 1, aliases });
  assert.throws(() => new SequenceDictionary([contig("a"), contig("a")]), /an earlier one/);
  assert.throws(() => new SequenceDictionary([{ name: "a", length: -1 }]), RangeError);
  const shared = new SequenceDictionary([
    contig("a", "b", "x"),
    contig("b", "x"),
    contig("c", "x"),
  ]);
  assert.deepEqual(["b", "x"].map((name) => shared.indexOf(name)), [1, -1]);
});

Deno.test("isSameContig() goes by names, length and the MD5s that both have", () => {
  const a = { name: "a", length: 9, md5: MD5, aliases: ["x"] };
  const answers = [
    { name: "b", aliases: ["x"] },
    { name: "a", md5: MD5.toUpperCase() },
    { name: "b", md5: MD5 },
    { name: "a", md5: "0".repeat(32) },
    { name: "a", length: 8 },
  ].map((b) => isSameContig(a, { length: 9, ...b }));
  assert.deepEqual(answers, [true, true, false, false, false]);
  const dictionary = new SequenceDictionary(CONTIGS);
  assert.equal(dictionary.isSame(new SequenceDictionary(CONTIGS.toReversed())), false);
});

Deno.test("isContigName() allows what the SAM specification does", () => {
  for (let code = 0; code < 256; code++) {
    const letter = String.fromCharCode(code);
    const allowed = code > 32 && code < 127 && !"\\,\"`'()[]{}<>".includes(letter);
    assert.equal(isContigName(`a${letter}`), allowed, letter);
    assert.equal(isContigName(letter), allowed && !"*=".includes(letter), letter);
  }
  assert.equal(isContigName(""), false);
});
