import assert from "node:assert/strict";
import { asPairs, count, dedupe, interleave, readFastx } from "../../fastx/mod.ts";
import { check, encode, fc } from "../_support.ts";
import { asText, basesOf, FORMS, GENOME, textOf, written } from "./_records.ts";

/** So few letters that most lists have repeats, in one case or in two. */
const contigs = fc.array(
  fc.record({
    id: textOf("aAb", { minLength: 1, maxLength: 2 }),
    description: fc.constantFrom("", "one", "two"),
    sequence: textOf("AaC", { maxLength: 2 }),
  }).map((record) => ({ ...record })),
  { maxLength: 30, size: "max" },
);
const withQuality = (record) => ({ ...record, quality: "I".repeat(record.sequence.length) });
const records = fc.oneof(contigs, contigs.map((all) => all.map(withQuality)));
const choices = fc.record({
  by: fc.constantFrom("id", "sequence"),
  ignoreCase: fc.boolean(),
  invert: fc.boolean(),
});

const keyOf = (group, { by = "sequence", ignoreCase }) =>
  group.map((record) => ignoreCase ? record[by].toUpperCase() : record[by]).join("+");

function firsts(groups, options) {
  const seen = new Set();
  const isNew = (group) => seen.size < seen.add(keyOf(group, options)).size;
  return groups.filter((group) => isNew(group) !== Boolean(options.invert)).flat();
}

function tally(groups, options = {}) {
  return [...Map.groupBy(groups, (group) => keyOf(group, options))]
    .map(([sequence, all]) => ({ sequence, count: all.length }))
    .sort((a, b) => b.count - a.count);
}

const singly = (all) => all.map((record) => [record]);
const named = (sequences) =>
  sequences.map((sequence, i) => ({ id: `r${i}`, description: "", sequence }));

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`dedupe and count agree with a Set and a Map, given ${name}`, () =>
    check(
      fc.asyncProperty(records, choices, async (all, options) => {
        const kept = await Array.fromAsync(dedupe(form(all), options));
        assert.deepEqual(kept, firsts(singly(all), options));
        const { ignoreCase } = options;
        const counts = await count(form(all), { ignoreCase });
        const expected = tally(singly(all), { ignoreCase });
        assert.deepEqual([...counts], expected);
        assert.deepEqual([counts.total, counts.distinct], [all.length, expected.length]);
      }),
      40,
    ));

  Deno.test(`dedupe and count compare long FASTA records to the last base, given ${name}`, async () => {
    const long = GENOME[1].sequence;
    const all = named([long, "AC", `${long}A`, `${long}C`, long, "", long.toLowerCase(), "AC"]);
    for (const ignoreCase of [false, true]) {
      const options = { by: "sequence", ignoreCase };
      assert.deepEqual(
        await Array.fromAsync(dedupe(form(all), options)),
        firsts(singly(all), options),
      );
      assert.deepEqual([...await count(form(all), { ignoreCase })], tally(singly(all), options));
    }
    assert.deepEqual(await Array.fromAsync(dedupe(form([...GENOME, ...GENOME]))), GENOME);
  });
}

Deno.test("dedupe and count take two or three mates as one", () =>
  check(fc.asyncProperty(records, choices, fc.constantFrom(2, 3), async (all, options, mates) => {
    const groups = Array.from(
      { length: Math.floor(all.length / mates) },
      (_, i) => all.slice(i * mates, (i + 1) * mates),
    );
    const parts = Array.from({ length: mates }, (_, k) => groups.map((group) => group[k]));
    const open = () => interleave(parts, { ignoreNames: true });
    const kept = dedupe(open(), options);
    assert.equal(kept.mates, mates);
    assert.deepEqual(await Array.fromAsync(kept), firsts(groups, options));
    const counts = await count(open());
    assert.deepEqual([[...counts], counts.total], [tally(groups), groups.length]);
  })));

Deno.test("dedupe finds repeated pairs across batches, and pairs larger than one", async () => {
  const groups = Array.from({ length: 9000 }, (_, i) => {
    const sequences = i % 4000 === 7
      ? [GENOME[1].sequence, GENOME[5].sequence]
      : [basesOf(i % 61), basesOf(i % 67)];
    return sequences.map((sequence, k) => ({ id: `p${i}/${k + 1}`, description: "", sequence }));
  });
  const expected = firsts(groups, { by: "sequence" });
  let summary;
  const pairs = asPairs(readFastx(encode(asText(groups.flat()))));
  const kept = dedupe(pairs, { by: "sequence", onSummary: (found) => summary = found });
  assert.deepEqual(await Array.fromAsync(kept), expected);
  assert.deepEqual(summary, { records: 18000, duplicates: 18000 - expected.length });
});

Deno.test("dedupe leaves the records that it keeps as they were written", async () => {
  const again = (text) => written(dedupe(readFastx(encode(text)), { ignoreCase: true }));
  assert.equal(await again(">a\tx\nacg\nT\n>A\nC\n>b\nAC\nGT\n"), ">a\tx\nacg\nT\n>b\nAC\nGT\n");
  assert.equal(await again("@a x\nac\n+a x\nI#\n@a y\nG\n+\nI\n"), "@a x\nac\n+a x\nI#\n");
});

Deno.test("dedupe warns once if mates were given as single reads", async () => {
  const warnings = async (descriptions, open = (reader) => reader) => {
    const found = [];
    const text = descriptions.map((description) => `>r ${description}\nAC\n`).join("");
    const onWarning = ({ code, line }) => found.push([code, line]);
    await Array.fromAsync(dedupe(open(readFastx(encode(text))), { onWarning }));
    return found;
  };
  const [one, two] = ["1:N:0:A", "2:N:0:A"];
  assert.deepEqual(await warnings([one, two, one, two]), [["unpaired-mates", 3]]);
  assert.deepEqual(await warnings([one, two, one, two], asPairs), []);
  assert.deepEqual(await warnings([two, two]), []);
  assert.deepEqual(await warnings(["", two]), []);
});

Deno.test("count lists by minCount and top, and its totals leave nothing out", async () => {
  const all = named(["T", "G", "C", "G", "C", "A", "C"]);
  for (
    const [options, expected] of [
      [{}, "C3 G2 T1 A1"],
      [{ top: 3 }, "C3 G2 T1"],
      [{ top: 0 }, ""],
      [{ minCount: 2 }, "C3 G2"],
      [{ minCount: 3, top: 2 }, "C3"],
    ]
  ) {
    const counts = await count(all, options);
    assert.equal(Array.from(counts, (row) => row.sequence + row.count).join(" "), expected);
    assert.deepEqual([...counts], [...counts]);
    assert.deepEqual([counts.total, counts.distinct], [7, 4]);
  }
});

Deno.test("dedupe and count fail on wrong options, damage, limits and an abort", async () => {
  assert.throws(() => dedupe([], { by: "name" }), /Cannot use by: got "name"/);
  await assert.rejects(count([], { top: -1 }), RangeError);
  await assert.rejects(count([], { minCount: 1.5 }), RangeError);
  await assert.rejects(count(GENOME, { signal: AbortSignal.abort() }), { name: "AbortError" });
  for (const use of [count, (reader) => Array.fromAsync(dedupe(reader))]) {
    const damaged = readFastx(encode("@a\nA\n+\nI\n@b\nAC\n+\nI\n"));
    await assert.rejects(use(damaged), { name: "ParseError", recordId: "b" });
    const large = readFastx(encode(asText(GENOME)), { maxRecordBytes: 500_000 });
    await assert.rejects(use(large), { code: "limit", recordId: "chr0" });
  }
});

Deno.test("dedupe tells apart sequences that differ in one letter, in length or in where mates part", async () => {
  const all = Array.from({ length: 36 }, (_, length) => "A".repeat(length)).flatMap((poly) => [
    poly,
    ...[..."CGTNaEQ"].flatMap((letter) => [poly + letter, letter + poly]),
  ]);
  const reads = named([...all, ...all]);
  const options = { by: "sequence" };
  assert.deepEqual(await Array.fromAsync(dedupe(reads, options)), firsts(singly(reads), options));

  const ends = ["", "A", "AA", "N", "AN", "NA"];
  const pairs = [0, 1].flatMap(() => ends.flatMap((a) => ends.map((b) => [a, b])))
    .map((pair, i) => pair.map((sequence) => ({ id: `r${i}`, description: "", sequence })));
  const kept = await Array.fromAsync(dedupe(asPairs(pairs.flat()), options));
  assert.deepEqual(kept, pairs.slice(0, ends.length ** 2).flat());
});
