import assert from "node:assert/strict";
import { chop, filter, readPairs, toProtein, writeFastx } from "../../fastx/mod.ts";

Deno.test("toProtein and chop refuse the options of translate and windows", () => {
  for (const options of [{ frame: 2 }, { strand: "-" }, { phase: 1 }]) {
    assert.throws(() => toProtein([], options), /expected `frames`/);
  }
  assert.throws(() => toProtein([], 11), /Cannot use 11 as options/);
  assert.throws(() => chop([], { size: 4, step: 1 }), /expected `overlap`/);
});

Deno.test("Operations and writers given the arrays of readPairs say what to use instead", async () => {
  const pairs = () => readPairs([new Blob(["@a/1\nA\n+\nI\n@a/2\nC\n+\nI\n"])]);
  const expected = { name: "TypeError", message: /an array as a record.*`interleave`/ };
  await assert.rejects(Array.fromAsync(filter(pairs(), { minLength: 1 })), expected);
  await assert.rejects(writeFastx(new WritableStream(), pairs()), expected);
});
