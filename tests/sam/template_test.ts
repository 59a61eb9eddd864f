import assert from "node:assert/strict";
import {
  fixMates,
  groupTemplates,
  insertSize,
  isProperPair,
  pairOrientation,
  readSam,
  SamBuilder,
  SamTemplate,
  stringifySam,
} from "../../sam/mod.ts";
import { chunked, encode } from "../_support.ts";

const pair = (read1, read2) => new SamBuilder().addPair({ contig: "chr1", read1, read2 });
const mateFields = (
  r,
) => [r.flag, r.mateContig, r.mateStart, r.templateLength, r.tag("MC"), r.tag("MQ")];

Deno.test("A pair's geometry is the same from either read, with or without the other", () => {
  for (
    const [read1, read2, orientation, size, isProper] of [
      [{ start: 100 }, { start: 300 }, "FR", 300, true],
      [{ start: 100 }, { start: 1000 }, "FR", 1000, true],
      [{ start: 100 }, { start: 1001 }, "FR", 1001, false],
      [{ start: 100 }, { start: 100 }, "FR", 100, true],
      [{ start: 199 }, { start: 100 }, "FR", 1, true],
      [{ start: 300 }, { start: 100 }, "RF", -100, false],
      [{ start: 100 }, { start: 300, cigar: "10S40M5D50M" }, "FR", 295, true],
      [{ start: 100 }, { start: 300, isReverse: false }, "tandem", 200, false],
      [{ start: 100, isReverse: true }, { start: 300 }, "tandem", 200, false],
      [{ start: 100 }, { start: 300, contig: "chr2" }, undefined, 0, false],
      [{ start: 100 }, {}, undefined, 0, false],
    ]
  ) {
    const [a, b] = pair(read1, read2);
    for (const [read, mate, expected] of [[a, b, size], [b, a, 0 - size]]) {
      for (const args of [[read, mate], [read], [read.with({ tags: { MC: undefined } })]]) {
        assert.equal(pairOrientation(...args), orientation);
        assert.equal(insertSize(...args), expected);
        assert.equal(isProperPair(args[0], { mate: args[1] }), isProper);
      }
      assert.deepEqual([read.templateLength, read.isProperPair], [expected, isProper]);
    }
  }
});

Deno.test("A pair's geometry takes options, and is not guessed", () => {
  const [read, mate] = pair({ start: 300 }, { start: 100 });
  assert.equal(isProperPair(read, { orientations: ["RF"] }), true);
  assert.equal(isProperPair(read, { orientations: ["RF"], maxInsertSize: 99 }), false);
  assert.throws(() => isProperPair(read, { orientations: ["rf"] }), /Cannot use orientations/);
  assert.throws(() => isProperPair(read, mate), /expected \{ mate \}/);
  const bare = read.with({ templateLength: 0, tags: { MC: undefined } });
  assert.throws(() => pairOrientation(bare), /an MC tag or a TLEN/);
});

function split() {
  const builder = new SamBuilder();
  const add = (fields) => builder.add({ id: "a", contig: "chr1", ...fields });
  add({ isRead2: true, start: 300, isReverse: true, cigar: "90M10S", mappingQuality: 7 });
  add({ isRead1: true, start: 100, tags: { MC: "1M", ms: 1 } });
  add({ isRead1: true, start: 9000, isSupplementary: true });
  add({ isRead2: true, start: 5000, isSecondary: true });
  add({ isRead2: true, start: 50, contig: "chr2", isSecondary: true, isSupplementary: true });
  return new SamTemplate(builder);
}

Deno.test("SamTemplate sorts out its records, and tags them all", () => {
  const template = split();
  const starts = (records) => records.map(({ start }) => start);
  assert.deepEqual(starts([template.read1, template.read2]), [100, 300]);
  assert.deepEqual([starts(template.supplementary), starts(template.secondary)], [[9000, 50], [
    5000,
  ]]);
  const tagged = template.withTags({ XT: 1, RG: undefined });
  assert.deepEqual(
    [...tagged].map((r) => [r.tag("XT"), r.tag("RG")]),
    Array(5).fill([1, undefined]),
  );
});

Deno.test("SamTemplate refuses records that are not one template", () => {
  const [a, b] = new SamBuilder().addPair();
  assert.throws(() => new SamTemplate([]), TypeError);
  for (
    const records of [[a, a], [a, b, b], [a, b.with({ id: "x" })], [a.with({ isRead2: true })]]
  ) {
    assert.throws(() => new SamTemplate(records), { code: "invalid-template", recordId: "q0000" });
  }
});

Deno.test("SamTemplate.fixMates tells every record of the other read's primary one", () => {
  const fixed = split().fixMates({ isProperPair: (read, mate) => isProperPair(read, { mate }) });
  assert.deepEqual(fixed.records.map(mateFields), [
    [147, "chr1", 100, -290, "100M", 60],
    [99, "chr1", 300, 290, "90M10S", 7],
    [2048 + 99, "chr1", 300, 290, "90M10S", 7],
    [256 + 129, "chr1", 100, -4900, "100M", 60],
    [2304 + 129, "chr1", 100, 0, "100M", 60],
  ]);
  assert.deepEqual([fixed.read1.tag("ms"), fixed.read2.tag("ms")], [3000, undefined]);
  const other = split().fixMates({ insertSize: () => 5, mateScore: true }).read2;
  assert.deepEqual([other.isProperPair, other.templateLength, other.tag("ms")], [false, -5, 3000]);
  assert.throws(() => split().fixMates({ insertSize: () => 0.5 }), /insert size/);
});

Deno.test("SamTemplate.fixMates places an unmapped read, and forgets where it was", () => {
  const [a, b] = pair({ start: 100 }, { start: 300 });
  const lost = b.with({ isUnmapped: true, isReverse: false, cigar: undefined });
  const { read1, read2 } = new SamTemplate([a, lost]).fixMates();
  assert.deepEqual(mateFields(read1), [73, "chr1", 100, 0, undefined, undefined]);
  assert.deepEqual([read2.start, ...mateFields(read2)], [100, 133, "chr1", 100, 0, "100M", 60]);
});

Deno.test("groupTemplates and fixMates join names across batches", async () => {
  const builder = new SamBuilder();
  for (let i = 0; i < 200; i++) {
    builder.addPair({ contig: "chr1", read1: { start: i }, read2: { start: 500 } });
  }
  const wiped = [...builder].map((r) =>
    r.with({ mateStart: 1, templateLength: 0, tags: { MC: "1M" } })
  );
  const reader = () => readSam(chunked(encode(stringifySam(wiped)), [700]));
  const templates = await Array.fromAsync(groupTemplates(reader()));
  assert.deepEqual(templates.map(({ records }) => records.length), Array(200).fill(2));
  assert.equal(stringifySam(await Array.fromAsync(fixMates(reader()))), stringifySam(builder));
  assert.deepEqual(await Array.fromAsync(fixMates([])), []);
});

Deno.test("groupTemplates and fixMates refuse coordinate order", async () => {
  for (const group of [groupTemplates, fixMates]) {
    await assert.rejects(Array.fromAsync(group(readSam("examples/aligned.bam"))), {
      code: "ungrouped",
    });
  }
});

Deno.test("fixMates leaves single reads alone, and warns of a missing mate", async () => {
  const single = new SamBuilder().add({ id: "single" });
  const records = [single, single, pair({ start: 1 }, { start: 2 })[0]];
  const warnings = [];
  const fixed = fixMates(records, { onWarning: (w) => warnings.push([w.code, w.recordId]) });
  assert.deepEqual((await Array.fromAsync(fixed)).map(String), records.map(String));
  assert.deepEqual(warnings, [["missing-mate", "q0000"]]);
});
