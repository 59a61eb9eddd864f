import assert from "node:assert/strict";
import { filter, head, readFastx } from "../../fastx/mod.ts";
import { check, chunked, encode, fc } from "../_support.ts";
import { asText, basesOf, FORMS, GENOME, reads, written } from "./_records.ts";

const scores = (read) => [...read.quality].map((c) => c.charCodeAt(0) - 33);
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const count = (record, pattern) => record.sequence.match(pattern)?.length ?? 0;
const share = (record, pattern) => count(record, pattern) / record.sequence.length || 0;
const idsOf = (records) => Array.fromAsync(records, (record) => record.id);

async function warningsOf(records, options) {
  const warnings = [];
  await idsOf(filter(records, { ...options, onWarning: (warning) => warnings.push(warning) }));
  return warnings;
}

/** Each condition, and what it means. */
const CONDITIONS = [
  [{}, () => true],
  [{ minLength: 30 }, (r) => r.sequence.length >= 30],
  [{ maxLength: 30 }, (r) => r.sequence.length <= 30],
  [{ minQuality: 31.7 }, (r) => mean(scores(r).map((q) => 10 ** (-q / 10))) <= 10 ** -3.17],
  [{ minQuality: 33, arithmetic: true }, (r) => mean(scores(r)) >= 33],
  [{ minBaseQuality: 30 }, (r) => scores(r).every((q) => q >= 30)],
  [{ minGc: 0.35 }, (r) => share(r, /[GC]/gi) >= 0.35],
  [{ maxGc: 0.35 }, (r) => share(r, /[GC]/gi) <= 0.35],
  [{ maxN: 0 }, (r) => count(r, /N/gi) === 0],
  [{ maxN: 3 }, (r) => count(r, /N/gi) <= 3],
  [{ maxN: 0.1 }, (r) => share(r, /N/gi) <= 0.1],
  [{ casavaPass: true }, (r) => !r.description.includes(":Y:")],
  [{ ids: new Set(["a", "1", "/"]) }, (r) => ["a", "1", "/"].includes(r.id)],
  [{ name: /[ab]$/g }, (r) => /[ab]$/.test(r.id)],
  [{ name: / µl$/ }, (r) => r.description === "5 µl"],
  [{ motif: "AAC" }, (r) => /AAC|GTT/i.test(r.sequence)],
  [{ motif: "ARC", bothStrands: false }, (r) => /A[AGR]C/i.test(r.sequence)],
  [{ motif: "AN", literal: true }, (r) => /AN/i.test(r.sequence)],
  [{ motif: ["AAA", "CCC"] }, (r) => /AAA|TTT|CCC|GGG/i.test(r.sequence)],
  [{ motif: [] }, () => false],
  [
    { minLength: 20, casavaPass: true, motif: "AA" },
    (r) => r.sequence.length >= 20 && !r.description.includes(":Y:") && /AA|TT/i.test(r.sequence),
  ],
];

for (const [options, meets] of CONDITIONS) {
  const shown = Deno.inspect(options, { colors: false });
  Deno.test(`filter with ${shown} keeps what a naive script keeps`, async () => {
    const forms = fc.constantFrom(...Object.values(FORMS));
    const property = fc.asyncProperty(reads, forms, fc.boolean(), async (all, make, invert) => {
      const kept = await Array.fromAsync(filter(make(all), { ...options, invert }));
      assert.deepEqual(kept, all.filter((read) => meets(read) !== invert));
    });
    await check(property, 40);
  });
}

Deno.test("filter judges a long FASTA record whole, not piece by piece", async () => {
  const halves = { id: "halves", sequence: "A".repeat(300_000) + "G".repeat(300_000) };
  const records = [...GENOME, halves];
  const text = encode(asText(records, 60));
  for (
    const [options, meets] of [
      [{ minLength: 300_000 }, (r) => r.sequence.length >= 300_000],
      [{ maxLength: 299_999 }, (r) => r.sequence.length < 300_000],
      [{ minGc: 0.5, maxGc: 0.5 }, (r) => share(r, /[GC]/gi) === 0.5],
      [{ maxN: 35_000 }, (r) => count(r, /N/g) <= 35_000],
      [{ motif: "A".repeat(20) + "G".repeat(20) }, (r) => r === halves],
      [{ ids: ["chr1", "chr6"] }, (r) => /[16]/.test(r.id)],
    ]
  ) {
    const kept = await written(filter(readFastx(text), options));
    assert.ok(kept === asText(records.filter(meets), 60), Deno.inspect(options));
  }
});

Deno.test("filter keeps a read that is just on the least quality, in each encoding", async () => {
  for (const [encoding, offset, most] of [["phred33", 33, 93], ["phred64", 64, 62]]) {
    for (let score = 1; score <= most; score++) {
      const records = [score - 1, score].map((q) => ({
        id: `${q}`,
        sequence: basesOf(151),
        quality: String.fromCharCode(offset + q).repeat(151),
      }));
      const kept = await idsOf(filter(records, { minQuality: score, encoding }));
      assert.deepEqual(kept, [`${score}`]);
    }
  }
  // Solexa 0 is even odds, which is Phred 3.01.
  const even = [{ id: "r", sequence: "A", quality: "@" }];
  assert.deepEqual(await idsOf(filter(even, { minQuality: 3, encoding: "solexa" })), ["r"]);
  assert.deepEqual(await idsOf(filter(even, { minQuality: 3.1, encoding: "solexa" })), []);
});

Deno.test("filter takes a motif letter by letter in a protein", async () => {
  const text = ">has\nLLEMKVPQ\n>lacks\nLLEAGCPQ\n>dna\nTTAGCTT\n";
  const kept = filter(readFastx(encode(text)), { motif: "MKV" });
  assert.deepEqual(await idsOf(kept), ["has", "dna"]);
});

const PASSED = "@good 1:N:0:AC\nACGTACGTAC\n+\n@qq1:Y:0:A\n";
const FAILED = "@bad 1:Y:0:AC\nACGTACGTAC\n+\n@qq1:N:0:A\n";

Deno.test("filter with casavaPass takes no quality line for a header", async () => {
  const odd = "@id:Y:0:x 2:N:18:AC\nAC\nGT\n+\n@I\n@I\n";
  const text = encode(PASSED + FAILED + FAILED + odd + PASSED);
  for (const size of [1, 7, 4096]) {
    assert.equal(
      await written(filter(readFastx(chunked(text, [size])), { casavaPass: true })),
      `${PASSED}@id:Y:0:x 2:N:18:AC\nACGT\n+\n@I@I\n${PASSED}`,
    );
  }
});

Deno.test("filter streams an endless source, which head then releases", async () => {
  const chunk = encode((FAILED + PASSED).repeat(1000));
  let [pulls, cancelled] = [0, false];
  const endless = new ReadableStream({
    pull: (controller) => ++pulls > 200 ? controller.error("read on") : controller.enqueue(chunk),
    cancel: () => void (cancelled = true),
  });
  const kept = head(filter(readFastx(endless), { casavaPass: true }), 20_000);
  assert.ok(await written(kept) === PASSED.repeat(20_000));
  assert.ok(cancelled);
});

Deno.test("filter warns of what makes its answer doubtful, and of nothing else", async () => {
  const records = [{ id: "a", sequence: "ACGT", quality: "BZhh" }];
  for (
    const [options, code, message] of [
      [{ ids: ["a", "b", "__proto__"] }, "unmatched-ids", /2 of 3 IDs .*"b", "__proto__"$/],
      [{ ids: [..."bcdefghijklm"] }, "unmatched-ids", /"k" and 2 more$/],
      [{ ids: [] }, "no-ids", /empty/],
      [{ casavaPass: true }, "no-casava-flag", /were 1$/],
      [{ minQuality: 20 }, "encoding", /phred64/],
    ]
  ) {
    const warnings = await warningsOf(records, options);
    assert.deepEqual(warnings.map((warning) => warning.code), [code]);
    assert.match(warnings[0].message, message);
  }
  assert.deepEqual(await warningsOf(records, { ids: ["a"], minLength: 9 }), []);
});

Deno.test("filter refuses qualities that are missing or outside their encoding", async () => {
  const contig = { id: "a", sequence: "A" };
  await assert.rejects(idsOf(filter([contig], { minQuality: 1 })), { code: "wrong-format" });
  const low = filter([{ ...contig, quality: "5" }], { minBaseQuality: 1, encoding: "phred64" });
  await assert.rejects(idsOf(low), { code: "encoding", recordId: "a" });
});

Deno.test("filter refuses wrong options at the call", () => {
  for (
    const [options, kind] of [
      [{ minLength: -1 }, RangeError],
      [{ minLength: 5, maxLength: 4 }, RangeError],
      [{ minGc: 40 }, RangeError],
      [{ minQuality: NaN }, RangeError],
      [{ ids: "r1" }, TypeError],
      [{ name: "r1" }, TypeError],
      [{ motif: "" }, TypeError],
      [{ encoding: "sanger" }, TypeError],
    ]
  ) assert.throws(() => filter([], options), kind);
});
