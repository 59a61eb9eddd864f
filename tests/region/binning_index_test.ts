import assert from "node:assert/strict";
import { detectFormat, ParseError } from "../../io/mod.ts";
import { joinOffset, splitOffset } from "../../io/virtual_offset.ts";
import { IndexBuilder } from "../../region/index_builder.ts";
import { IndexCheck, misfitOf } from "../../region/index_check.ts";
import { ParsedIndex } from "../../region/binning_index.ts";
import { readBinningIndex, writeBinningIndex } from "../../region/mod.ts";
import { check, encode, fc, tempDir } from "../_support.ts";

const TERABYTE = 2 ** 40;

/** Tabix's settings for BED, and the names a, b and c. */
const TABIX = Uint8Array.of(
  ...new Uint8Array(Uint32Array.of(0x10000, 1, 2, 3, 35, 0, 6).buffer),
  ...encode("a\0b\0c\0"),
);

/** Record `i` of a file that has three records in each block of 30,001 bytes. */
const placeOf = (i, base = 0) => ({ block: base + Math.floor(i / 3) * 30001, within: i % 3 * 7 });

function build(records, { format = "bai", base = 0, longest, ...options } = {}) {
  let line = 0;
  const builder = new IndexBuilder({
    format,
    contigName: (contig) => "abc"[contig],
    position: () => ({ line }),
    sortAdvice: "Sort it",
  }, options);
  for (const [contig, start, end, isMapped] of records) {
    builder.add(contig, start, end, placeOf(line++, base), isMapped);
  }
  const auxiliary = format === "tbi" ? TABIX : undefined;
  return builder.finish(placeOf(line, base), { contigs: 3, longest, auxiliary });
}

function verify(index, records, base) {
  const checker = new IndexCheck(index, misfitOf("file", "index"));
  records.forEach(([contig, start, end, isMapped], i) =>
    checker.add(contig, start, end, placeOf(i, base), isMapped)
  );
  checker.finish();
}

const range = (most) =>
  fc.tuple(fc.nat(2), fc.nat(999), fc.oneof(fc.nat(200), fc.nat(70_000), fc.nat(2 ** 22)))
    .map(([contig, at, size]) => [contig, at * most, at * most + size]);

Deno.test("IndexBuilder: chunks hold every overlapping record, in a file of terabytes too", () =>
  check(
    fc.property(
      fc.constantFrom(100, 16384, 500_000, 2 ** 24).chain((step) =>
        fc.tuple(fc.array(range(step), { maxLength: 80, size: "max" }), fc.array(range(step)))
      ),
      fc.constantFrom({}, { csi: true }, { minShift: 9 }, { format: "tbi" }),
      fc.constantFrom(0, 200 * TERABYTE + 1),
      ([records, queries], options, base) => {
        records.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
        const index = build(records, { ...options, base });
        verify(index, records, base);
        const starts = new Set(records.map((_, i) => joinOffset(placeOf(i, base))));
        for (const [contig, start, end] of [...queries, ...records]) {
          const chunks = index.chunks(contig, { start, end: end + 1 });
          assert.ok(chunks.every((chunk, i) => i === 0 || chunk.start > chunks[i - 1].end));
          assert.ok(chunks.every((chunk) => starts.has(chunk.start)));
          records.forEach(([on, from, to], i) => {
            if (on !== contig || from > end || Math.max(to, from + 1) <= start) return;
            const offset = joinOffset(placeOf(i, base));
            assert.ok(chunks.some((chunk) => chunk.start <= offset && offset < chunk.end));
          });
        }
      },
    ),
  ));

Deno.test("joinOffset and splitOffset are exact for all 64 bits", () => {
  const place = { block: 2 ** 48 - 1, within: 65535 };
  assert.equal(joinOffset(place), 2n ** 64n - 1n);
  assert.deepEqual(splitOffset(2n ** 64n - 1n), place);
});

Deno.test("IndexBuilder writes the BAI of the specification", () => {
  const { bytes } = build([[1, 16384, 16400], [1, 16390, 16391, false], [-1, -1, 0, false]]);
  // deno-fmt-ignore
  assert.deepEqual([...new Uint32Array(bytes.buffer)], [
    0x01494142, 3,
    0, 0,
    2, 4682, 1, 0, 0, 14, 0, 37450, 2, 0, 0, 14, 0, 1, 0, 1, 0, 2, 0, 0, 0, 0,
    0, 0,
    1, 0,
  ]);
});

Deno.test("ParsedIndex.chunks leaves out what lies far from the range", () => {
  const records = Array.from({ length: 3000 }, (_, i) => [0, i * 1000, i * 1000 + 100]);
  for (const csi of [false, true]) {
    // The window from 1,490,944 to 1,507,328 has the records 1491 to 1507.
    assert.deepEqual(build(records, { csi }).chunks(0, { start: 1_500_000, end: 1_500_001 }), [
      { start: joinOffset(placeOf(1491)), end: joinOffset(placeOf(1508)) },
    ]);
  }
});

Deno.test("IndexBuilder chooses CSI past 2^29, unless told not to", () => {
  const shape = ({ format, depth }) => [format, depth];
  assert.deepEqual(shape(build([[0, 5, 2 ** 29]], { longest: 2 ** 29 })), ["bai", 5]);
  assert.deepEqual(shape(build([[0, 5, 2 ** 29 + 1]])), ["csi", 6]);
  assert.deepEqual(shape(build([], { longest: 2 ** 32 + 1, format: "tbi" })), ["csi", 7]);
  assert.deepEqual(shape(build([[0, 5, 6]], { longest: 2 ** 30, csi: false })), ["bai", 5]);
  assert.throws(() => build([[0, 5, 2 ** 29 + 1]], { csi: false }), { code: "limit", line: 1 });
  assert.throws(() => build([[0, 5, 2 ** 42]]), { code: "limit" });
  assert.throws(() => build([], { csi: false, minShift: 12 }), RangeError);
});

Deno.test("IndexBuilder refuses the record at which the order breaks", () => {
  for (
    const [records, message] of [
      [[[0, 1, 2], [0, 9, 10], [0, 8, 10]], /"a" has position 9 after 10\. Sort it/],
      [[[0, 1, 2], [1, 1, 2], [0, 8, 10]], /"a" comes again after "b"/],
      [[[0, 1, 2], [-1, -1, 0], [1, 8, 10]], /"b" follows those with no contig/],
    ]
  ) assert.throws(() => build(records), { code: "unsorted", line: 3, message });
});

Deno.test("IndexCheck finds a record that has moved, come or gone", () => {
  const records = [[0, 1, 20], [0, 50_000, 50_020], [1, 5, 6]];
  const index = build(records);
  for (
    const changed of [
      records.with(1, [0, 90_000, 90_020]),
      records.with(0, [0, 1, 50_010]),
      records.with(2, [1, 5, 6, false]),
      records.slice(0, 2),
      [...records, [-1, -1, 0]],
    ]
  ) assert.throws(() => verify(index, changed), { code: "stale-index" });
});

Deno.test("writeBinningIndex and readBinningIndex keep each format", async () => {
  using dir = tempDir();
  for (
    const [options, format, compression] of [
      [{}, "bai", "none"],
      [{ format: "tbi" }, "tbi", "bgzf"],
      [{ format: "tbi", csi: true }, "csi", "bgzf"],
    ]
  ) {
    await writeBinningIndex(dir.at("i"), build([[1, 5, 9], [1, 6, 7, false], [-1]], options));
    assert.equal((await detectFormat(dir.at("i"))).compression, compression);
    const index = await readBinningIndex(dir.at("i"));
    assert.deepEqual([index.format, index.size, index.unplaced], [format, 3, 1]);
    assert.deepEqual(index.auxiliary, options.format ? TABIX : new Uint8Array());
    assert.deepEqual(index.summary(0), { mapped: 0, unmapped: 0 });
    assert.deepEqual(index.summary(1), { extent: { start: 0n, end: 14n }, mapped: 1, unmapped: 1 });
  }
  await assert.rejects(readBinningIndex(encode("<html>")), {
    code: "wrong-format",
    message: /HTML/,
  });
  await assert.rejects(readBinningIndex(new Uint8Array()), { message: /empty/ });
});

Deno.test("ParsedIndex: mutated bytes give chunks or a ParseError", () => {
  const records = [[0, 1, 20], [0, 16_000, 50_020], [2, 5, 6], [-1]];
  const originals = [{}, { csi: true }, { format: "tbi" }].map((o) => build(records, o).bytes);
  const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff)));
  return check(
    fc.property(fc.constantFrom(...originals), fc.array(edit), fc.nat(), (original, edits, cut) => {
      const bytes = original.slice(0, cut % 5 ? Infinity : cut % original.length);
      for (const [at, value] of edits.slice(0, 3)) bytes[at % bytes.length] = value;
      try {
        const index = new ParsedIndex(bytes);
        for (let contig = 0; contig < index.size; contig++) {
          assert.ok(index.chunks(contig).length < bytes.length / 16);
        }
        verify(index, records);
      } catch (error) {
        assert.ok(error instanceof ParseError, error);
      }
    }),
    3000,
  );
});
