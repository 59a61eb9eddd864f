import assert from "node:assert/strict";
import { deflate, inflate, join, noise, same } from "../compress/_fixtures.ts";
import { run, tempDir } from "../_support.ts";

const INPUTS = {
  "nothing": new Uint8Array(),
  "bases and random bytes": join(noise(300_000, "ACGT\n"), noise(140_000)),
};

async function tool(program, args, stdin) {
  const { code, bytes, stderr } = await run(program, args, { stdin });
  assert.deepEqual([code, stderr], [0, ""]);
  return bytes;
}

for (const [title, data] of Object.entries(INPUTS)) {
  Deno.test(`DecompressStream reads what gzip and bgzip make of ${title}`, async () => {
    const ways = [["gzip", "-1"], ["gzip", "--rsyncable"], ["bgzip", "-l0"], ["bgzip", "-l6"]];
    const files = [];
    for (const [program, flag] of ways) files.push(await tool(program, ["-c", flag], data));
    const { bytes, ...said } = await inflate(join(...files));
    assert.deepEqual(said, { error: undefined, warnings: [] });
    assert.ok(same(bytes, join(...ways.map(() => data))));
  });

  Deno.test(`gzip and bgzip read what CompressStream makes of ${title}`, async () => {
    for (const [program, compression] of [["gzip", "gzip"], ["gzip", "bgzf"], ["bgzip", "bgzf"]]) {
      for (const level of [0, 6]) {
        const file = await deflate(data, [50_000], { compression, level });
        assert.ok(same(await tool(program, ["-dc"], file), data));
      }
    }
  });
}

Deno.test("bgzip indexes the output of CompressStream and seeks in it", async () => {
  using dir = tempDir();
  const [path, data] = [dir.at("a.gz"), INPUTS["bases and random bytes"]];
  Deno.writeFileSync(path, await deflate(data));
  await tool("bgzip", ["-r", path]);
  const part = await tool("bgzip", ["-b", "195000", "-s", "2000", path]);
  assert.deepEqual(part, data.slice(195_000, 197_000));
});
