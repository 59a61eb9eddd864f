import assert from "node:assert/strict";
import {
  areMates,
  isColorSpace,
  joinTile,
  parseReadName,
  splitTile,
  stringifyReadName,
} from "../../fastq/mod.ts";
import { check, fc } from "../_support.ts";

const ID = "EAS139:136:FC706VJ:2:2104:15343:197393";
const place = { lane: 2, tile: 2104, x: 15343, y: 197393 };
const casava = { format: "casava", instrument: "EAS139", run: 136, flowCell: "FC706VJ", ...place };
const flags = { mate: 1, filtered: true, control: 18, index: "ATCACG" };
const old = { format: "illumina", instrument: "HWUSI-EAS100R", lane: 6, tile: 73, x: 941, y: 1973 };
const UUID = "0a1b2c3d-0000-4111-8222-0123456789ab";

const NAMES = [
  [ID, casava],
  [`${ID}/2`, { ...casava, mate: 2 }],
  [`${ID} 1:Y:18:ATCACG`, { ...casava, ...flags }],
  [`${ID} 2:N:0:7`, { ...casava, mate: 2, filtered: false, control: 0, index: "7" }],
  [`${ID} 1:Y:18:`, { ...casava, ...flags, index: "" }],
  [`${ID}:ACGT+TTGA 1:Y:18:AC+GT`, { ...casava, ...flags, umi: "ACGT+TTGA", index: "AC+GT" }],
  [`${ID} 1:Y:18:ATCACG a  note`, { ...casava, ...flags, comment: "a  note" }],
  [`${ID}\tBC:Z:AC`, { ...casava, comment: "BC:Z:AC", layout: { separator: "\t" } }],
  ["HWUSI-EAS100R:6:73:941:1973", old],
  ["HWUSI-EAS100R:6:73:941:1973#0/1", { ...old, index: "0", mate: 1 }],
  ["HWUSI-EAS100R:6:73:-5:1973#ATCACG", { ...old, x: -5, index: "ATCACG" }],
  ["HWUSI-EAS100R:6:0073:941:1973", { ...old, layout: { widths: { tile: 4 } } }],
  [`${UUID} ch=12 start_time=2020-01-02T03:04:05Z sampleid=my run barcode=`, {
    format: "nanopore",
    id: UUID,
    fields: { ch: "12", start_time: "2020-01-02T03:04:05Z", sampleid: "my run", barcode: "" },
  }],
  ["r1 runid=ab", { format: "nanopore", id: "r1", fields: { runid: "ab" } }],
  ...[
    "",
    "M01967:23:0",
    "TEST:123:456 AAA",
    "SRR001666.1 length=36",
    "m64011_190830_220126/1/ccs",
    `${ID}/1 2:N:0:A`,
    `${UUID} ch=1 ch=2`,
    "M:1:2:3:99999999999999999999",
  ].map((header) => [header, { format: "unknown", header }]),
];

Deno.test("parseReadName() takes each form apart, and stringifyReadName() joins it", () => {
  for (const [header, name] of NAMES) {
    for (const text of [header, `@${header}`, `>${header}\n`, `@${header}\r\n`]) {
      assert.deepEqual(parseReadName(text), name);
    }
    assert.equal(stringifyReadName(name), header);
  }
  assert.deepEqual(parseReadName({ id: ID, description: "1:Y:18:ATCACG" }), NAMES[2][1]);
  assert.throws(() => parseReadName(42), TypeError);
});

Deno.test("parseReadName() keeps a field named __proto__ as text", () => {
  const { fields } = parseReadName(`${UUID} __proto__=x`);
  assert.deepEqual(Object.entries(fields), [["__proto__", "x"]]);
});

Deno.test("stringifyReadName() gives back every Illumina-like header byte for byte", () => {
  const number = fc.constantFrom("0", "1", "007", "2104", "2104", "-3", "-03", "-0");
  const parts = fc.tuple(
    fc.constantFrom("M1:", "M1:05:FC-1:", "M1:5::"),
    fc.tuple(number, number, number, number).map((numbers) => numbers.join(":")),
    fc.constantFrom("", "", ":ACGT", "#0", "#"),
    fc.constantFrom("", "/1", "/2"),
    fc.constantFrom("", " 1:N:0:AC", "\t2:Y:4:", "  1:N:00:A"),
    fc.constantFrom("", " ", " note", "\tRX:Z:A  b"),
  );
  check(
    fc.property(parts, (words) => {
      assert.equal(stringifyReadName(parseReadName(words.join(""))), words.join(""));
    }),
    2000,
  );
});

Deno.test("stringifyReadName() refuses a name that would read back as another", () => {
  for (
    const name of [
      { ...casava, instrument: "a:b" },
      { ...casava, lane: 1.5 },
      { ...casava, run: undefined },
      { ...casava, flowCell: undefined },
      { ...casava, index: "A C" },
      { ...casava, comment: "a\nb" },
      { ...old, mate: 12 },
      { format: "nanopore", id: UUID, fields: { a: "1 b=2" } },
      { format: "unknown" },
    ]
  ) assert.throws(() => stringifyReadName(name), /^TypeError: Cannot write the name/);
});

Deno.test("splitTile() and joinTile() go between a tile and its parts", () => {
  for (
    const [tile, parts] of [
      [2304, { surface: "bottom", swath: 3, number: 4 }],
      [1178, { surface: "top", swath: 1, number: 78 }],
      [21612, { surface: "bottom", swath: 1, camera: 6, number: 12 }],
    ]
  ) {
    assert.deepEqual(splitTile(tile), parts);
    assert.equal(joinTile(parts), tile);
  }
  for (const tile of [73, 120, 3101, 1001, 1100, 1101.5]) assert.equal(splitTile(tile), undefined);
  assert.throws(() => joinTile({ surface: "top", swath: 1, number: 100 }), RangeError);
});

Deno.test("areMates() knows each way of naming mates", () => {
  for (
    const [a, b, expected] of [
      ["r/1", "r/2", true],
      ["SRR1.7.1", "SRR1.7.2", true],
      [`${ID} 1:N:0:A`, `${ID} 2:N:0:A`, true],
      ["@TEST:123:456 AAA", "@TEST:123:456 BBB", true],
      ["SRR1.1", "SRR1.1", true],
      ["SRR1.1", "SRR1.2", false],
      ["r/1", "r/1", false],
      [`${ID} 1:N:0:A`, `${ID} 1:N:0:A`, false],
      ["r1/1", "r2/2", false],
    ]
  ) assert.deepEqual([areMates(a, b), areMates(b, a)], [expected, expected], `${a} and ${b}`);
});

Deno.test("isColorSpace() wants a primer base and then colours", () => {
  assert.deepEqual(["T0123", "g3.1"].filter(isColorSpace), ["T0123", "g3.1"]);
  assert.deepEqual(["", "T", "ACGT", "T01A", "0123"].filter(isColorSpace), []);
});
