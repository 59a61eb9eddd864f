import assert from "node:assert/strict";
import { alignedPairs, Cigar, clipSam, readSam, SamBuilder, softClip } from "../../sam/mod.ts";
import { check, fc } from "../_support.ts";

const read = (cigar, more) => new SamBuilder().add({ contig: "chr1", start: 100, cigar, ...more });

Deno.test("softClip clips either end, by either count", () => {
  for (
    const [before, by, count, after, queryBases, referenceBases] of [
      ["101M", "query", 10, "10S91M", 10, 10],
      ["76M5I10M1D10M", "query", 10, "10S66M5I10M1D10M", 10, 10],
      ["5S100M", "query", 10, "15S90M", 10, 10],
      ["5S100M", "reference", 10, "15S90M", 10, 10],
      ["3H50M2S", "query", 10, "3H10S40M2S", 10, 10],
      ["3H2S50M", "query", 10, "3H12S40M", 10, 10],
      ["8M4I38M", "query", 10, "12S38M", 12, 8],
      ["10M4I36M", "query", 10, "10S4I36M", 10, 10],
      ["10M4I36M", "reference", 10, "14S36M", 14, 10],
      ["2M4I44M", "reference", 10, "14S36M", 14, 10],
      ["10M4D40M", "query", 10, "10S40M", 10, 14],
      ["2M4D48M", "query", 10, "10S40M", 10, 14],
      ["2M4D48M", "reference", 10, "6S44M", 6, 10],
      ["8M100N42=", "reference", 10, "8S42=", 8, 108],
      ["50M", "query", 0, "50M", 0, 0],
    ]
  ) {
    const mirror = (cigar) => String(new Cigar(cigar).reverse());
    const outcome = (cigar, options) => {
      const { record, ...counts } = softClip(read(cigar), { by, ...options });
      assert.deepEqual(counts, { queryBases, referenceBases }, cigar);
      return [String(record.cigar), record.start];
    };
    assert.deepEqual(outcome(before, { left: count }), [after, 100 + referenceBases]);
    assert.deepEqual(outcome(mirror(before), { right: count }), [mirror(after), 100]);
  }
});

Deno.test("softClip follows the strand for fivePrime and threePrime", () => {
  const clip = (isReverse, options) =>
    String(softClip(read("20M", { isReverse }), options).record.cigar);
  assert.equal(clip(false, { fivePrime: 2, threePrime: 3 }), "2S15M3S");
  assert.equal(clip(true, { fivePrime: 2, threePrime: 3 }), "3S15M2S");
  assert.equal(clip(true, { fivePrime: 2, right: 5 }), "15M5S");
});

Deno.test("softClip lowers the newly clipped qualities, and drops stale tags", () => {
  const record = read("1S6M1S", { tags: { NM: 0, MD: "6", UQ: 0, AS: 6 } });
  const clipped = softClip(record, { left: 1, right: 2, clippedQuality: 2 }).record;
  assert.deepEqual([clipped.quality, record.quality], ["?#???##?", "????????"]);
  assert.deepEqual(Object.keys(clipped.tags), ["RG", "AS"]);
  const other = softClip(record, { left: 1, staleTags: ["AS"] }).record;
  assert.deepEqual(Object.keys(other.tags), ["RG", "NM", "MD", "UQ"]);
  const bare = softClip(record.with({ quality: "" }), { left: 1, clippedQuality: 2 }).record;
  assert.equal(bare.quality, "");
});

Deno.test("softClip unmaps a read with nothing left, and leaves an unmapped one alone", () => {
  const record = read("2S5M2I5M", { isReverse: true, isProperPair: true, tags: { NM: 2 } });
  for (
    const options of [{ left: 12 }, { right: 99 }, { left: 5, right: 5 }, { left: 9, right: 9 }]
  ) {
    const { record: gone, ...counts } = softClip(record, options);
    assert.equal(
      String(gone),
      `q0000\t20\t*\t0\t0\t*\t*\t0\t0\t${record.sequence}\t${record.quality}\tRG:Z:1`,
    );
    assert.deepEqual(counts, { queryBases: 12, referenceBases: 10 });
    assert.deepEqual(softClip(gone, options), { record: gone, queryBases: 0, referenceBases: 0 });
  }
});

Deno.test("softClip refuses wrong options", () => {
  for (const options of [5, { left: -1 }, { start: 1 }, { by: "ref" }, { clippedQuality: 94 }]) {
    assert.throws(() => softClip(read("9M"), options), /^\w+Error: Cannot use/);
  }
});

Deno.test("softClip keeps just the aligned bases outside the counts, each in its place", () => {
  const element = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(..."MMIDN=XP"));
  const clip = fc.constantFrom("", "2S");
  const count = fc.nat(12);
  check(
    fc.property(
      clip,
      fc.array(element),
      clip,
      count,
      count,
      fc.boolean(),
      (a, middle, b, left, right, byQuery) => {
        const record = read(`${a}${middle.flat().join("")}1M${b}`);
        const by = byQuery ? "query" : "reference";
        const { start, end } = byQuery ? record.cigar.alignedOffsets() : record;
        const expected = alignedPairs(record, { alignedOnly: true })
          .filter((pair) => pair[by] >= start + left && pair[by] < end - right);
        const result = softClip(record, { left, right, by });
        assert.deepEqual(alignedPairs(result.record, { alignedOnly: true }), expected);
        assert.deepEqual(result.record.bytes, result.record.with({}).bytes);
        assert.equal(result.record.isUnmapped, expected.length === 0);
        assert.equal(
          result.record.cigar.referenceLength,
          record.cigar.referenceLength - result.referenceBases,
        );
      },
    ),
    300,
  );
});

Deno.test("clipSam withdraws the order, drops MC and SA, and warns once about mates", async () => {
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  const reader = clipSam(readSam("examples/aligned.bam"), { left: 3, onWarning });
  assert.equal((await reader.header()).sortOrder, "unsorted");
  const mapped = (await Array.fromAsync(reader)).filter((record) => !record.isUnmapped);
  assert.ok(mapped.length > 10);
  for (const { cigar, tags } of mapped) {
    assert.match(String(cigar), /^(\d+H)?\d+S/);
    assert.ok(!("MC" in tags || "SA" in tags || "NM" in tags));
  }
  assert.deepEqual(warnings, ["stale-mates"]);
});

Deno.test("clipSam drops only further records with nothing left", async () => {
  const records = [
    read("5M"),
    read("5M", { isSupplementary: true }),
    read("9M", { isSecondary: true }),
  ];
  const clipped = await Array.fromAsync(clipSam(records, { left: 5 }));
  assert.deepEqual(clipped.map(({ flag }) => flag), [4, 256]);
});

Deno.test("softClip takes a CIGAR across the limit of 65,535 operations, both ways", () => {
  const long = softClip(read(`2M${"1I1M".repeat(32767)}`), { left: 1 }).record;
  assert.equal(String(long.cigar), `1S1M${"1I1M".repeat(32767)}`);
  const short = softClip(long, { right: 65534 }).record;
  assert.deepEqual([String(short.cigar), Object.keys(short.tags)], ["1S1M65534S", ["RG"]]);
});
