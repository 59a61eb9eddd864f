import assert from "node:assert/strict";
import { asPairs, readFastx, split } from "../../fastx/mod.ts";
import { check, encode, fc, tempDir } from "../_support.ts";
import { asText, contigs, FORMS, GENOME, reads } from "./_records.ts";

const read = (path) => Array.fromAsync(readFastx(path));
const total = (records) => records.reduce((sum, { sequence }) => sum + sequence.length, 0);
const named = (...ids) => ids.map((id) => ({ id, sequence: "ACGT" }));

/** Returns the records of each part, having checked that its counts are true. */
async function partsOf(records, options) {
  using dir = tempDir();
  const parts = await split(records, { output: dir.at("{part}.{ext}"), ...options });
  assert.deepEqual(dir.names().map(dir.at), parts.flatMap(({ paths }) => paths));
  const found = await Promise.all(parts.map(({ paths }) => read(paths[0])));
  assert.deepEqual(
    parts.map(({ records, bases }) => [records, bases]),
    found.map((part) => [part.length, total(part)]),
  );
  return found;
}

async function checkEveryWay(records, form, n, bases) {
  const byRecords = await partsOf(form(records), { records: n });
  assert.deepEqual(byRecords.flat(), records);
  assert.ok(byRecords.slice(0, -1).every((part) => part.length === n));
  assert.equal(byRecords.length, Math.ceil(records.length / n));

  const byBases = await partsOf(form(records), { bases });
  assert.deepEqual(byBases.flat(), records);
  assert.ok(byBases.slice(0, -1).every((part) => total(part) >= bases));
  assert.ok(byBases.every((part) => total(part.slice(0, -1)) < bases));

  assert.deepEqual(await partsOf(form(records), { each: true }), records.map((one) => [one]));
  assert.deepEqual(
    await partsOf(form(records), { parts: n, evenBy: "records" }),
    Array.from({ length: n }, (_, part) => records.filter((_, i) => i % n === part)),
  );

  const even = await partsOf(form(records), { parts: n, evenBy: "bases" });
  const sorted = (list) => list.map((record) => JSON.stringify(record)).sort();
  assert.deepEqual(sorted(even.flat()), sorted(records));
  const longest = Math.max(0, ...records.map(({ sequence }) => sequence.length));
  assert.ok(Math.max(...even.map(total)) - Math.min(...even.map(total)) <= longest);
}

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`split() loses and doubles nothing of ${name}`, () =>
    check(
      fc.asyncProperty(
        fc.oneof(contigs, reads),
        fc.integer({ min: 1, max: 6 }),
        (records, n) => checkEveryWay(records, form, n, n * 25),
      ),
      8,
    ));
}

Deno.test("split() keeps each long record whole, and its line width", async () => {
  await checkEveryWay(GENOME, FORMS["a reader"], 3, 300_007);
  using dir = tempDir();
  await split(FORMS["a reader"](GENOME), { output: dir.at("{id}"), each: true });
  for (const one of GENOME) assert.ok(Deno.readTextFileSync(dir.at(one.id)) === asText([one], 60));
});

Deno.test("split() evens out bases in FASTA, and records in FASTQ", async () => {
  const fasta = [9, 3, 3, 3].map((n, i) => ({ id: `${i}`, sequence: "A".repeat(n) }));
  const fastq = fasta.map((record) => ({ ...record, quality: record.sequence }));
  assert.deepEqual((await partsOf(fasta, { parts: 2 })).map(total), [9, 9]);
  assert.deepEqual((await partsOf(fastq, { parts: 2 })).map(total), [12, 6]);
});

Deno.test("split() keeps mates in step, in two files or in one", async () => {
  const pairs = () => asPairs(named("a/1", "a/2", "b/1", "b/2", "c/1", "c/2"));
  for (
    const [output, way, expected] of [
      [
        "{part}{read}.gz",
        { parts: 2 },
        "001R1.gz a/1,c/1 001R2.gz a/2,c/2 002R1.gz b/1 002R2.gz b/2",
      ],
      ["{part:1}", { records: 2 }, "1 a/1,a/2,b/1,b/2 2 c/1,c/2"],
      [["x{part}", "y{part}"], { bases: 9 }, "x001 a/1,b/1 x002 c/1 y001 a/2,b/2 y002 c/2"],
      ["{id}", { each: true }, "a a/1,a/2 b b/1,b/2 c c/1,c/2"],
    ]
  ) {
    using dir = tempDir();
    await split(pairs(), { ...way, output: [output].flat().map(dir.at) });
    const ids = async (name) => `${name} ${(await read(dir.at(name))).map(({ id }) => id)}`;
    assert.equal((await Promise.all(dir.names().map(ids))).join(" "), expected);
  }
});

Deno.test("split() takes IDs as text", async () => {
  using dir = tempDir();
  await split(named("../x", "a|b", "{part}", "x.gz"), { output: dir.at("{id}"), each: true });
  assert.deepEqual(dir.names(), ["%2E.%2Fx", "a%7Cb", "x%2Egz", "{part}"]);
});

Deno.test("split() leaves nothing after a clash of names or bad data", async () => {
  for (
    const [text, message, line] of [
      [">a\nA\n>b\nA\n>a x\nC\n", /an earlier record has that ID/, 5],
      [">a\nA\n>A\nC\n", /would be one on macOS/, 3],
      [">a\nA\n>\nC\n", /it has no ID/, 3],
      ["@a\nA\n+\nI\n@b\nAC\n", /Cannot parse/],
    ]
  ) {
    using dir = tempDir();
    const splitting = split(readFastx(encode(text)), { output: dir.at("new/{id}"), each: true });
    await assert.rejects(splitting, { name: "ParseError", message, ...line && { line } });
    assert.deepEqual(dir.names(), []);
  }
});

Deno.test("split() makes every part even if some stay empty, and warns", async () => {
  const codes = [];
  const parts = await partsOf(named("a"), { parts: 3, onWarning: ({ code }) => codes.push(code) });
  assert.deepEqual([parts.map(total), codes], [[4, 0, 0], ["empty-part"]]);
});

Deno.test("split() checks its options", async () => {
  using dir = tempDir();
  for (
    const [options, message] of [
      [{}, /just one of/],
      [{ parts: 2, each: true }, /just one of/],
      [{ parts: 0 }, /Cannot use parts/],
      [{ records: 1.5 }, /Cannot use records/],
      [{ records: 1, evenBy: "bases" }, /Cannot use evenBy/],
      [{ parts: 2, output: dir.at("x.fa") }, /expected {part} in it/],
      [{ parts: 2, output: dir.at("{id}.fa") }, /got "{id}"/],
    ]
  ) await assert.rejects(split(named("a"), { output: dir.at("{part}"), ...options }), message);
});
