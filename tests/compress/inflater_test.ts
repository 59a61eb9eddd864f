import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { crc32, inflateRawSync } from "node:zlib";
import { kernelInflating } from "../../compress/_inflater.ts";
import { check, fc } from "../_support.ts";
import { BitWriter, randomDeflate } from "./_deflate_writer.ts";
import { join, noise, same } from "./_fixtures.ts";

const engine = kernelInflating();
const inflater = engine.inflater();

/** Returns the bytes and the size of the stream, "invalid" or "truncated". */
function ours(stream, inputSize = 1 << 20, outputSize = 1 << 16) {
  inflater.reset();
  const [parts, output] = [[], new Uint8Array(outputSize)];
  for (let at = 0;;) {
    const input = stream.subarray(at, at + inputSize);
    const { consumed, produced, fault } = inflater.step(input, output);
    if (fault) return "invalid";
    at += consumed;
    parts.push(output.slice(0, produced));
    if (produced === outputSize) continue;
    if (consumed < input.length) return { bytes: join(Buffer.concat(parts)), size: at };
    if (at === stream.length) return "truncated";
  }
}

function zlibs(stream) {
  try {
    const { buffer, engine } = inflateRawSync(stream, { info: true });
    return { bytes: join(buffer), size: engine.bytesWritten };
  } catch (error) {
    return error.code === "Z_BUF_ERROR" ? "truncated" : "invalid";
  }
}

Deno.test("The inflater agrees with zlib on random codes, cut into any pieces", async () => {
  const size = fc.constantFrom(1, 2, 7, 61, 1000, 40_000, 1 << 20);
  const tokens = fc.constantFrom(3, 300, 300, 5000, 30_000);
  await check(
    fc.property(fc.integer(), tokens, size, size, (seed, tokens, inputSize, outputSize) => {
      const stream = randomDeflate(seed, tokens);
      const found = ours(join(stream, "after"), inputSize, tokens > 300 ? 9973 : outputSize);
      assert.equal(found.size, stream.length);
      assert.ok(same(found.bytes, inflateRawSync(stream)));
    }),
    100,
  );
});

Deno.test("The inflater takes and refuses the same damaged streams as zlib", async () => {
  const seen = new Set();
  await check(
    fc.property(
      fc.integer(),
      fc.array(fc.nat(), { minLength: 20, maxLength: 20 }),
      (seed, places) => {
        const stream = randomDeflate(seed, 100);
        for (const place of places) {
          const at = (place >> 3) % stream.length;
          const damaged = join(stream.with(at, stream[at] ^ 1 << (place & 7)), noise(600));
          const [found, expected] = [ours(damaged, 1 + place % 500), zlibs(damaged)];
          // A stream that ends with its input looks to `ours` as if it went on.
          if (expected.size !== damaged.length) assert.deepEqual(found, expected);
          seen.add(typeof found);
        }
      },
    ),
    100,
  );
  assert.equal(seen.size, 2);
});

const lengths = (size, given) => Object.assign(Array(size).fill(0), given);
const AB = lengths(258, { 97: 2, 98: 2, 256: 2, 257: 2 });

/** A block's two codes, its symbols with a distance's in an array, and the text or "invalid". */
const CODES = {
  "a lone one-bit distance": [AB, [1], [97, 257, [0], 256], "aaaa"],
  "no distances": [AB, [0], [97, 98, 256], "ab"],
  "nothing but an end": [lengths(257, { 256: 1 }), [0], [256], ""],
  "a match with no distances": [AB, [0], [97, 257, 256], "invalid"],
  "a lone two-bit distance": [AB, [2], [97, 256], "invalid"],
  "too few words": [lengths(257, { 97: 1, 256: 2 }), [1], [97, 256], "invalid"],
  "too many words": [lengths(257, { 97: 1, 98: 1, 256: 1 }), [1], [97], "invalid"],
  "no end": [lengths(257, { 97: 1, 98: 1 }), [1], [97], "invalid"],
  "287 literals": [lengths(287, { 97: 1, 256: 1 }), [1], [256], "invalid"],
  "31 distances": [AB, lengths(31, { 0: 1 }), [256], "invalid"],
  "a match from before the start": [AB, [1, 1], [97, 257, [1], 256], "invalid"],
  "the fixed length 286": [null, null, [97, 286, [0], 256], "invalid"],
  "the fixed distance 30": [null, null, [97, 257, [30], 256], "invalid"],
};

for (const [title, [literals, distances, symbols, expected]] of Object.entries(CODES)) {
  Deno.test(`The inflater does as zlib does with ${title}`, () => {
    const writer = new BitWriter();
    const [first, second] = literals ? writer.dynamic(1, literals, distances) : writer.fixed(1);
    for (const symbol of symbols) Array.isArray(symbol) ? second(symbol[0]) : first(symbol);
    const stream = join(writer.bytes(), new Uint8Array(20));
    const text = (found) => found.bytes ? new TextDecoder().decode(found.bytes) : found;
    assert.deepEqual(
      [ours(stream), ours(stream, 1), zlibs(stream)].map(text),
      Array(3).fill(expected),
    );
  });
}

Deno.test("The CRC-32 kernel agrees with zlib at any size and from any value", () => {
  const bytes = noise(400_000);
  const sizes = [...Array(700).keys(), 8491, 8492, 8507, 8508, 8509, 163_840, 163_841, 399_000];
  for (const size of sizes) {
    const [part, crc] = [
      bytes.subarray(size % 17, size % 17 + size),
      Math.imul(size, 0x9e3779b1) >>> 0,
    ];
    assert.equal(engine.crc32(part, crc), size ? crc32(part, crc) : crc, `${size} bytes`);
  }
});
