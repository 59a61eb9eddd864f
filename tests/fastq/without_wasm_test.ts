import assert from "node:assert/strict";
import { ROOT, run } from "../_support.ts";
import { hasWasm, results } from "./_results.ts";

Deno.test("the library gives the same results where there is no WebAssembly", async () => {
  const script = `
    delete globalThis.WebAssembly;
    const { hasWasm, results } = await import(${
    JSON.stringify(import.meta.resolve("./_results.ts"))
  });
    console.log(JSON.stringify({ hasWasm, results: await results() }));`;
  const child = await run(Deno.execPath(), ["eval", script], { cwd: ROOT });
  assert.equal(child.code, 0, child.stderr);
  assert.ok(hasWasm);
  const expected = await results();
  for (const [name, { size }] of Object.entries(expected)) assert.ok(size > 500, name);
  assert.deepEqual(JSON.parse(child.stdout), { hasWasm: false, results: expected });
});
