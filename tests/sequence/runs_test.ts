import assert from "node:assert/strict";
import { longestHomopolymer, longestRepeat } from "../../sequence/mod.ts";
import { check, fc } from "../_support.ts";
import { assertGives, textOf } from "./_as_both.ts";

Deno.test("longestRepeat() and longestHomopolymer() give the worked values", () => {
  for (
    const [given, unit, expected] of [
      ["TAGTAGTAG", 3, 9],
      ["ACACacACAC", 2, 10],
      ["TTTTT", 2, 4],
      ["TTGG", 2, 0],
      ["AACCAACCAA", 2, 0],
      ["AACCAACCAA", 4, 8],
      ["A", 2, 0],
    ]
  ) assertGives((sequence) => longestRepeat(sequence, unit), given, expected);
  assert.deepEqual(["", "A", "AC", "CAaATT"].map(longestHomopolymer), [0, 1, 1, 3]);
  assert.throws(() => longestRepeat("AA", 0), RangeError);
});

Deno.test("longestRepeat() finds what a regular expression finds", () => {
  check(fc.property(textOf("ACa"), fc.integer({ min: 1, max: 4 }), (sequence, unit) => {
    const found = sequence.matchAll(new RegExp(`(?=((.{${unit}})\\2+))`, "gi"));
    assert.equal(
      longestRepeat(sequence, unit),
      Math.max(0, ...found.map((match) => match[1].length)),
    );
  }));
});
