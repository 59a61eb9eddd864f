import { readSam } from "@seqs/bio/sam";
import assert from "node:assert/strict";

Deno.test("omitBases reads all else of CRAM without a reference", async () => {
  const whole = readSam("examples/aligned.cram", { reference: "examples/genome.fa" });
  assert.deepEqual(
    await Array.fromAsync(readSam("examples/aligned.cram", { omitBases: true }), String),
    await Array.fromAsync(whole, (read) => String(read).split("\t").fill("*", 9, 11).join("\t")),
  );
});
