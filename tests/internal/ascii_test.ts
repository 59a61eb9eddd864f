import assert from "node:assert/strict";
import { isDigit, isLetter, isQuality } from "../../internal/ascii.ts";

Deno.test("What lies past the end of bytes or a string is of no class", () => {
  for (const test of [isDigit, isLetter, isQuality]) {
    assert.deepEqual([test(NaN), test(undefined)], [false, false], test.name);
  }
  assert.deepEqual([0x2f, 0x30, 0x39, 0x3a].map(isDigit), [false, true, true, false]);
});
