import assert from "node:assert/strict";
import { hammingDistance, levenshteinDistance } from "../../sequence/mod.ts";
import { check, encode, fc } from "../_support.ts";
import { textOf } from "./_as_both.ts";

/** The definition, with the whole table filled in. */
function editDistance(a, b) {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(row[j] + Number(a[i] !== b[j]), row[j + 1] + 1, next[j] + 1));
    }
    row = next;
  }
  return row[b.length];
}

Deno.test("hammingDistance() counts differences, and refuses unequal lengths", () => {
  assert.equal(hammingDistance("karolin", encode("kathrin")), 3);
  assert.equal(hammingDistance("", ""), 0);
  assert.equal(hammingDistance("ACgN", "ACGT"), 2);
  assert.equal(hammingDistance("ACgN", "ACGT", { ignoreCase: true, max: 1 }), 1);
  assert.equal(hammingDistance("ACgN", "ACGT", { max: 1 }), Infinity);
  assert.throws(() => hammingDistance("AC", "A"), /lengths are 2 and 1/);
});

Deno.test("levenshteinDistance() equals the definition, up to any maximum", () => {
  assert.equal(levenshteinDistance("kitten", "SITTING", { ignoreCase: true }), 3);
  const text = fc.oneof(textOf("AC", 6), textOf("ACGTa"));
  check(
    fc.property(text, text, fc.nat(20), (a, b, max) => {
      const expected = editDistance(a, b);
      assert.equal(levenshteinDistance(a, b), expected);
      assert.equal(levenshteinDistance(a, b, { max }), expected > max ? Infinity : expected);
    }),
    3000,
  );
});

Deno.test("levenshteinDistance() copes with megabases that are alike", () => {
  const half = "GATTACA".repeat(150_000);
  assert.equal(levenshteinDistance(`${half}${half}`, `N${half}NN${half}`), 3);
});
