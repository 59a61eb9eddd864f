import assert from "node:assert/strict";
import {
  alignedBlocks,
  alignedPairs,
  Cigar,
  countEdits,
  SamBuilder,
  SamRecord,
  sumBaseQualities,
  supplementaryAlignments,
  tagUmi,
} from "../../sam/mod.ts";

const read = (cigar, more) => new SamBuilder().add({ contig: "chr1", start: 2, cigar, ...more });
const shown = (pairs) => pairs.map((p) => `${p.query ?? "-"}:${p.reference ?? "-"}`).join(" ");

Deno.test("alignedPairs and alignedBlocks follow every operation", () => {
  const record = read("2H1S1M1P1I1=1D1X2N1M1S");
  assert.equal(shown(alignedPairs(record)), "0:- 1:2 2:- 3:3 -:4 4:5 -:6 -:7 5:8 6:-");
  assert.equal(shown(alignedPairs(record, { alignedOnly: true })), "1:2 3:3 4:5 5:8");
  assert.deepEqual(
    alignedBlocks(record).map(Object.values),
    [[2, 3, 1], [3, 4, 3], [5, 6, 4], [8, 9, 5]],
  );
  const unmapped = record.with({ isUnmapped: true });
  assert.deepEqual([alignedPairs(unmapped), alignedBlocks(unmapped)], [[], []]);
});

Deno.test("alignedPairs rebuilds the reference from the specification's MD", () => {
  const record = read("16M2D6M", { sequence: "T".repeat(22), tags: { MD: "10A5^AC6" } });
  const bases = (options) =>
    alignedPairs(record, { referenceBases: true, ...options }).map((p) => p.referenceBase).join("");
  assert.equal(bases(), "TTTTTTTTTTATTTTTACTTTTTT");
  assert.equal(bases({ alignedOnly: true }), "TTTTTTTTTTATTTTTTTTTTT");
  for (
    const MD of [undefined, 4, "", "24", "16^AC5", "16^AC7", "15^AC7", "16^AC6!", "9".repeat(30)]
  ) {
    assert.throws(() => alignedPairs(record.with({ tags: { MD } }), { referenceBases: true }), {
      code: "invalid-md",
      recordId: "q0000",
    });
  }
});

Deno.test("countEdits counts as NM and MD are defined", () => {
  for (
    const [cigar, sequence, counts, md] of [
      ["4M", "GTAC", [4, 0, 0, 0, 0, 0, 0], "4"],
      ["4M", "CCA=", [2, 2, 0, 0, 0, 0, 2], "0G0T2"],
      ["1S1M2I1M1I1S", "AGCCTAA", [2, 0, 2, 3, 0, 0, 3], "2"],
      ["1M2D1M", "GA", [1, 1, 0, 0, 1, 2, 3], "1^TA0C0"],
      ["1M2N1M", "GC", [2, 0, 0, 0, 0, 0, 0], "2"],
      ["6M", "GTACNR", [4, 2, 0, 0, 0, 0, 2], "4N0R0"],
    ]
  ) {
    const record = read(cigar, { sequence });
    assert.deepEqual(Object.values(countEdits(record, "ACgtACNR")), [...counts, md]);
    const part = new TextEncoder().encode("GTACNR");
    assert.equal(countEdits(record, part, { referenceStart: 2 }).md, md);
  }
});

Deno.test("countEdits refuses what it cannot compare", () => {
  assert.throws(() => countEdits(read("4M"), "ACGTA"), /spans 2 to 6, expected within 0 to 5/);
  assert.throws(() => countEdits(read("1M"), "ACGT", { referenceStart: 3 }), RangeError);
  assert.throws(() => countEdits(read("1M", { sequence: "" }), "ACGT"), /no sequence/);
  assert.throws(() => countEdits(new SamBuilder().add(), "ACGT"), /not aligned/);
  assert.throws(() => countEdits(read("1M"), Promise.resolve("ACGT")), /string or bytes/);
});

Deno.test("supplementaryAlignments reads SA tags", () => {
  const SA = "chr1,123,+,50S100M,60,0;chr2,456,-,75S75M,60,1";
  const expected = [
    ["chr1", 122, 222, false, "50S100M", 60, 0],
    ["chr2", 455, 530, true, "75S75M", 60, 1],
  ];
  for (const given of [SA, `${SA};`, read("1M", { tags: { SA } })]) {
    const parts = JSON.parse(JSON.stringify(supplementaryAlignments(given)));
    assert.deepEqual(parts.map(Object.values), expected);
  }
  const [one] = supplementaryAlignments("chr1,123,-,100M50S,60,4");
  assert.deepEqual([one.isReverse, one.end, one.nm], [true, 222, 4]);
  for (const none of ["", ";", read("1M")]) assert.deepEqual(supplementaryAlignments(none), []);
  for (
    const SA of ["c,1,+,1M,60", "c,0,+,1M,1,0", "c,1,?,1M,1,0", "c,1,+,1U,1,0", "c,1,+,1M,256,0", 0]
  ) {
    assert.throws(() => supplementaryAlignments(read("1M", { tags: { SA } })), {
      code: "invalid-sa",
      recordId: "q0000",
    });
  }
});

Deno.test("sumBaseQualities adds the scores from 15, or from the option", () => {
  const record = read("4M", { quality: "/01I" });
  assert.equal(sumBaseQualities(record), 15 + 16 + 40);
  assert.equal(sumBaseQualities(record, { minBaseQuality: 0 }), 14 + 15 + 16 + 40);
  assert.equal(sumBaseQualities(record.with({ quality: "" })), 0);
  assert.throws(() => sumBaseQualities(record, 20), TypeError);
});

Deno.test("tagUmi copies or moves the UMI", () => {
  for (
    const [id, options, expected] of [
      ["a:ACGT", {}, ["a:ACGT", "ACGT"]],
      ["a:b:ACGT+rTT", { strip: true }, ["a:b", "ACGT-TT"]],
      ["a_GG/2", { strip: true, separator: "_" }, ["a/2", "GG"]],
      ["a.GG.1", { strip: true, separator: "." }, ["a.1", "GG"]],
      ["a:1101", { strip: true }, ["a:1101", undefined]],
    ]
  ) {
    const record = tagUmi(new SamRecord({ id }), options);
    assert.deepEqual([record.id, record.tag("RX")], expected);
  }
  for (const id of ["1:2:3:4:5:6:7", "1:2:3:4:5:6:7:XY", "a:ACGT"]) {
    assert.throws(() => tagUmi(new SamRecord({ id }), { strict: true }), { code: "invalid-umi" });
  }
  assert.throws(() => tagUmi(new SamRecord({ id: "a:AC", tags: { RX: "GG" } })), /RX tag is "GG"/);
});

Deno.test("A record's Cigar gives each element, and its length on either side", () => {
  const { cigar } = read("50M2D5M2I10S");
  const each = cigar.elements.map((element) => new Cigar([element]));
  assert.deepEqual(each.map(({ queryLength }) => queryLength), [50, 0, 5, 2, 10]);
  assert.deepEqual(each.map(({ referenceLength }) => referenceLength), [50, 2, 5, 0, 0]);
  assert.equal(cigar.elements.map(({ operation }) => operation).join(""), "MDMIS");
  assert.equal(String(read("50M2D5M10S").cigar), "50M2D5M10S");
  assert.throws(() => read("10M5U"), /10M5\[U\]/);
});
