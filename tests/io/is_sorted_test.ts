import assert from "node:assert/strict";
import { isSorted } from "../../io/mod.ts";

Deno.test("isSorted allows ties, and orders numbers by value", async () => {
  for (
    const [items, expected] of [
      [[], true],
      [[1], true],
      [[1, 2, 2, 3], true],
      [[1, 2, 4, 3], false],
      [[2, 10n], true],
      [["2", "10"], false],
      [[new Date(1), new Date(1), new Date(2)], true],
    ]
  ) {
    assert.equal(isSorted(items), expected);
    assert.equal(await isSorted(ReadableStream.from(items)), expected);
  }
});

Deno.test("isSorted stops at the first item out of order", () => {
  const items = [3, 2, 4, 1].values();
  assert.equal(isSorted(items, { compare: (a, b) => b - a }), false);
  assert.deepEqual([...items], [1]);
});

Deno.test("isSorted refuses what cannot be compared", () => {
  for (const items of [[{}, {}], [1, "2"], [1, NaN], [null, null]]) {
    assert.throws(() => isSorted(items), /Cannot compare items 1 and 2/);
  }
  assert.throws(() => isSorted([1, 2], (a, b) => b - a), TypeError);
  assert.throws(() => isSorted([1, 2], { compare: (a, b) => a < b }), TypeError);
});
