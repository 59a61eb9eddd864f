import assert from "node:assert/strict";
import { asPairs, edit, readFastx } from "../../fastx/mod.ts";
import { check, encode, fc } from "../_support.ts";
import { asText, basesOf, contigs, FORMS, GENOME, reads, written } from "./_records.ts";

const edited = (text, options, reading) => written(edit(readFastx(encode(text), reading), options));

for (
  const [before, options, after] of [
    [">a\nacGT\nn\n", { letterCase: "upper" }, ">a\nACGT\nN\n"],
    [">A B\nacGT*-\n", { letterCase: "lower" }, ">A B\nacgt*-\n"],
    [">a\nA-C.\nG~T*\n", { removeGaps: true }, ">a\nACG~\nT*\n"],
    [">a\nA-C~N\n", { removeGaps: "~N" }, ">a\nA-C\n"],
    [">a\n---\n>b\nA\n", { removeGaps: true }, ">a\n>b\nA\n"],
    ["@a\nA-C\n+\n123\n", { removeGaps: true }, "@a\nAC\n+\n13\n"],
    [">seq_1\nMSKF*KKIPL*\n", { removeStops: true }, ">seq_1\nMSKFKKIPL\n"],
    [">a\nMS*K*-*\n>b\n", { removeStops: "trailing", removeGaps: true }, ">a\nMS*K\n>b\n"],
    [">a\nACGTtuN\n", { to: "rna" }, ">a\nACGUuuN\n"],
    [">a\nACGUutN\n", { to: "dna", letterCase: "upper" }, ">a\nACGTTTN\n"],
    [">seq_1\tx y\nMQSSSKTCN\n", { dropDescription: true }, ">seq_1\nMQSSSKTCN\n"],
    ["@a b\nA\n+a b\nI\n", { dropDescription: true }, "@a\nA\n+a\nI\n"],
    ["@a b\nA\n+a b \nI\n", { rename: "r{n}" }, "@r1 b\nA\n+r1 b\nI\n"],
    [">a\tx\nA\n>b\nC\n", { rename: "{id}_{n:3}" }, ">a_001\tx\nA\n>b_002\nC\n"],
    [">a $&{n}\nA\n", { rename: "{description}", dropDescription: true }, ">$&{n}\nA\n"],
    [">a\nA\n", { rename: ({ id, n }) => id.toUpperCase() + n }, ">A1\nA\n"],
    [">sp|P1|X y\nM\n", { pattern: /^sp\|(\w+)\|\S*/, replacement: "$1" }, ">P1 y\nM\n"],
    [">ab\nA\n", { pattern: /(?<x>a)/, replacement: "$<x>$$2$10" }, ">a$2a0b\nA\n"],
    [">ab\nA\n", { pattern: /(a)b/, replacement: "$1{n}" }, ">a1\nA\n"],
    [">ab\nA\n>ab\nA\n", { pattern: /a/y, replacement: "" }, ">b\nA\n>b\nA\n"],
    [">a b c\nA\n", { pattern: / /g, replacement: "_", rename: "x{id}" }, ">xa_b_c\nA\n"],
    [">a\nACG\nTA\n", { lineWidth: 2 }, ">a\nAC\nGT\nA\n"],
    [">a\nACG\nTA\n", { lineWidth: 0 }, ">a\nACGTA\n"],
    ["@a\nACG\n+\nIII\n", { lineWidth: 2 }, "@a\nACG\n+\nIII\n"],
    ["", { rename: "{n}" }, ""],
  ]
) {
  Deno.test(`edit() turns ${JSON.stringify(before)} into ${JSON.stringify(after)}`, async () => {
    assert.equal(await edited(before, options), after);
  });
}

const ALL = { removeGaps: true, to: "rna", letterCase: "upper", rename: "{id}.{n}" };
const byHand = (record, i) => ({
  ...record,
  id: `${record.id}.${i + 1}`,
  sequence: record.sequence.replaceAll("-", "").toUpperCase().replaceAll("T", "U"),
  ...record.quality !== undefined &&
    { quality: [...record.quality].filter((_, k) => record.sequence[k] !== "-").join("") },
});

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`edit() agrees with string methods on ${name}`, () =>
    check(
      fc.asyncProperty(fc.oneof(contigs, reads), async (records) => {
        assert.deepEqual(await Array.fromAsync(edit(form(records), ALL)), records.map(byHand));
      }),
      30,
    ));
}

Deno.test("edit() keeps long records whole, even when pieces of them are all gaps", async () => {
  const gaps = "-".repeat(600_000);
  const genome = [gaps + "ACG", basesOf(700_000, "AC-t"), gaps, `A${gaps}C`, `AC${gaps}`]
    .map((sequence) => ({ id: "aligned", description: "x", sequence })).concat(GENOME);
  const expected = genome.map(byHand);
  for (const width of [0, 60]) {
    assert.ok(await edited(asText(genome, width), ALL) === asText(expected, width));
  }
  assert.deepEqual(await Array.fromAsync(edit(FORMS["a reader"](genome), ALL)), expected);
  const stops = [{ id: "p", sequence: `${"*".repeat(499_998)}M${"*".repeat(300_000)}` }];
  const [{ sequence }] = await Array.fromAsync(edit(stops, { removeStops: "trailing" }));
  assert.equal(sequence.length, 499_999);
});

Deno.test("edit() numbers pairs, and keeps them together as their headers grow", async () => {
  const mates = Array.from({ length: 8000 }, (_, i) => ({ id: `r${i >> 1}`, sequence: "A" }));
  const long = "x".repeat(201);
  const ids = [];
  for await (const batch of edit(asPairs(mates), { rename: `${long}{n}/{mate}` }).batches()) {
    assert.equal(batch.length % 2, 0);
    ids.push(...Array.from(batch, ({ id }) => id));
  }
  assert.deepEqual(ids, mates.map((_, i) => `${long}${(i >> 1) + 1}/${i % 2 + 1}`));
});

Deno.test("edit() warns when new names hide that reads are mates", async () => {
  for (const [rename, expected] of [["{id}_x", ["not-mates"]], ["x_{id}", []], ["{n}", []]]) {
    const codes = [];
    const pair = asPairs([{ id: "a/1", sequence: "A" }, { id: "a/2", sequence: "C" }]);
    await written(edit(pair, { rename, onWarning: ({ code }) => codes.push(code) }));
    assert.deepEqual(codes, expected);
  }
});

Deno.test("edit() keeps header bytes that are not UTF-8, and comments", async () => {
  const latin = Uint8Array.of(...encode(">a 5"), 0xb5, ...encode("\nA\n"));
  const [batch] = await Array.fromAsync(edit(readFastx(latin), { rename: "{n}" }).batches());
  assert.deepEqual([...batch.header(0)], [0x31, 0x20, 0x35, 0xb5]);
  assert.equal(
    await edited(";c\n>a\nA\n", { rename: "{n}" }, { keepComments: true }),
    ";c\n>1\nA\n",
  );
});

Deno.test("edit() refuses records that it would spoil, and says where", async () => {
  for (
    const [text, options, code, line] of [
      [">a\nACGT\n>p\nMETLT\n", { to: "rna" }, "not-nucleotides", 3],
      ["@a\nT01.2\n+\nIIII\n", { removeGaps: true }, "not-nucleotides", 1],
      [">b\nA\n>a x\nA\n", { pattern: /a/, replacement: "" }, "rename", 3],
      [">a\nA\n", { rename: "{n}\n" }, "rename", 1],
    ]
  ) await assert.rejects(edited(text, options), { code, line });
});

Deno.test("edit() checks its options at once", () => {
  for (
    const [options, message] of [
      [{ rename: "contig" }, /gives all records one ID/],
      [{ rename: "{nr}" }, /got "{nr}", expected {id} or/],
      [{ pattern: /a/ }, /needs the `replacement` option/],
      [{ replacement: "" }, /needs the `pattern` option/],
      [{ pattern: "a", replacement: "" }, /expected a RegExp/],
      [
        { pattern: /(a)/, replacement: "$2" },
        /\$2 is no group of the pattern, expected \$& or \$1$/,
      ],
      [{ pattern: /(a)/, replacement: "\\1" }, /is no group/],
      [{ pattern: /(a)/, replacement: "${1}" }, /is no group/],
      [{ pattern: /(?<x>a)/, replacement: "$<y>" }, /is no group/],
      [{ removeGaps: "" }, /Cannot use removeGaps/],
      [{ to: "protein" }, /Cannot use to/],
      [{ letterCase: "title" }, /Cannot use letterCase/],
      [{ lineWidth: -1 }, /Cannot use lineWidth/],
    ]
  ) assert.throws(() => edit([], options), message);
});
