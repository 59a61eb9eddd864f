import assert from "node:assert/strict";
import { interleave, readFastx, sample } from "../../fastx/mod.ts";
import { seededRandom } from "../../internal/random.ts";
import { check, encode, fc } from "../_support.ts";
import { asText, contigs, FORMS, GENOME, reads, written } from "./_records.ts";

const numbered = (length, mate = "") =>
  Array.from({ length }, (_, i) => ({ id: `${i}${mate}`, sequence: "ACGT" }));
const ids = async (records) => (await Array.fromAsync(records)).map(({ id }) => id);

/** The rule as the manual gives it. */
function picked(records, { share, count, seed }) {
  const draws = Array.from(records, seededRandom(seed));
  const bar = share ?? draws.toSorted((a, b) => a - b)[count] ?? 1;
  return records.filter((_, i) => draws[i] < bar);
}

const size = fc.oneof(
  fc.record({ share: fc.constantFrom(0, 0.3, 0.8, 1), seed: fc.maxSafeNat() }),
  fc.record({ count: fc.nat(12), seed: fc.nat() }),
);

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`sample() keeps the lowest draws of ${name}, in order`, async () => {
    await check(
      fc.asyncProperty(fc.oneof(reads, contigs), size, async (records, options) => {
        const found = await Array.fromAsync(sample(form(records), options));
        assert.deepEqual(found, picked(records, options));
      }),
      30,
    );
  });
}

Deno.test("sample() keeps or drops a long record whole", async () => {
  const text = encode(asText(GENOME, 60));
  for (let seed = 0; seed < 6; seed++) {
    for (const options of [{ share: 0.5, seed }, { count: 3, seed }]) {
      const found = await written(sample(readFastx(text), options));
      assert.ok(found === asText(picked(GENOME, options), 60));
    }
  }
});

Deno.test("sample() picks the same pairs together as from each file alone", async () => {
  for (const options of [{ share: 0.2 }, { count: 4000 }]) {
    const first = await ids(sample(numbered(30_000), options));
    const pairs = interleave([numbered(30_000, "/1"), numbered(30_000, "/2")]);
    assert.deepEqual(await ids(sample(pairs, options)), first.flatMap((n) => [`${n}/1`, `${n}/2`]));
    if (options.count) assert.equal(first.length, 4000);
  }
});

Deno.test("sample() favours no place", async () => {
  const hits = Array(10).fill(0);
  for (let seed = 0; seed < 1000; seed++) {
    for (const id of await ids(sample(numbered(10), { count: 3, seed }))) hits[id]++;
  }
  // Each is binomial with mean 300 and standard deviation 14.5.
  assert.deepEqual(hits.filter((count) => Math.abs(count - 300) > 58), []);
});

Deno.test("seededRandom() is xoshiro128** seeded through MurmurHash3's finaliser", () => {
  const mask = 0xffffffffn;
  const mix = (h) => {
    for (const [shift, by] of [[16n, 0x85ebca6bn], [13n, 0xc2b2ae35n], [16n, 1n]]) {
      h = (h ^ h >> shift) * by & mask;
    }
    return h;
  };
  const rotate = (x, k) => (x << k | x >> 32n - k) & mask;
  for (const seed of [0n, 11n, 2n ** 53n - 1n]) {
    let [a, b, c, d] = [1n, 2n, 3n, 4n].map((i) =>
      mix(mix(seed + i * 0x9e3779b9n & mask) + (seed >> 32n) & mask)
    );
    const next = () => {
      const result = rotate(b * 5n & mask, 7n) * 9n & mask;
      [a, b, c, d] = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ b << 9n & mask, rotate(d ^ b, 11n)];
      return result;
    };
    const expected = () => Number(next() >> 5n << 26n | next() >> 6n) / 2 ** 53;
    const draws = (draw) => Array.from({ length: 20 }, () => draw());
    assert.deepEqual(draws(seededRandom(Number(seed))), draws(expected));
  }
});

Deno.test("sample() warns if the input has too few", async () => {
  const codes = [];
  const kept = sample(numbered(2), { count: 3, onWarning: ({ code }) => codes.push(code) });
  assert.deepEqual([await ids(kept), codes], [["0", "1"], ["too-few"]]);
});

Deno.test("sample() refuses wrong options at once", () => {
  for (const options of [{}, { share: 0.5, count: 1 }]) {
    assert.throws(() => sample([], options), TypeError);
  }
  for (const options of [{ share: 10 }, { share: NaN }, { count: 1.5 }, { count: 1, seed: -1 }]) {
    assert.throws(() => sample([], options), RangeError);
  }
});
