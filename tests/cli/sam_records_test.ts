import assert from "node:assert/strict";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const sam = (...lines) =>
  ["@SQ SN:c LN:99", ...lines].map((line) => `${line.replaceAll(" ", "\t")}\n`).join("");

Deno.test("seqs sam clip clips by its flags, and needs an end", async () => {
  using dir = workspace({ "in.sam": sam("r 16 c 1 9 1M1D3M * 0 0 ACGT IIII NM:i:1") });
  assertPrints(
    await dir.seqs("sam clip --three-prime 2 --right 1 --by reference --clipped-quality 2 in.sam"),
    sam("r 16 c 3 9 1S2M1S * 0 0 ACGT #II#"),
  );
  assertFails(await dir.seqs("sam clip in.sam"), 2, /Give --left/);
});

Deno.test("seqs sam fixmate sets mate fields, and judges pairs by its flags", async () => {
  const pair = (flag1, flag2) =>
    sam(
      `r ${flag1} c 1 9 1M = 5 5 A I MQ:i:8 MC:Z:1M ms:i:20`,
      `r ${flag2} c 5 8 1M = 1 -5 C 5 MQ:i:9 MC:Z:1M ms:i:40`,
    );
  using dir = workspace({ "in.sam": sam("r 65 c 1 9 1M * 0 0 A I", "r 145 c 5 8 1M * 0 0 C 5") });
  assertPrints(await dir.seqs("sam fixmate -m in.sam"), pair(97, 145));
  assertPrints(await dir.seqs("sam fixmate -m --max-insert-size 5 in.sam"), pair(99, 147));
  const stdin = sam("r 67 c 1 9 1M * 0 0 A I", "r 131 c 5 8 1M * 0 0 C 5");
  assert.match((await dir.seqs("sam fixmate -p", { stdin })).stdout, /^r\t67\t/m);
});

Deno.test("seqs sam fixmate refuses coordinate order, and writes nothing", async () => {
  using dir = workspace({ "in.sam": `@HD\tVN:1.6\tSO:coordinate\n${sam()}` });
  assertFails(await dir.seqs("sam fixmate in.sam -o out.bam"), 1, /sort them by name first/);
  assert.deepEqual(dir.names(), ["in.sam"]);
});
