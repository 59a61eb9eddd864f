import assert from "node:assert/strict";
import { concat, filter, head, readFastx, revcomp, toFasta } from "../../fastx/mod.ts";
import { check, encode, fc, outcome } from "../_support.ts";
import * as made from "./_records.ts";

const { asText, FORMS, GENOME, otherStrand, written } = made;
const read = (text, options) => readFastx(encode(text), options);

function turned(record) {
  const quality = "quality" in record && { quality: [...record.quality].reverse().join("") };
  return { ...record, sequence: otherStrand(record.sequence), ...quality };
}

/** Each operation, and a naive script that does the same to an array. */
const OPERATIONS = {
  revcomp: [revcomp, (all) => all.map(turned)],
  toFasta: [toFasta, (all) => all.map(({ quality: _, ...rest }) => rest)],
  head: [(records) => head(records, 2), (all) => all.slice(0, 2)],
  concat: [(records) => concat([[], records, []]), (all) => all],
  "a chain of operations": [
    (records) => head(revcomp(filter(revcomp(toFasta(records)), { minLength: 6 })), 4),
    (all) => OPERATIONS.toFasta[1](all).filter((r) => r.sequence.length >= 6).slice(0, 4),
  ],
};

for (const [name, [operation, naive]] of Object.entries(OPERATIONS)) {
  Deno.test(`${name} does what a naive script does, to records in any form`, async () => {
    const property = fc.asyncProperty(fc.oneof(made.reads, made.contigs), async (records) => {
      for (const [form, make] of Object.entries(FORMS)) {
        assert.deepEqual(await Array.fromAsync(operation(make(records))), naive(records), form);
      }
    });
    await check(property, 30);
  });

  Deno.test(`${name} takes long FASTA records in pieces, and keeps their width`, async () => {
    const expected = naive(GENOME);
    for (const [form, make] of Object.entries(FORMS)) {
      assert.ok(asText(await Array.fromAsync(operation(make(GENOME)))) === asText(expected), form);
    }
    for (const width of [0, 61]) {
      const text = asText(GENOME, width);
      assert.ok(await written(operation(read(text))) === asText(expected, width), `${width}`);
      assert.ok(await written(operation(read(text)), { lineWidth: 80 }) === asText(expected, 80));
    }
  });

  Deno.test(`${name} leaves the batches that it is given unchanged`, async () => {
    const records = [{ id: "a", description: "", sequence: "AAC", quality: "I5#" }];
    const batches = await Array.fromAsync(read(asText(records)).batches());
    await written(operation(batches));
    assert.deepEqual([...batches[0]], records);
  });
}

Deno.test("revcomp gives the output in Pyokit's manual", async () => {
  const lines = (words) => `${words.trim().replace(/\s+/g, "\n")}\n`;
  for (
    const [given, expected] of [[
      `>one ACTGATGCGCTAGCGCGTA CTGACGCG >two CTAGCTAGCGCGCTAGTGCGGG >three TTTCGAGCCG GGGCAAAAA`,
      `>one CGCGTCAGTACGCGCTAGC GCATCAGT >two CCCGCACTAGCGCGCTAGCTAG >three TTTTTGCCCC GGCTCGAAA`,
    ], [
      `@one ACTGATGCGCTAGCGCGTACTGACGCG +one !''*((((***+))%%%++)(%%%%).
       @two CTAGCTAGCGCGCTAGTGCGGG +two 1***-+*''))**55CCF>>!*
       @three TTTCGAGCCGGGGCAAAAA +three CCCCCCC65+))%%%+%%)`,
      `@one CGCGTCAGTACGCGCTAGCGCATCAGT +one .)%%%%()++%%%))+***((((*''!
       @two CCCGCACTAGCGCGCTAGCTAG +two *!>>FCC55**))''*+-***1
       @three TTTTTGCCCCGGCTCGAAA +three )%%+%%%))+56CCCCCCC`,
    ]]
  ) {
    assert.equal(await written(revcomp(read(lines(given)))), lines(expected));
    const records = await Array.fromAsync(read(lines(given), { layout: true }));
    assert.equal(await written(revcomp(records)), lines(expected));
  }
});

Deno.test("revcomp pairs A with U in RNA, however late the U comes", async () => {
  const many = 600_000;
  for (
    const [given, expected, options] of [
      [["AaU", "AAC", "AAT", "AAC"], ["AuU", "GUU", "ATT", "GTT"]],
      [["AAC"], ["GUU"], { rna: true }],
      [["AAU"], ["ATT"], { rna: false }],
      [[`${"A".repeat(many)}U`], [`A${"U".repeat(many)}`]],
    ]
  ) {
    const records = revcomp(given.map((sequence) => ({ id: "r", sequence })), options);
    assert.ok((await Array.fromAsync(records, (r) => r.sequence)).join() === expected.join());
  }
});

Deno.test("revcomp refuses protein and colour space, after the records before them", async () => {
  for (
    const [text, line] of [
      [">a\nAC\n>bad\nMKVL\n", 3],
      [`>a\nAC\n>bad\n${"A".repeat(600_000)}E\n`, 3],
      ["@a\nAC\n+\nII\n@bad\nT012\n+\nIII\n", 5],
    ]
  ) {
    const { records, error } = await outcome(revcomp(read(text)));
    assert.deepEqual(records.map((record) => record.sequence), ["GT"]);
    assert.deepEqual([error.code, error.recordId, error.line], ["not-nucleotides", "bad", line]);
  }
});

Deno.test("head gives any count of records, and does not mind damage after them", async () => {
  for (const count of [0, 1, 3, 6, 7, 8, Infinity]) {
    const text = await written(head(read(asText(GENOME)), count));
    assert.ok(text === asText(GENOME.slice(0, count)), `${count}`);
  }
  assert.equal(await written(head(read("@a\nA\n+\nI\n@b\nAC\n+\nI\n"), 1)), "@a\nA\n+\nI\n");
  for (const count of [-1, 1.5, NaN]) assert.throws(() => head([], count), RangeError);
});

Deno.test("concat adds up skipped records, and opens no file before its turn", async () => {
  const part = () => read("@a\nAC\n+\nI\n@b\nA\n+\nI\n", { lenient: true });
  const both = concat([part(), part()]);
  assert.deepEqual(await Array.fromAsync(both, (record) => record.id), ["b", "b"]);
  assert.equal(both.skipped, 2);
  assert.equal(await written(head(concat([part(), readFastx("missing.fq")]), 1)), "@b\nA\n+\nI\n");
});

Deno.test("readFastx tells the format from the first record, and quotes other text", async () => {
  for (
    const [text, expected] of [
      ["", ""],
      ["\uFEFF\r\n;note\n>a\nAC", ">a\nAC\n"],
      ["\n\n@a\nAC\n+\n>I", "@a\nAC\n+\n>I\n"],
    ]
  ) assert.equal(await written(read(text)), expected);
  const { error } = await outcome(read("\nmy reads\n>a\nAC\n"));
  assert.deepEqual([error.code, error.line], ["missing-header", 2]);
  assert.match(error.message, /"my reads"/);
});

Deno.test("writeFastx refuses to mix formats, naming the source that differs", async () => {
  const both = concat([read(">a\nA\n"), read("@a\nA\n+\nI\n", { name: "second.fq" })]);
  await assert.rejects(written(both), { name: "TypeError", message: /^second.fq: Cannot mix/ });
  const plain = [{ id: "a", sequence: "A" }, { id: "b", sequence: "A", quality: "I" }];
  await assert.rejects(written(plain), { name: "TypeError", message: /^Cannot mix/ });
});
