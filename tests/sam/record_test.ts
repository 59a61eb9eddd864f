import assert from "node:assert/strict";
import { inspect } from "node:util";
import { parseSam, SAM_FLAGS, SamHeader, SamRecord } from "../../sam/mod.ts";
import { check, fc } from "../_support.ts";
import { alignment, HEADER, recordsIn, SPEC, written } from "./_support.ts";

const records = parseSam(SPEC);

Deno.test("SamRecord gives the specification's example in 0-based, half-open positions", () => {
  assert.deepEqual(
    records.map(({ start, end }) => [start, end]),
    [[6, 22], [8, 18], [8, 14], [15, 40], [28, 33], [36, 45]],
  );
  assert.deepEqual(records[5].toObject(), {
    id: "r001",
    flag: 147,
    contig: "ref",
    start: 36,
    mappingQuality: 30,
    cigar: "9M",
    mateContig: "ref",
    mateStart: 6,
    templateLength: -39,
    sequence: "CAGCGGCAT",
    quality: "",
    tags: { NM: 1 },
  });
  assert.deepEqual(records.map((record) => +record.isPrimary), [1, 1, 1, 1, 0, 1]);
});

Deno.test("SamRecord reads and sets each flag by name", () => {
  Object.keys(SAM_FLAGS).forEach((name, place) => {
    const key = `is${name[0].toUpperCase()}${name.slice(1)}`;
    const [on, off] = [
      records[1].with({ [key]: true }),
      records[1].with({ flag: 0xfff, [key]: false }),
    ];
    assert.deepEqual([on.flag, on[key]], [1 << place, true]);
    assert.deepEqual([off.flag, off[key]], [0xfff - (1 << place), false]);
  });
});

Deno.test("SamRecord keeps every field and tag type through with(), toObject() and BAM", () =>
  check(fc.asyncProperty(alignment, async (fields) => {
    const record = new SamRecord(fields, HEADER);
    const { cigar, tags, ...plain } = fields;
    for (const [key, value] of Object.entries(plain)) assert.equal(record[key], value, key);
    assert.deepEqual(record.cigar.elements, cigar.map((element) => ({ ...element })));
    for (const [name, { type, value }] of Object.entries(tags)) {
      const stored = record.tag(name);
      assert.deepEqual([record.tagType(name), type[0] === "B" ? [...stored] : stored], [
        type,
        value,
      ]);
    }
    assert.deepEqual(record.with({}), record);
    assert.deepEqual(new SamRecord(record.toObject(), HEADER), record);
    assert.deepEqual(await recordsIn(await written([record], { format: "bam" })), [record]);
  })));

Deno.test("SamRecord infers tag types, and prints floats as C's %g", () => {
  for (
    const [value, type, text] of [
      [255, "C", "i:255"],
      [-129, "s", "i:-129"],
      [2 ** 32 - 1, "I", "i:4294967295"],
      ["a", "Z", "Z:a"],
      [[1, -2], "Bi", "B:i,1,-2"],
      [Uint16Array.of(), "BS", "B:S"],
      [
        [0.1, 1e-4, 1.5e-5, 100, 123456.5, 999999.5],
        "Bf",
        "B:f,0.1,0.0001,1.5e-05,100,123456,1e+06",
      ],
      [Float32Array.of(-0, -Infinity, NaN, 1e-45), "Bf", "B:f,-0,-inf,nan,1.4013e-45"],
      [{ type: "d", value: 5e-324 }, "d", "d:4.94066e-324"],
    ]
  ) {
    const record = new SamRecord({ id: "r", tags: { XX: value } });
    assert.deepEqual([record.tagType("XX"), String(record).split("\tXX:")[1]], [type, text]);
  }
});

Deno.test("SamRecord.with() changes tags in place, and moves to another header by name", () => {
  const record = new SamRecord({ id: "r", tags: { AA: 1, BB: 2, CC: 3 } });
  const { tags } = record.with({ tags: { DD: 4, BB: undefined, AA: "one" } });
  assert.deepEqual(Object.entries(tags), [["AA", "one"], ["CC", 3], ["DD", 4]]);
  const header = new SamHeader("@SQ\tSN:other\tLN:5\n@SQ\tSN:ref\tLN:45");
  assert.equal(String(records[0].with({ header })), String(records[0]));
});

Deno.test("SamRecord refuses what would not read back", () => {
  for (
    const [changes, message] of [
      [{ id: "" }, /expected an id/],
      [{ id: "x".repeat(255) }, /expected an id/],
      [{ contig: "chr9" }, /no contig "chr9"/],
      [{ start: 2 ** 31 - 1 }, /start: got 2147483647/],
      [{ mapq: 3 }, /no field "mapq"/],
      [{ sequence: "AC" }, /CIGAR is of 9 bases, and it has 2/],
      [{ sequence: "ACGT ACGT" }, /expected letters/],
      [{ cigar: "9S", tags: { CG: Uint32Array.of(16) } }, /CG tag/],
      [{ quality: "II" }, /2 qualities for 9 bases/],
      [{ tags: { XX: "a\tb" } }, /no tab/],
      [{ tags: { XXX: 1 } }, /two characters/],
      [{ tags: { XX: 2 ** 32 } }, /0 to 4294967295/],
      [{ tags: { XX: { type: "Bc", value: [128] } } }, /-128 to 127/],
      [{ tags: { XX: null } }, /Cannot store the tag "XX"/],
    ]
  ) assert.throws(() => records[5].with(changes), message);
  assert.throws(() => records[5].start = 1, TypeError);
});

Deno.test("SamRecord prints its fields, and equals only its like", () => {
  for (const show of [inspect, Deno.inspect]) {
    assert.match(show(records[0]), /^SamRecord \{\s+id: .r001.[^]*cigar: .8M2I4M1D3M./);
  }
  assert.deepEqual(
    new SamRecord(JSON.parse(JSON.stringify(records[2])), records[2].header),
    records[2],
  );
  assert.notDeepEqual(records[0], records[0].with({ mappingQuality: 31 }));
  assert.notDeepEqual(records[0], parseSam(SPEC.replaceAll("ref", "fer"))[0]);
});

Deno.test("A SamRecord outlives its reader, and holds on to little", async () => {
  const many = Array.from(
    { length: 9000 },
    (_, i) => ({ id: `r${i}`, sequence: "ACGT".repeat(9) }),
  );
  const read = await recordsIn(await written(many, { format: "bam" }));
  assert.deepEqual(read.map(({ id }) => id), many.map(({ id }) => id));
  assert.ok(read.every(({ bytes }) => bytes.buffer.byteLength <= 4096));
});

Deno.test("SamRecord.with refuses a float that 32 bits would make 0 or infinite", () => {
  for (
    const XF of [1e-46, -1e-300, { type: "f", value: 1e39 }, { type: "Bf", value: [1, 1e-46] }]
  ) {
    assert.throws(() => records[0].with({ tags: { XF } }), /fits a 32-bit float/);
  }
  assert.equal(records[0].with({ tags: { XF: 2 ** -149 } }).tag("XF"), 2 ** -149);
});
