import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { BlockScanner } from "../../compress/blocks.ts";
import { CompressStream } from "../../compress/mod.ts";
import { Lru } from "../../internal/lru.ts";
import { BgzfAccess, isBgzf } from "../../io/bgzf_access.ts";
import { RandomAccess } from "../../io/random_access.ts";
import { check, encode, fc } from "../_support.ts";
import { join } from "../compress/_fixtures.ts";
import { letters } from "../fastq/_ways.ts";

const DATA = encode(letters(300_000, "ACGTacgtNRYKM0123456789", 1));
const BGZF = await new Response(new Blob([DATA]).stream().pipeThrough(new CompressStream()))
  .bytes();

function scan(bytes, sizes = [bytes.length]) {
  const places = [];
  const scanner = new BlockScanner("x", (place) => places.push(place));
  for (let at = 0, turn = 0; at < bytes.length;) {
    scanner.write(bytes.subarray(at, at += sizes[turn++ % sizes.length]));
  }
  return places;
}

const PLACES = scan(BGZF);
const open = async (source, options = {}) =>
  await BgzfAccess.open(await RandomAccess.open(source, {}), options);
const dataOf = async (blocks) =>
  await new Blob(await Array.fromAsync(blocks, ({ data }) => data)).bytes();

Deno.test("BlockScanner finds the same blocks however the bytes come", () => {
  assert.deepEqual(PLACES.map(({ dataSize }) => dataSize), [65280, 65280, 65280, 65280, 38880, 0]);
  assert.equal(PLACES.at(-1).offset, BGZF.length - 28);
  const sizes = fc.array(fc.integer({ min: 1, max: 100_000 }), { minLength: 1 });
  check(fc.property(sizes, (sizes) => assert.deepEqual(scan(BGZF, [...sizes, 999]), PLACES)), 30);
});

Deno.test("BlockScanner allows padding at the end, and nothing else that is not a block", () => {
  assert.deepEqual(scan(join(BGZF, new Uint8Array(99))), PLACES);
  for (const rest of [gzipSync("ACGT"), join(new Uint8Array(9), BGZF)]) {
    assert.throws(() => scan(join(BGZF, rest)), { code: "not-bgzf", byteOffset: BGZF.length });
  }
});

Deno.test("BgzfAccess reads from any block, with a cache of any size, at once", async () => {
  for (const cacheBytes of [0, 70_000, undefined]) {
    const access = await open(new Blob([BGZF, new Uint8Array(500)]), { cacheBytes });
    await Promise.all(PLACES.map(async ({ offset, dataOffset, dataSize }) => {
      assert.deepEqual(await dataOf(access.blocks(offset)), DATA.subarray(dataOffset));
      const one = await dataOf(access.blocks(offset, offset + 1));
      assert.deepEqual(one, DATA.subarray(dataOffset, dataOffset + dataSize));
    }));
  }
});

Deno.test("BgzfAccess refuses damage, a wrong place and a missing end", async () => {
  const { offset, size } = PLACES[1];
  for (const at of [offset + 500, offset + size - 6, offset + size - 3]) {
    const access = await open(BGZF.with(at, BGZF[at] ^ 1));
    await assert.rejects(dataOf(access.blocks(0)), { code: "corrupt", byteOffset: offset });
  }
  await assert.rejects(dataOf((await open(BGZF)).blocks(offset + 1)), { code: "not-bgzf" });
  await assert.rejects(dataOf((await open(BGZF)).blocks(1e7)), { code: "truncated" });
  await assert.rejects(open(BGZF.subarray(0, -28)), { code: "missing-end-marker" });
  const codes = [];
  const onWarning = ({ code }) => codes.push(code);
  const cut = await open(BGZF.subarray(0, -100), { lenient: true, onWarning });
  assert.deepEqual(codes, ["missing-end-marker"]);
  await assert.rejects(dataOf(cut.blocks(0)), { code: "truncated" });
});

Deno.test("BgzfAccess does not take the end marker's own zeros for padding", async () => {
  const access = await open(BGZF);
  for (let back = 1; back < 28; back++) {
    await assert.rejects(dataOf(access.blocks(BGZF.length - back)), { name: "ParseError" });
  }
});

Deno.test("isBgzf() refuses plain gzip and names the fix", async () => {
  const ask = async (bytes) => await isBgzf(await RandomAccess.open(bytes, {}));
  assert.deepEqual([await ask(BGZF), await ask(DATA)], [true, false]);
  await assert.rejects(ask(gzipSync("ACGT")), { code: "not-bgzf", message: /seqs compress/ });
});

Deno.test("Lru drops what was used longest ago", () => {
  const cache = new Lru(10);
  cache.set("a", 1, 4);
  cache.set("b", 2, 4);
  cache.get("a");
  cache.set("c", 3, 4);
  assert.deepEqual(["a", "b", "c"].map((key) => cache.get(key)), [1, undefined, 3]);
});
