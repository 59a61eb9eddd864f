import assert from "node:assert/strict";
import { atContent, baseCounts, gcContent } from "../../sequence/mod.ts";

Deno.test("baseCounts(), gcContent() and atContent() give the worked values", () => {
  assert.deepEqual(baseCounts("GATTTGGGG"), { A: 1, G: 5, T: 3 });
  assert.equal(gcContent("GATTTGGGG"), 0.5555555555555556);
  assert.equal(atContent("GATTTGGGG"), 0.4444444444444444);
  assert.deepEqual([baseCounts(""), atContent("")], [{}, 0]);
  assert.deepEqual(baseCounts("aAn-*"), { A: 2, N: 1, "-": 1, "*": 1 });
});

Deno.test("atContent() counts A, T and U in either case, and no other byte", () => {
  for (let byte = 0; byte < 256; byte++) {
    assert.equal(atContent(Uint8Array.of(byte)), +"ATUatu".includes(String.fromCharCode(byte)));
  }
});
