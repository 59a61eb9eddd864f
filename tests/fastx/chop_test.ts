import assert from "node:assert/strict";
import { asPairs, chop, readFastx } from "../../fastx/mod.ts";
import { check, encode, fc } from "../_support.ts";
import { asText, contigs, FORMS, GENOME, reads, written } from "./_records.ts";

function piecesOf(record, { size, overlap, partial = true }) {
  const { id, sequence, quality } = record;
  const pieces = sequence ? [] : [record];
  for (let start = 0, end = 0; end < sequence.length; start += size - overlap) {
    end = Math.min(start + size, sequence.length);
    pieces.push({
      ...record,
      id: `${id}:${start + 1}-${end}`,
      sequence: sequence.slice(start, end),
      ...quality && { quality: quality.slice(start, end) },
    });
  }
  return pieces.filter((piece) => partial || piece.sequence.length === size);
}

const settings = fc.tuple(fc.integer({ min: 1, max: 30 }), fc.nat(), fc.boolean())
  .map(([size, n, partial]) => ({ size, overlap: n % size, partial }));

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`chop() gives the slices of ${name}`, () =>
    check(
      fc.asyncProperty(fc.oneof(contigs, reads), settings, async (records, options) => {
        const expected = records.flatMap((record) => piecesOf(record, options));
        assert.deepEqual(await Array.fromAsync(chop(form(records), options)), expected);
      }),
      30,
    ));
}

for (
  const [size, overlap] of [[10_000, 0], [10_000, 2000], [20, 1], [300_000, 250_000], [1e6, 5]]
) {
  Deno.test(`chop() cuts long records into ${size} with an overlap of ${overlap}`, async () => {
    const expected = GENOME.flatMap((record) => piecesOf(record, { size, overlap }));
    const text = await written(chop(FORMS["a reader"](GENOME), { size, overlap }));
    assert.ok(text === asText(expected, 60));
    const unwrapped = chop(FORMS["a reader of small chunks"](GENOME), { size, overlap });
    assert.ok(await written(unwrapped) === asText(expected));
  });
}

Deno.test("chop() lets a + line follow the header, and gives comments to the first piece", async () => {
  const cut = (text) => written(chop(readFastx(encode(text), { keepComments: true }), { size: 2 }));
  assert.equal(
    await cut("@r\tx\nACG\n+r\tx\n123\n"),
    "@r:1-2\tx\nAC\n+r:1-2\tx\n12\n@r:3-3\tx\nG\n+r:3-3\tx\n3\n",
  );
  assert.equal(await cut(";c\n>a\nACG\n"), ";c\n>a:1-2\nAC\n>a:3-3\nG\n");
});

Deno.test("chop() refuses pairs, and pieces that would not advance", () => {
  assert.throws(() => chop(asPairs([]), { size: 5 }), /out of step/);
  assert.throws(() => chop([], { size: 5, overlap: 5 }), /overlap: got 5, .* from 0 to 4/);
  assert.throws(() => chop([], { size: 0 }), /Cannot use size/);
});
