import assert from "node:assert/strict";
import { mask, readFastx } from "../../fastx/mod.ts";
import { findMotif } from "../../sequence/mod.ts";
import { check, encode, fc } from "../_support.ts";
import { asText, basesOf, contigs, FORMS, GENOME, reads, textOf, written } from "./_records.ts";

async function masked(text, options) {
  const warnings = [];
  const reader = mask(readFastx(encode(text)), {
    ...options,
    onWarning: (w) => warnings.push(w.code),
  });
  return [...await Array.fromAsync(reader, ({ sequence }) => sequence), ...warnings].join(" ");
}

const TWO = ">a x\nACGT\nacgt\n>b\nGGCC\n";

for (
  const [text, options, expected] of [
    [">chr2\nAAAA\n", { regions: [{ contig: "chr2", start: 1, end: 3 }] }, "ANNA"],
    [TWO, { regions: "a:4-5" }, "ACGNNcgt GGCC"],
    [TWO, { regions: ["a:7", "b"], letter: "X" }, "ACGTacXX XXXX"],
    [TWO, { regions: { contig: "b", end: 1 }, soft: true }, "ACGTacgt gGCC"],
    [TWO, { regions: ["a:2-3", "a:3-5"], outside: true }, "NCGTaNNN NNNN"],
    [TWO, { regions: [] }, "ACGTacgt GGCC"],
    [TWO, { regions: "b:4-9" }, "ACGTacgt GGCN region-past-end"],
    [TWO, { regions: "b:5" }, "ACGTacgt GGCC region-past-end"],
    [TWO, { regions: "c", allowUnknownContigs: true }, "ACGTacgt GGCC unknown-contig"],
    [">H*01:02\nAAAA\n", { regions: "H*01:02" }, "NNNN"],
    [">H*01:02\nAAAA\n", { regions: "H*01:02:2-3" }, "ANNA"],
    [">c:0-4\nAAAA\n", { regions: "{c:0-4}" }, "NNNN"],
    [TWO, { lowerCase: true }, "ACGTNNNN GGCC"],
    [TWO, { lowerCase: true, motif: "GTA", bothStrands: false }, "ACNNNNNN GGCC"],
    [TWO, { motif: "GTA" }, "ACNNNNgt GGCC"],
    [TWO, { motif: ["SSSS", "TA"], soft: true }, "ACGtacgt ggcc"],
    [">p\nMEKLNF\n", { motif: "N", literal: true, letter: "X" }, "MEKLXF"],
    [">p\nMEKLNF\n", { regions: "p:1-1" }, "NEKLNF protein"],
    ["@r\nACGT\n+\n45!I\n", { minBaseQuality: 20 }, "NCNT"],
    ["@r\nACGT\n+\nST@h\n", { minBaseQuality: 20, encoding: "phred64", soft: true }, "aCgT"],
    ["@r\nACGT\n+\nST@h\n", { minBaseQuality: 20 }, "ACGT encoding"],
  ]
) {
  Deno.test(`mask() with ${JSON.stringify(options)} gives ${expected}`, async () => {
    assert.equal(await masked(text, options), expected);
  });
}

const cover = (record, isMasked) => ({
  ...record,
  sequence: record.sequence.replace(/./g, (base, at) => isMasked(at) ? "N" : base),
});

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`mask() covers just what findMotif() finds, in ${name}`, () =>
    check(
      fc.asyncProperty(
        fc.oneof(contigs, reads),
        textOf("ACGTRN", { minLength: 1, maxLength: 3 }),
        async (records, motif) => {
          const expected = records.map((record) => {
            const found = [...findMotif(record.sequence, motif)];
            return cover(record, (at) => found.some(({ start, end }) => start <= at && at < end));
          });
          assert.deepEqual(await Array.fromAsync(mask(form(records), { motif })), expected);
        },
      ),
      30,
    ));
}

Deno.test("mask() finds long motifs, and not their starts alone", async () => {
  const motif = basesOf(45, "ACGT");
  const near = `${motif.slice(0, 44)}-`;
  const text = `>a\n${near}${motif}\n>b\n${motif.slice(0, 40)}\n`;
  assert.equal(await masked(text, { motif }), `${near}${"N".repeat(45)} ${motif.slice(0, 40)}`);
});

Deno.test("mask() covers regions across the pieces of long records", () => {
  const span = fc.tuple(fc.nat(6), fc.nat(600_000), fc.oneof(fc.nat(99), fc.nat(400_000)));
  return check(
    fc.asyncProperty(fc.array(span, { minLength: 9 }), fc.boolean(), async (spans, outside) => {
      const regions = spans.map(([i, start, n]) => ({ contig: `chr${i}`, start, end: start + n }));
      const expected = GENOME.map((record) => {
        const marks = new Uint8Array(record.sequence.length);
        for (const r of regions) if (r.contig === record.id) marks.fill(1, r.start, r.end);
        return cover(record, (at) => marks[at] !== Number(outside));
      });
      const text = await written(mask(FORMS["a reader"](GENOME), { regions, outside }));
      assert.ok(text === asText(expected, 60));
    }),
    4,
  );
});

Deno.test("mask() refuses what it cannot do rightly", async () => {
  for (
    const [text, options, message] of [
      [
        ">chr1\nA\n",
        { regions: "1:1-1" },
        /contig "1". Did you mean "chr1"\? The `allowUnknownContigs`/,
      ],
      [TWO, { regions: [{ contig: "z" }] }, /contigs are "a", "b"\. The/],
      [TWO, { regions: "a:x" }, /expected START-END/],
      [">a\nAA\n>a:2\nAA\n", { regions: "a:2" }, /it may mean {a:2} or {a}:2/],
      [TWO, { minBaseQuality: 3 }, /FASTA has no qualities/],
      ["@r\nA\n+\n5\n", { minBaseQuality: 3, encoding: "phred64" }, /"5" is not phred64/],
      ["@r\nT01\n+\nII\n", { minBaseQuality: 3 }, /colour space/],
    ]
  ) await assert.rejects(masked(text, options), { name: "ParseError", message });
  for (
    const [options, message] of [
      [{}, /choose regions/],
      [{ regions: "a:0-3", allowUnknownContigs: true }, /positions count from 1.* in braces/],
      [{ regions: "a:3-x" }, /expected START-END/],
      [{ regions: ["a", "a:5-2"] }, /end is before its start/],
      [{ regions: "" }, /names no contig$/],
      [{ lowerCase: true, soft: true }, /for hard masks/],
      [{ lowerCase: true, letter: "NN" }, /Cannot use letter/],
      [{ lowerCase: true, outside: true }, /needs regions/],
      [{ regions: [{ contig: "a", start: 2, end: 1 }] }, /0 <= start <= end/],
      [{ motif: "A C" }, /Cannot search/],
    ]
  ) assert.throws(() => mask([], options), message);
});
