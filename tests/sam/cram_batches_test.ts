import assert from "node:assert/strict";
import { readSam } from "../../sam/read.ts";
import { written } from "./_support.ts";

Deno.test("readSam() joins the mates of a CRAM slice that comes in several batches", async () => {
  const read = `100M\t=\t%\t${"ACGT".repeat(25)}\t${"I".repeat(100)}\n`;
  let text = "@SQ\tSN:a\tLN:2000000\n";
  // Two pairs at a time interleave, so a batch may end only after every fourth record.
  for (let at = 1; at < 1_000_000; at += 1000) {
    const first = (start) =>
      `r${start}\t99\ta\t${start}\t0\t${read.replace("%", `${start + 200}\t300`)}`;
    const last = (start) =>
      `r${start}\t147\ta\t${start + 200}\t0\t${read.replace("%", `${start}\t-300`)}`;
    text += first(at) + first(at + 1) + last(at) + last(at + 1);
  }
  const cram = await written(readSam(new Blob([text])), { format: "cram" });
  assert.ok((await Array.fromAsync(readSam(cram).batches())).length > 3);
  assert.equal(new TextDecoder().decode(await written(readSam(cram), { format: "sam" })), text);
});
