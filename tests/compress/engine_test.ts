import assert from "node:assert/strict";
import { constants, gunzipSync } from "node:zlib";
import { writeBlocks } from "../../compress/_bgzf_write.ts";
import { loadEngine, loadInflating } from "../../compress/_engine.ts";
import { GzipDecoder } from "../../compress/_gzip_decoder.ts";
import { portableEngine } from "../../compress/_portable.ts";
import { check, encode, fc, ROOT, run } from "../_support.ts";
import { block, EOF, flipped, join, member, noise, same } from "./_fixtures.ts";

const hostEngine = await loadEngine();

function gunzip(engine, file, inputSize, outputSize) {
  const start = { source: undefined, offset: 0, needsEndMarker: false };
  const decoder = new GzipDecoder(engine, engine.inflater(), start);
  const output = new Uint8Array(outputSize);
  const parts = [];
  for (let at = 0; !decoder.done;) {
    const count = decoder.read(output);
    if (count > 0) parts.push(output.slice(0, count));
    else decoder.write(at < file.length ? file.slice(at, at += inputSize) : undefined);
  }
  return join(...parts);
}

Deno.test("loadEngine finds the host's zlib", () => assert.notEqual(hostEngine, portableEngine));

const TEXT = noise(400, "AAACCGT\n");
const MIXED = join(noise(70_000, "ACGT"), noise(70_000), new Uint8Array(70_000));
const STYLES = [
  {},
  { level: 0 },
  { strategy: constants.Z_FIXED },
  { strategy: constants.Z_HUFFMAN_ONLY },
  { memLevel: 1 },
];

const ENGINES = { own: await loadInflating(), host: hostEngine, portable: portableEngine };

Deno.test("loadInflating has an inflater of its own, and one CRC-32 however much it sums", () => {
  assert.notEqual(ENGINES.own.inflater, hostEngine.inflater);
  let [own, host] = [0, 0];
  for (let total = 0; total < 20e6; total += MIXED.length) {
    assert.equal(own = ENGINES.own.crc32(MIXED, own), host = hostEngine.crc32(MIXED, host));
  }
});

for (const [name, engine] of Object.entries(ENGINES)) {
  Deno.test(`The ${name} engine gives CRC-32's check value, in parts too`, () => {
    assert.equal(engine.crc32(encode("123456789"), 0), 0xcbf43926);
    const parts = ["1234", "", "56789"].map(encode);
    assert.equal(parts.reduce((crc, part) => engine.crc32(part, crc), 0), 0xcbf43926);
  });

  Deno.test(`GzipDecoder on the ${name} engine reads any blocks with any buffer sizes`, () => {
    const parts = fc.array(fc.tuple(fc.nat(TEXT.length), fc.constantFrom(...STYLES)), {
      maxLength: 3,
    });
    const size = fc.integer({ min: 1, max: 200 });
    check(fc.property(parts, size, size, (parts, inputSize, outputSize) => {
      const file = join(...parts.map(([length, style]) => member(TEXT.slice(0, length), style)));
      const expected = join(...parts.map(([length]) => TEXT.slice(0, length)));
      assert.deepEqual(gunzip(engine, file, inputSize, outputSize), expected);
    }));
    for (const style of STYLES) {
      assert.deepEqual(gunzip(engine, member(TEXT, style), 1, 1), TEXT);
      assert.ok(same(gunzip(engine, member(MIXED, style), 9001, 50_000), MIXED));
    }
  });

  Deno.test(`GzipDecoder on the ${name} engine refuses a member cut at any byte`, () => {
    for (const style of STYLES) {
      const file = member(TEXT.subarray(0, 200), style);
      for (let kept = 1; kept < file.length; kept++) {
        const expected = { code: "truncated", byteOffset: kept };
        assert.throws(() => gunzip(engine, file.subarray(0, kept), 64, 512), expected);
      }
    }
  });

  Deno.test(`GzipDecoder on the ${name} engine notices damage to any byte of data`, () => {
    const file = join(block(TEXT), EOF);
    for (let at = 18; at < file.length - EOF.length; at++) {
      assert.throws(() => gunzip(engine, flipped(file, at), 64, 512), { name: "ParseError" });
    }
  });

  if (!engine.deflater) continue;
  Deno.test(`writeBlocks on the ${name} engine writes what zlib reads`, () => {
    for (const level of [0, 1, 6, 9]) {
      const out = new Uint8Array(4 * 65536);
      const size = writeBlocks(engine, engine.deflater(level), MIXED, out);
      assert.ok(same(gunzipSync(out.subarray(0, size)), MIXED), `level ${level}`);
    }
  });
}

Deno.test("CompressStream and DecompressStream work with no zlib or WebAssembly", async () => {
  const script = `
    import assert from "node:assert/strict";
    import { gunzipSync } from "node:zlib";
    import { loadEngine, loadInflating } from "${ROOT}compress/_engine.ts";
    import { portableEngine } from "${ROOT}compress/_portable.ts";
    import { deflate, inflate, join, noise, same } from "${ROOT}tests/compress/_fixtures.ts";
    process.getBuiltinModule = undefined;
    WebAssembly.Module = undefined;
    assert.equal(await loadEngine(), portableEngine);
    assert.equal(await loadInflating(), portableEngine);
    const all = join(noise(100000, "ACGT"), noise(140000));
    for (const compression of ["gzip", "bgzf"]) {
      for (const [size, level] of [[0, 6], [1, 6], [131072, 6], [240000, 0], [240000, 1]]) {
        const [data, options] = [all.subarray(0, size), { compression, level, threads: 1 }];
        const file = await deflate(data, [1 << 20], options);
        assert.ok(same(gunzipSync(file), data));
        assert.ok(same(await deflate(data, [999, 20000], options), file));
        assert.ok(same((await inflate(file, [5000], options)).bytes, data));
      }
    }`;
  const { code, stderr } = await run(Deno.execPath(), ["eval", script], { cwd: ROOT });
  assert.equal(code, 0, stderr);
});

for (const most of [0, 1, 2]) {
  Deno.test(`DecompressStream works with address space for ${most} inflater kernels`, async () => {
    const script = `
      import assert from "node:assert/strict";
      import { inflate, member, noise, same } from "${ROOT}tests/compress/_fixtures.ts";
      const { Instance } = WebAssembly;
      let asked = 0;
      WebAssembly.Instance = function (module) {
        if (++asked > ${most}) throw new RangeError("Out of memory: Cannot allocate Wasm memory");
        return new Instance(module);
      };
      const data = noise(300000, "ACGT");
      const streams = [1, 2, 3].map(() => inflate(member(data), [5000], { threads: 1 }));
      for (const { bytes } of await Promise.all(streams)) assert.ok(same(bytes, data));
      assert.equal(asked, ${most + 1});`;
    const { code, stderr } = await run(Deno.execPath(), ["eval", script], { cwd: ROOT });
    assert.equal(code, 0, stderr);
  });
}
