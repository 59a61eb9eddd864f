import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { CompressStream } from "../../compress/mod.ts";
import { decode } from "../_support.ts";
import { deflate, EOF, join, noise, same, settle } from "./_fixtures.ts";

const DATA = join(noise(150_000, "ACGT"), noise(140_000));

for (const compression of ["gzip", "bgzf"]) {
  Deno.test(`CompressStream writes ${compression} that zlib reads, at every edge`, async () => {
    for (const size of [0, 1, 65279, 65280, 65281, 65536, 4 * 65280, DATA.length]) {
      const data = DATA.subarray(DATA.length - size);
      assert.ok(same(gunzipSync(await deflate(data, [50_000], { compression })), data), `${size}`);
    }
  });

  Deno.test(`CompressStream writes the same ${compression} for any chunking`, async () => {
    for (const level of [0, 1, 6, 9]) {
      const whole = await deflate(DATA, [1 << 20], { compression, level });
      assert.ok(same(gunzipSync(whole), DATA));
      const parts = await deflate(DATA, [1, 0, 999, 4096], { compression, level });
      assert.ok(same(parts, whole), `level ${level}`);
    }
  });

  Deno.test(`CompressStream applies the level to all of its ${compression}`, async () => {
    const data = new Uint8Array(200_000);
    assert.ok((await deflate(data, [9999], { compression, level: 0 })).length > data.length);
    assert.ok((await deflate(data, [9999], { compression, level: 9 })).length < 1000);
  });

  Deno.test(`CompressStream stops its source while its ${compression} is not read`, async () => {
    let pulls = 0;
    const source = new ReadableStream({
      pull: (controller) => ++pulls < 50 ? controller.enqueue(DATA) : controller.close(),
    }, { highWaterMark: 0 });
    const reader = source.pipeThrough(new CompressStream({ compression, threads: 1 })).getReader();
    await reader.read();
    await settle(100);
    assert.ok(pulls <= 3, `${pulls}`);
    await reader.cancel();
  });
}

Deno.test("CompressStream writes blocks that declare their sizes, then the end marker", async () => {
  const file = await deflate(DATA);
  const view = new DataView(file.buffer, file.byteOffset);
  const sizes = [];
  for (let at = 0; at < file.length;) {
    assert.deepEqual(file.slice(at, at + 16), EOF.slice(0, 16));
    at += view.getUint16(at + 16, true) + 1;
    sizes.push(view.getUint32(at - 4, true));
  }
  assert.deepEqual(sizes, [65280, 65280, 65280, 65280, 28880, 0]);
  assert.deepEqual(file.slice(-28), EOF);
  assert.deepEqual(await deflate(new Uint8Array()), EOF);
});

Deno.test("CompressStream takes strings, even cut inside a character", async () => {
  const stream = ReadableStream.from(["µ\ud83e", "\uddec"]).pipeThrough(new CompressStream());
  assert.equal(decode(gunzipSync(await new Response(stream).bytes())), "µ🧬");
});

Deno.test("CompressStream refuses wrong options at once", () => {
  for (const options of [{ level: 10 }, { level: -1 }, { level: 1.5 }, { threads: 0 }]) {
    assert.throws(() => new CompressStream(options), RangeError);
  }
  assert.throws(() => new CompressStream({ compression: "xz" }), TypeError);
});
