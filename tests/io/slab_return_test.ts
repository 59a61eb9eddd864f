import assert from "node:assert/strict";
import { readFastx, writeFastx } from "../../fastx/mod.ts";
import { releaseSlab, takeSlab } from "../../internal/slabs.ts";
import { B } from "../compress/_containers.ts";
import { settle } from "../compress/_fixtures.ts";
import { freeSlabs } from "../internal/_free_slabs.ts";

const reads = () => readFastx(new Blob([B]));

Deno.test("writeFastx gives back its slabs when the destination fails", async () => {
  const before = freeSlabs();
  const full = new WritableStream({ write: () => Promise.reject(new Error("Full")) });
  await assert.rejects(writeFastx(full, reads()), /Full/);
  await settle(0);
  assert.equal(freeSlabs(), before);
});

Deno.test("writeFastx keeps the slab of an aborted write until the writer lets go", async () => {
  const before = freeSlabs();
  const aborter = new AbortController();
  const { promise, resolve } = Promise.withResolvers();
  const writer = { write: () => (aborter.abort(new Error("Stopped")), promise) };
  await assert.rejects(writeFastx(writer, reads(), { signal: aborter.signal }), /Stopped/);
  await settle(0);
  assert.equal(freeSlabs(), before - 1);
  resolve(1);
  await settle(0);
  assert.equal(freeSlabs(), before);
});

Deno.test("writeFastx leaves an aborted writer its bytes, though they were read as they are", async () => {
  const text = "@a\nAC\n+\nII\n";
  const aborter = new AbortController();
  const { promise, resolve } = Promise.withResolvers();
  let held;
  const writer = { write: (bytes) => (held = bytes, aborter.abort(new Error("Stopped")), promise) };
  const options = { signal: aborter.signal };
  await assert.rejects(writeFastx(writer, readFastx(new Blob([text])), options), /Stopped/);
  await settle(0);
  const others = Array.from({ length: 8 }, () => takeSlab().fill(0));
  assert.equal(new TextDecoder().decode(held), text);
  others.forEach(releaseSlab);
  resolve(text.length);
  await settle(0);
});
