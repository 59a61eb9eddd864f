import assert from "node:assert/strict";
import { parseRegion, SequenceDictionary, stringifyRegion } from "../../region/mod.ts";
import { resolveRegion } from "../../region/region.ts";
import { check, fc } from "../_support.ts";

const dictionary = new SequenceDictionary([
  { name: "1", length: 5000, aliases: ["one"] },
  { name: "MT", length: 100 },
  { name: "HLA-A*01:01:01:01", length: 3503 },
  { name: "x", length: 50 },
  { name: "x:1-5", length: 5 },
  { name: "scaffold_12", length: 9 },
]);

for (
  const [text, contig, start, end] of [
    ["1", "1", 0, 5000],
    ["1:", "1", 0, 5000],
    ["1:3", "1", 2, 5000],
    ["1:3-", "1", 2, 5000],
    ["1:-4", "1", 0, 4],
    ["1:7-7", "1", 6, 7],
    ["one:1,000-2,000", "1", 999, 2000],
    ["MT:90-200", "MT", 89, 200],
    ["MT:200", "MT", 199, 199],
    ["1:1-5000000000", "1", 0, 5e9],
    ["HLA-A*01:01:01:01", "HLA-A*01:01:01:01", 0, 3503],
    ["HLA-A*01:01:01:01:5-9", "HLA-A*01:01:01:01", 4, 9],
    ["{x:1-5}", "x:1-5", 0, 5],
    ["{x}:1-5", "x", 0, 5],
    ["x:1-5:2-3", "x:1-5", 1, 3],
  ]
) {
  Deno.test(`parseRegion() resolves ${text}`, () => {
    assert.deepEqual(parseRegion(text, { dictionary }), { contig, start, end });
  });
}

for (
  const [text, message] of [
    ["x:1-5", /may mean \{x:1-5\} or \{x\}:1-5/],
    ["1:0-4", /count from 1/],
    ["1:5-4", /end is before its start/],
    ["1:5..9", /got "5..9" after the colon/],
    ["1:1,5-9", /after the colon/],
    ["1:1-99999999999999999999", /too large/],
    ["chr1:1-5", /contig "chr1". Did you mean "1"\?/],
    ["chrM", /Did you mean "MT"/],
    ["scafold_12", /Did you mean "scaffold_12"/],
    ["__proto__", /The contigs are "1", "MT", .* and 3 more/],
  ]
) {
  Deno.test(`parseRegion() refuses ${text}`, () => {
    assert.throws(() => parseRegion(text, { dictionary }), { name: "RangeError", message });
  });
}

Deno.test("parseRegion() says so when a dictionary is empty", () => {
  const dictionary = new SequenceDictionary([]);
  assert.throws(() => parseRegion("a", { dictionary }), /"a". There are no contigs$/);
});

Deno.test("parseRegion() without contigs leaves the end open, and refuses a slip in the numbers", () => {
  assert.deepEqual(parseRegion("a:b"), { contig: "a:b", start: 0, end: Infinity });
  assert.deepEqual(parseRegion("a:b:5"), { contig: "a:b", start: 4, end: Infinity });
  for (const text of ["", ":1-5", "a:5..9", "a: 5-9"]) {
    assert.throws(() => parseRegion(text), RangeError);
  }
});

Deno.test("resolveRegion() fills and checks the bounds of an object", () => {
  const resolve = (region) => resolveRegion(region, dictionary);
  assert.deepEqual(resolve({ contig: "one", start: 5 }), { contig: "1", start: 5, end: 5000 });
  for (const bounds of [{ start: -1 }, { start: 1.5 }, { start: 3, end: 2 }, { end: NaN }]) {
    assert.throws(() => resolve({ contig: "1", ...bounds }), RangeError);
  }
  assert.throws(() => resolve({ name: "1" }), TypeError);
});

Deno.test("parseRegion() undoes stringifyRegion()", () => {
  const name = fc.string({ unit: fc.constantFrom(..."a1:-{}"), minLength: 1 });
  const size = fc.option(fc.integer({ min: 1, max: 99 }), { nil: Infinity });
  check(
    fc.property(name, fc.nat(3), size, (contig, start, size) => {
      const region = { contig, start, end: start + size };
      assert.deepEqual(parseRegion(stringifyRegion(region)), region);
    }),
    500,
  );
});
