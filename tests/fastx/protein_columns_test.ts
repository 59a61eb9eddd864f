import { tabulate } from "@seqs/bio/fastx";
import assert from "node:assert/strict";

Deno.test("tabulate gives a protein no share of bases, and a stray letter makes no protein", async () => {
  const records = ["MKVLAAGGCC", "GGCCAAATTE", "GCRYSWKM", "gc--mlf-", ""]
    .map((sequence) => ({ id: "a", sequence }));
  const rows = await Array.fromAsync(tabulate(records, ["gc", "at"]));
  assert.deepEqual(rows.map(Object.values), [[null, null], [0.4, 0.5], [0.25, 0], [null, null], [
    0,
    0,
  ]]);
});
