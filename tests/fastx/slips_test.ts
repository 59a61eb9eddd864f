import assert from "node:assert/strict";
import { chop, toProtein } from "../../fastx/mod.ts";

Deno.test("toProtein and chop refuse the options of translate and windows", () => {
  for (const options of [{ frame: 2 }, { strand: "-" }, { phase: 1 }]) {
    assert.throws(() => toProtein([], options), /expected `frames`/);
  }
  assert.throws(() => toProtein([], 11), /Cannot use 11 as options/);
  assert.throws(() => chop([], { size: 4, step: 1 }), /expected `overlap`/);
});
