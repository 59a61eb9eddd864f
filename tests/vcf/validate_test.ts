import assert from "node:assert/strict";
import { gunzipSync, gzipSync } from "node:zlib";
import { readVcf, validateVcf, writeVcf } from "../../vcf/mod.ts";
import { check, chunked, encode, fc, ROOT } from "../_support.ts";

const COLUMNS = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO";
const tabbed = (line) => line.replaceAll(" ", "\t").replaceAll("~", " ");

/** In a record, a space stands for a tab and "~" for a space. */
function vcf(version, meta, records = []) {
  const samples = records[0]?.split(" ").length > 8 ? "\tFORMAT\tS1" : "";
  return [`##fileformat=VCFv4.${version}`, ...meta, COLUMNS + samples, ...records.map(tabbed), ""]
    .join("\n");
}

const declare = (kind, id, number, type) =>
  `##${kind}=<ID=${id},Number=${number},Type=${type},Description="">`;

const seen = new Set();

/** The codes, with "?" after a warning's. What is merely not declared is left out. */
async function codesOf(text, hidden = /^undeclared/) {
  const { findings } = await validateVcf(new Blob([text]));
  for (const { code } of findings) seen.add(code);
  return findings.filter(({ code }) => !hidden.test(code))
    .map(({ code, severity }) => severity === "error" ? code : `${code}?`).join(" ");
}

/** A line, then what it gives from each version on: `{ 1: "a", 3: "b" }` is "a" in 4.1 and 4.2. */
function testVersions(title, toText, cases) {
  Deno.test(`validateVcf() checks ${title} by the file's version`, async () => {
    for (const [line, given] of cases) {
      const steps = typeof given === "string" ? { 1: given } : given;
      for (let version = 1, expected; version <= 5; version++) {
        expected = steps[version] ?? expected;
        if (expected === undefined) continue;
        assert.equal(await codesOf(toText(version, line)), expected, `4.${version}: ${line}`);
      }
    }
  });
}

testVersions("meta lines", (version, lines) => vcf(version, lines.split("\n")), [
  ['##FILTER=<ID=a,Description="x, \\"y\\" > \\\\">', ""],
  ['##FILTER=<ID=a,Description="x "y">', "invalid-meta-line"],
  ['##FILTER=<ID=a,Description="x\ny">', "invalid-meta-line"],
  ['##FILTER=<ID=a,ID=b,Description="">', "invalid-meta-line"],
  ['##FILTER=<ID=a,Description=""> ', "trailing-space?"],
  ['##FILTER=<ID=0,Description="">', "invalid-meta-value"],
  ["##FILTER=<ID=a>", "missing-meta-field"],
  ["##FILTER=<ID=a,Description=x>", "unquoted-meta-value"],
  ['##FILTER=<ID=a,Description="",Version=1>', {
    1: "unquoted-meta-value?",
    3: "unquoted-meta-value",
  }],
  ['##FILTER=<ID=a,Description="",IDX=1>', ""],
  ['##FILTER=<Description="",ID=a>', { 1: "meta-field-order", 4: "meta-field-order?" }],
  ["##fileformat=VCFv4.2", "misplaced-fileformat"],
  ["##source=", "invalid-meta-line"],
  ["##tool=<name=x>", { 1: "", 3: "missing-meta-field" }],
  ["##contig=<ID=a>\n##contig=<ID=a>", { 1: "duplicate-meta-id?", 3: "duplicate-meta-id" }],
  ["##contig=<ID=HLA-A*01:01>", ""],
  ["##contig=<ID=a(1)>", { 1: "", 3: "invalid-contig-name" }],
  ["##contig=<ID=a,length=1e3>", "invalid-meta-value"],
  ["##contig=<ID=a,md5=F>", { 1: "", 3: "invalid-meta-value" }],
  ["##assembly=contigs.fa", ""],
  ["##assembly=http://", "invalid-meta-value"],
  ["##META=<ID=Assay,Type=String,Number=.,Values=[WholeGenome, Exome]>", ""],
  ['##ALT=<ID=R,Description="">', { 1: "unknown-allele-type?", 3: "" }],
  ['##ALT=<ID=BND,Description="">', { 3: "", 4: "unknown-allele-type" }],
  ["##source=a\x01", { 1: "invalid-character?", 3: "invalid-character" }],
  [declare("INFO", "X", "R", "Float"), { 1: "invalid-meta-value", 2: "" }],
  [declare("FORMAT", "X", "P", "Float"), { 1: "invalid-meta-value", 4: "" }],
  [declare("FORMAT", "X", "LR", "Float"), { 1: "invalid-meta-value", 5: "" }],
  [declare("FORMAT", "X", "M", "Float"), "invalid-meta-value"],
  [declare("INFO", "X", "1", "Flag"), { 1: "flag-number?", 4: "flag-number" }],
  [declare("INFO", "GERP++", "1", "Float"), { 1: "", 3: "invalid-key" }],
  [declare("FORMAT", "AD", ".", "Integer"), { 1: "", 3: "reserved-key" }],
  [declare("FORMAT", "PL", ".", "Integer"), { 1: "reserved-key?", 3: "reserved-key" }],
  [declare("INFO", "SVLEN", "1", "Integer"), { 1: "reserved-key?", 4: "reserved-key" }],
]);

testVersions("the fixed columns", (version, line) => vcf(version, [], [line]), [
  ["1 0 a;b acgtn A,<DEL:ME>x 1 PASS .", "invalid-alt"],
  ["1 1 . G G]17:198982],]13:123456]T,.[13:1[,G[<ctg1>:1[,G<ctg1>,.G,G.,G]HLA:01:5] . . .", ""],
  ["1 1 . G G]17:1[ . . .", "invalid-breakend"],
  ["1 1 . G G]17] . . .", "invalid-breakend"],
  ["1 1 . G G]17:1]G . . .", "invalid-breakend"],
  ["1 1 . G * . . .", { 1: "newer-feature?", 2: "" }],
  ["1 1 . G <BND> . . .", { 1: "", 4: "invalid-alt" }],
  ["1 1 . G g . . .", "duplicate-allele"],
  ["1 1 . G A,A . . .", "duplicate-allele"],
  ["1 1 . U A . . .", "invalid-ref"],
  ["1 1.0 . G A . . .", "invalid-position"],
  ["1 2147483648 . G A . . .", "large-position?"],
  ["1 1 a~b G A . . .", "invalid-id"],
  ["1 1 a;a G A . . .", { 1: "duplicate-name?", 3: "duplicate-name" }],
  ["1 1 . G A -0 . .", ""],
  ["1 1 . G A -0.1 . .", "invalid-quality"],
  ["1 1 . G A 1. . .", { 1: "", 3: "invalid-quality" }],
  ["1 1 . G A . 0 .", { 1: "invalid-filter?", 3: "invalid-filter" }],
  ["1 1 . G A . PASS;q10 .", "pass-and-fail?"],
  ["1 1 . G A . .", "column-count"],
]);

const INFO = [declare("INFO", "I", ".", "Integer"), declare("INFO", "S", "1", "String")];
testVersions("INFO", (version, info) => vcf(version, INFO, [`1 9 . G A,C . . ${info}`]), [
  ["AC=1,.;AF=.;DB;S=a%3Bb;I=-2147483640,+2147483647;BQ=-inf", ""],
  ["AC=1", "value-count"],
  ["AC=1,x", "value-type"],
  ["AF=0.5,2", "value-range"],
  ["AD=1,2", { 1: "", 3: "value-count" }],
  ["I=-2147483641", { 1: "integer-range?", 3: "integer-range" }],
  ["I=1,,2", "empty-value"],
  ["I", "empty-value"],
  ["DB=1", "flag-value?"],
  ["DB=yes", "flag-value"],
  ["DB;", "invalid-info"],
  ["DB;DB", { 1: "duplicate-key?", 3: "duplicate-key" }],
  ["S=a~b", { 1: "invalid-info", 3: "" }],
  ["S=a=b", "bare-delimiter?"],
  ['S="a,b"', "bare-delimiter?"],
  ["S=a,b", "value-count"],
  ["S=5%", { 1: "", 3: "bare-percent?" }],
  ["END=8", "end-before-position?"],
]);

testVersions("structural variants", (version, rest) => vcf(version, [], [`1 100 . G ${rest}`]), [
  ["<DEL> . . SVLEN=-5;END=105;SVCLAIM=DJ;CIPOS=-5,5", ""],
  ["<DEL> . . SVLEN=5", { 1: "", 4: "invalid-claim" }],
  ["<CNV> . . SVLEN=5;SVCLAIM=J", { 4: "invalid-claim" }],
  ["<INV> . . .", { 1: "", 4: "missing-length" }],
  ["<INV> . . END=105", { 1: "", 4: "missing-length?" }],
  ["<INV> . . SVLEN=x", { 4: "value-type" }],
  ["<INV> . . SVLEN=5;END=104", { 1: "", 4: "length-mismatch?", 5: "length-mismatch" }],
  ["<INS> . . SVLEN=5;END=100", ""],
  ["<*> . . .", { 1: "", 4: "missing-length", 5: "" }],
  ["<*> . . END=200", ""],
  ["A . . CIPOS=1,5", { 1: "invalid-interval?", 4: "invalid-interval" }],
  ["A,C . . CIPOS=0,0", { 1: "", 4: "value-count" }],
  ["<CNV>,<CNV> . . SVLEN=5,6 CN 2", { 4: "length-mismatch" }],
  ["<CNV:TR> . . SVLEN=9;RN=3;RUS=CAG,TG,CAGG;RUL=3,2,4;RUC=10,7,3;RB=30,14,12", { 4: "" }],
  ["<CNV:TR> . . SVLEN=9;RUS=CAG,TG", { 4: "value-count" }],
  ["<CNV:TR> . . SVLEN=9;RUS=CAG;RUL=2", { 4: "invalid-repeat" }],
  ["<CNV:TR> . . SVLEN=9;RUS=C-G", { 4: "invalid-repeat" }],
  ["<CNV:TR> . . SVLEN=9;CIRUC=-1,1", { 4: "invalid-repeat" }],
  ["<CNV:TR> . . SVLEN=9;RUC=2;RUB=3,4", { 4: "" }],
  ["<CNV:TR> . . SVLEN=9;RUC=1.5;RUB=3,4", { 4: "invalid-repeat" }],
]);

testVersions("samples", (version, rest) => vcf(version, [], [`1 1 . C ${rest}`]), [
  ["A,T . . . GT:PL:DP 0/1/2:0,1,2,3,4,5,6,7,8,9", ""],
  ["A . . . GT:PL .:1,2,3", ""],
  ["A . . . GT:PL ./.:1,2", "value-count"],
  ["A . . . PL 1,2", "value-count"],
  ["A . . . GT:PL 0/x:1", "invalid-genotype"],
  ["R . . . GT:PL 0/5:1", "invalid-alt"],
  ["A . . . GT 0/2", "unknown-allele"],
  [". . . . GT 0/1", "missing-alt?"],
  ["A . . . GT |0/1", { 1: "invalid-genotype", 4: "" }],
  ["A . . . GT 0:1", "extra-sample-field"],
  ["A . . . GT:DP 0:", "empty-value"],
  ["A . . . DP:GT 1:0", "invalid-format"],
  ["A . . . GT:FT 0:a;", "invalid-filter"],
  ["A . . . GT:GP 0:0,30", { 1: "", 3: "value-range" }],
  ["A . . . GT:PSL |0/1:a,.", { 4: "" }],
  ["A . . . GT:PSL 0/1:a,.", { 4: "invalid-phase-set" }],
  ["A . . . GT:PSL 0|1:a", { 4: "value-count" }],
  ["A . . . GT:PS:PSL 0|1:1:a,b", { 4: "invalid-phase-set" }],
  ["A,G,T,<*> . . . GT:LAA:LAD:LPL 2/4:2,4:20,30,10:90,80,0,100,110,120", { 5: "" }],
  ["A,T . . . GT:LAA:LAD:LPL 0/0::30:0", { 5: "" }],
  ["A,T . . . GT:LAA:LAD 0/0:1:30", { 5: "value-count" }],
  ["A,T . . . GT:LAA:LAD 0/0:3:30", { 5: "unknown-allele" }],
  ["A . . . GT:LAD 0/0:30", { 1: "", 5: "invalid-format" }],
  ["CTAG . . . GT:M5mC 0/1:0,0.5,0.7", { 5: "" }],
  ["A,T,G,ACG . . . GT:M5mC /3|1/0|4|0/0/3/1:0.25,0.1,0.5,0.6,.", { 5: "" }],
  [". . . . GT:M5mC 0|0:0.9", { 5: "value-count" }],
  ["A . . . M5mC 0.9", { 5: "invalid-format" }],
]);

const sites = (version, lines) => vcf(version, [], lines.split("|").map((at) => `${at} . . .`));
testVersions("order and repeats", sites, [
  ["1 5 . A C|1 5 . A G|2 5 . A C", ""],
  ["1 1 . A C|1 900 . A C|1 3 . A C|1 4 . A C", "unsorted"],
  ["1 1 . A C|2 1 . A C|1 2 . A C|1 3 . A C", "ungrouped"],
  ["1 5 . TAT TGT|1 6 . a g", "duplicate-variant"],
  // Enough overlapping records that those which are passed get forgotten, but not the others.
  [
    [
      `1 1 . ${"A".repeat(300)}T ${"A".repeat(300)}G`,
      ...Array.from({ length: 299 }, (_, i) => `1 ${i + 2} . A C`),
      "1 301 . T G",
    ].join("|"),
    "duplicate-variant",
  ],
  ["1 5 a A C|1 6 b;a A C", "repeated-id?"],
]);

const RECORD = tabbed("1 1 . A C . . .");
testVersions("the layout", (version, text) => `##fileformat=VCFv4.${version}\n${text}`, [
  [`${COLUMNS}\r\n${RECORD}\r\n`, ""],
  [`${COLUMNS}\r${RECORD}\r`, { 1: "invalid-line-end?", 3: "invalid-line-end" }],
  [`${COLUMNS}\n${RECORD}`, { 1: "missing-newline?", 3: "missing-newline" }],
  [`${COLUMNS}\n${RECORD}\t\n`, { 1: "trailing-tab?", 3: "trailing-tab" }],
  [`${COLUMNS}\n\n`, "blank-line?"],
  [`${COLUMNS}\n##a=b\n`, "misplaced-header"],
  [`${COLUMNS.replaceAll("\t", " ")}\n${RECORD}\n`, "invalid-header-line"],
  [`${COLUMNS}\tFORMAT\ta\ta\n`, "duplicate-sample"],
  [`${RECORD}\n`, "missing-header-line"],
  ["", "missing-header-line"],
]);

Deno.test("validateVcf() says what an input is when it is not VCF 4.1 to 4.5", async () => {
  for (
    const [text, expected] of [
      ["", "invalid-fileformat"],
      [`${COLUMNS}\n${RECORD}\n`, "invalid-fileformat"],
      [vcf(0, []), "unknown-version?"],
      [`\ufeff${vcf(3, [])}`, "byte-order-mark"],
      [">a\nACGT\n", "wrong-format"],
      ["some\nnotes\n", "wrong-format"],
    ]
  ) assert.equal(await codesOf(text), expected, text);
});

Deno.test("validateVcf() warns once of each thing that the header lacks", async () => {
  const records = [9, 11, 12, 13].map((at) => `1 ${at} . A <X> . q X`);
  const text = vcf(3, ["##contig=<ID=1,length=10>"], [...records, "2 1 . A C . . ."]);
  assert.equal(
    await codesOf(text, /^$/),
    "undeclared-allele? undeclared-filter? undeclared-key? past-contig-end? undeclared-contig?",
  );
});

Deno.test("validateVcf() places a finding, and does not blame records for a bad header", async () => {
  const meta = [
    "##contig=<ID=1>",
    '##FORMAT=<ID=X,Number=1,Type=Integer,Description="',
    declare("FORMAT", "DP", "1", "Integer"),
  ];
  const text = vcf(3, meta, ["1 5 . A C . . . X:DP a,b:x", "1 6", "1 7 . A C . . . X a"]);
  const report = await validateVcf(new Blob([text]));
  assert.deepEqual(report.findings.map(({ line, code, recordId }) => [line, code, recordId]), [
    [3, "invalid-meta-line", undefined],
    [6, "value-type", "1:5"],
    [7, "column-count", "1:6"],
  ]);
  assert.match(report.findings[1].message, /"DP" of sample "S1" has "x", expected Type=Integer/);
  assert.deepEqual([report.lines, report.records, report.skipped], [8, 2, 1]);
});

const SMALL = vcf(5, INFO, [
  "1 5 a CA C,<DEL> 3 q I=1;SVLEN=.,5;SVCLAIM=.,D GT:LAA:LPL 0|1:1:1,2,3",
  "1 9 . C C[2:5[ . PASS S=x GT:M5mC:PSL 0|1:0.5:a,b",
]);

Deno.test("validateVcf() stops at damaged compression and at limits, and says so", async () => {
  for (
    const [bytes, options, code] of [
      [gzipSync(SMALL).subarray(0, -9), {}, "truncated"],
      [encode(SMALL), { maxHeaderBytes: 60 }, "limit"],
      [encode(SMALL), { maxRecordBytes: 60 }, "limit"],
    ]
  ) {
    const { complete, errors, counts } = await validateVcf(bytes, options);
    assert.deepEqual([complete, errors, counts[code]], [false, 1, 1]);
  }
  const signal = AbortSignal.abort();
  await assert.rejects(validateVcf(encode(SMALL), { signal }), { name: "AbortError" });
});

Deno.test("validateVcf() reports the same on damaged text however it is cut up", async () => {
  assert.equal(await codesOf(SMALL), "");
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...encode('\t\n\r,;:=<>".0\0'), 0xff)));
  await check(fc.asyncProperty(edits, fc.integer({ min: 1, max: 40 }), async (changes, size) => {
    const bytes = encode(SMALL);
    for (const [at, byte] of changes) bytes[20 + at % (bytes.length - 20)] = byte;
    assert.deepEqual(await validateVcf(chunked(bytes, [size])), await validateVcf(bytes));
  }));
});

Deno.test("validateVcf() has each of its codes in the manual", async () => {
  const manual = await Deno.readTextFile(`${ROOT}docs/validating-variants.md`);
  assert.ok(seen.size > 50);
  assert.deepEqual([...seen].filter((code) => !manual.includes(`\`${code}\``)), []);
});

/** Uncompressed BCF, and where its first record starts. */
async function bcfOf(records) {
  const text = vcf(3, ["##contig=<ID=1>", declare("INFO", "AC", "A", "Integer")], records);
  const path = await Deno.makeTempFile({ suffix: ".bcf" });
  await writeVcf(path, readVcf(encode(text)));
  const bytes = new Uint8Array(gunzipSync(await Deno.readFile(path)));
  await Deno.remove(path);
  return [bytes, 9 + new DataView(bytes.buffer).getUint32(5, true)];
}

Deno.test("validateVcf() numbers the records of BCF, and goes on after a damaged one", async () => {
  const [bytes, first] = await bcfOf([
    "1 5 . A C . . .",
    "1 7 . A C . . AC=1,2",
    "1 6 . A C . . .",
  ]);
  const placesOf = ({ findings }) => findings.map((f) => [f.recordNumber, f.line, f.code]);
  const later = [[2, undefined, "value-count"], [3, undefined, "unsorted"]];
  assert.deepEqual(placesOf(await validateVcf(bytes)), later);
  assert.deepEqual(placesOf(await validateVcf(bytes.subarray(0, -1))), [later[0], [
    3,
    undefined,
    "truncated",
  ]]);
  // The number of alleles.
  bytes[first + 26] = 9;
  const report = await validateVcf(bytes);
  assert.deepEqual(placesOf(report), [[1, undefined, "invalid-record"], ...later]);
  assert.deepEqual([report.format, report.records, report.skipped], ["bcf", 2, 1]);
});

Deno.test("validateVcf() reports the same on damaged BCF however it is cut up", async () => {
  const [sound] = await bcfOf(["1 5 a A C,G 3 PASS AC=1,2", "1 7 . A C . . AC=1"]);
  const edits = fc.array(fc.tuple(fc.nat(sound.length - 6), fc.nat(255)), { maxLength: 3 });
  await check(
    fc.asyncProperty(edits, fc.integer({ min: 1, max: 40 }), async (changes, size) => {
      const bytes = sound.slice();
      for (const [at, byte] of changes) bytes[5 + at] = byte;
      assert.deepEqual(await validateVcf(chunked(bytes, [size])), await validateVcf(bytes));
    }),
    300,
  );
});
