import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { readSam, validateSam, writeSam } from "../../sam/mod.ts";
import { blocks, EOF, join } from "../compress/_fixtures.ts";
import { chunked, encode, ROOT } from "../_support.ts";

const FIELDS = {
  id: "r",
  flag: 0,
  rname: "c",
  pos: 5,
  mapq: 9,
  cigar: "4M",
  rnext: "*",
  pnext: 0,
  tlen: 0,
  seq: "ACGT",
  qual: "IIII",
  tags: "NM:i:0",
};
const read = (changes = {}) => Object.values({ ...FIELDS, ...changes }).join(" ");
const tagged = (tags) => read({ tags: `NM:i:0 ${tags}` });
const named = (...ids) => ids.map((id) => read({ id, flag: 2048 }));
const pair = (changes) => [
  read({ flag: 99, rnext: "=", pnext: 11, tlen: 10 }),
  read({ flag: 147, pos: 11, rnext: "=", pnext: 5, tlen: -10, ...changes }),
];
const sam = (lines, order = "SO:unsorted") =>
  encode(
    `${
      [`@HD VN:1.6 ${order}`, "@SQ SN:c LN:99", ...[lines].flat()].join("\n").replaceAll(" ", "\t")
    }\n`,
  );

// Each has one fault, on its last line.
const CASES = [
  ["invalid-header-line", "@XY a:b"],
  ["invalid-header-field", "@RG ID"],
  ["invalid-header-value", "@RG ID:a DT:2021-02-29"],
  ["misplaced-header", [read(), "@CO late"]],
  ["platform-case", "@RG ID:a PL:illumina"],
  ["missing-fields", "r 0 c"],
  ["invalid-flag", read({ flag: "020" })],
  ["invalid-name", read({ id: "x".repeat(255) })],
  ["invalid-template-length", read({ tlen: -(2 ** 31) })],
  ["cigar-length", read({ cigar: "5M" })],
  ["misplaced-clip", read({ cigar: "2M1H2M" })],
  ["invalid-tag", tagged("XH:H:ab")],
  ["invalid-tag", tagged("XF:f:nan")],
  ["unknown-read-group", ["@RG ID:a", tagged("RG:Z:b")]],
  ["unknown-library", ["@RG ID:a LB:x", tagged("LB:Z:y")]],
  ["past-contig-end", [
    "@SQ SN:m LN:5 TP:circular",
    read({ id: "m", rname: "m" }),
    read({ pos: 97 }),
  ]],
  ["mate-mismatch", pair({ pnext: 6 })],
  ["template-length", pair({ tlen: 10 })],
  ["tag-value", tagged("SA:Z:c,1,+,4M,9;")],
  ["tag-length", tagged("RX:Z:ACG QX:Z:II")],
  ["md-mismatch", tagged("MD:Z:2^A2")],
  ["nm-mismatch", read({ cigar: "2M2D2M", tags: "NM:i:2 MD:Z:2^AC0T1" })],
  ["modification-mismatch", tagged("MM:Z:C+m,1;")],
  ["modification-mismatch", tagged("MM:Z:C+mh,0; ML:B:C,9")],
  ["unsorted", [read({ id: "a" }), read({ pos: 4 })], "SO:coordinate"],
  [
    "unsorted",
    named("a03", "a5", "a008", "a08", "a8", "a17", "a9"),
    "SO:queryname SS:queryname:natural",
  ],
  ["ungrouped", named("a", "b", "a"), "GO:query"],
];

for (const [code, lines, order] of CASES) {
  Deno.test(`validateSam finds only ${code} in ${[lines].flat().at(-1).slice(0, 70)}`, async () => {
    const report = await validateSam(sam(lines, order));
    const last = 2 + [lines].flat().length;
    assert.deepEqual(report.findings.map((each) => [each.code, each.line]), [[code, last]]);
    assert.deepEqual(await validateSam(chunked(sam(lines, order), [7])), report);
  });
}

Deno.test("validateSam reports a contig that the header lacks once", async () => {
  const report = await validateSam(sam(["a", "b"].map((id) => read({ id, rname: "d" }))));
  assert.deepEqual([report.counts, report.records], [{ "unknown-contig": 1 }, 2]);
});

Deno.test("validateSam numbers BAM records, and goes on after a damaged one", async () => {
  const parts = [];
  const sink = new WritableStream({ write: (chunk) => void parts.push(chunk.slice()) });
  await writeSam(sink, readSam(sam(named("a", "bad", "c@"))), { format: "bam" });
  const plain = gunzipSync(join(...parts));
  plain[plain.indexOf("bad\0") + 4] = 5 << 4;
  const { findings } = await validateSam(join(...blocks(plain), EOF));
  assert.deepEqual(findings.map((each) => [each.code, each.recordNumber, each.recordId]), [
    ["cigar-length", 2, "bad"],
    ["invalid-name", 3, "c@"],
  ]);
  assert.equal((await validateSam(plain)).counts["not-bgzf"], 1);
  assert.equal((await validateSam(join(...blocks(plain)))).counts["missing-end-marker"], 1);
  assert.equal((await validateSam(join(...blocks(plain.subarray(0, -3)), EOF))).complete, false);
  assert.equal((await validateSam(`${ROOT}examples/aligned.bam`)).valid, true);
});
