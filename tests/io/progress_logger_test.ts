import assert from "node:assert/strict";
import { ProgressLogger } from "../../io/mod.ts";

Deno.test("ProgressLogger reports every few records, and the last once", () => {
  const lines = [];
  const options = { verb: "recorded", noun: "items", every: 2 };
  const progress = new ProgressLogger((line) => lines.push(line), options);
  const logged = [0, 1, 2].map((start) => progress.record({ contig: "chr1", start }));
  assert.deepEqual([...logged, progress.flush(), progress.flush()], [
    false,
    true,
    false,
    true,
    false,
  ]);
  assert.deepEqual(lines, ["recorded 2 items: chr1:2", "recorded 3 items: chr1:3"]);
  assert.equal(progress.count, 3);
});

Deno.test("ProgressLogger gives no place for a record that has none", () => {
  const lines = [];
  {
    using progress = new ProgressLogger((line) => lines.push(line), { every: 1000 });
    for (let i = 0; i < 1000; i++) progress.record({ contig: "chrX", start: 1_999_999 });
    progress.record({ contig: undefined, start: -1 });
  }
  assert.deepEqual(lines, ["Read 1,000 records: chrX:2,000,000", "Read 1,001 records"]);
});
