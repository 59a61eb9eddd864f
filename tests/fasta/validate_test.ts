import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { readFasta, validateFasta } from "../../fasta/mod.ts";
import { check, chunked, encode, fc, outcome } from "../_support.ts";

const validate = (text, options) => validateFasta(encode(text), options);
const brief = ({ findings }) => findings.map((f) => `${f.line} ${f.severity} ${f.code}`).join(", ");

for (
  const [text, expected, options] of [
    [">a x\nACGT\nAC\n>b\nacgtnRYU", ""],
    ["\ufeff>a\r\nACGT\r\nACGT\r\nAC\n", ""],
    [">a\rAC\rAC\r", ""],
    [">p\nMSKFKKIPL*\n>q(1)\nMQSSSKTCN\n", ""],
    [">r\nT0123.01\n>s\nG33\n", ""],
    ["", "undefined warning no-records"],
    ["ACGT\nAC>GT\n>a\nAC\n", "1 error missing-header"],
    [">\nA\n> x\nA\n", "1 error empty-id, 3 error empty-id"],
    [">a 1\nA\n>b\nA\n>a 2\nA\n", "5 error duplicate-id"],
    [">a\nACGTACGTAC\nACGTACGTEC\nAC!\n>b\nµ\n", "3 error invalid-base, 6 error invalid-base"],
    [">a\n1 ACGT\n5 ACGT\n", "2 error digits, 2 warning space"],
    [">a\n30303132\n", "2 error digits"],
    [">a\nAC>a x\nGT\n", "2 error duplicate-id, 2 error joined-records"],
    [">a\nAC-T\nA..T\n", "2 warning gap"],
    [">a\n>b\nA\n>c", "1 warning empty-record, 4 warning empty-record"],
    [">a\n", "", { minLength: 0 }],
    [">a\nAC\nG\n>b\nAC\n", "4 error too-short", { minLength: 3 }],
    [">a\nAC\nG\nT\n>b\nAC\n", "3 error wrapped", { noWrap: true }],
    [">a\nACG\nAC\nACG\nA\nA\n", "3 warning uneven-lines"],
    [">a\nACG\nACGT", "3 warning uneven-lines"],
    [">a\nAC\nAC\r\nAC\n", "3 warning uneven-lines"],
    ["#x\n>a\nA\n \nA\n", "1 warning extra-line, 4 warning extra-line"],
    [">a\nAC \n >b\nA\n", "2 warning space, 3 warning space"],
    [">a,b\nACGT\n", "1 warning invalid-name"],
    [">a\nACGTNW\n", "2 error invalid-base", { alphabet: "base" }],
    [">a\nACGTNW\n", "2 error invalid-base", { iupac: false }],
    [">a\nACGTNW\n", "", { alphabet: "base", iupac: true }],
    [">a\nACGTUAGTGU\n>b\nACWYUOTGU\n", "4 error invalid-base", { alphabet: "base", iupac: true }],
    [">a\nAGGATTA\n>b\nACgT\n>c\nAN-\n", "6 error invalid-base", { letters: "AGTC" }],
    [">a\nWYU\n", "", { letters: "WYU" }],
    [">a\nT01A\n", "2 error invalid-base", { alphabet: "color" }],
    [">a\nT01A\n", "", { alphabet: "both" }],
    ["#\n>a\nA E\n>a\n>b\nA1\n", "6 error digits", { countOnly: true }],
    ["@r\nA\n+\nI\n", "1 error wrong-format"],
    [">abcdef\nA\n", "1 error limit", { maxHeaderBytes: 3 }],
  ]
) {
  Deno.test(`validateFasta() of ${JSON.stringify([text, options])}`, async () => {
    const report = await validate(text, options);
    assert.equal(brief(report), expected);
    assert.equal(report.valid, !expected.includes("error"));
    assert.deepEqual(await validateFasta(chunked(encode(text), [1]), options), report);
    assert.deepEqual(await validate(text, { ...options, lowMemory: true }), report);
  });
}

Deno.test("validateFasta() gives totals, and the place of a symbol deep in a record", async () => {
  const before = `stray\n>chr1 x\n${`${"ACGT".repeat(15)}\n`.repeat(20_000)}AC`;
  assert.deepEqual(await validate(`${before}EE\n>b\nA`, { name: "g.fa", maxRecordBytes: 9 }), {
    format: "fasta",
    valid: false,
    complete: true,
    lines: 20_005,
    records: 2,
    skipped: 1,
    errors: 2,
    warnings: 0,
    counts: { "invalid-base": 1, "missing-header": 1 },
    alphabet: "base",
    findings: [{
      severity: "error",
      code: "missing-header",
      message: 'Cannot parse FASTA: found "stray", expected a header that starts with ">"',
      source: "g.fa",
      line: 1,
      byteOffset: 0,
    }, {
      severity: "error",
      code: "invalid-base",
      message: 'Record "chr1" has "E" at column 3, expected one of ACGTNURYSWKMBDHV. ' +
        "The `alphabet` option overrides the guess",
      source: "g.fa",
      line: 20_003,
      byteOffset: before.length,
      recordId: "chr1",
    }],
  });
});

Deno.test("validateFasta() says which alphabet it guessed", async () => {
  const texts = [">a\nMKV\n>b\nMSKFEEIPL\n", ">a\nNNNN\n", ">a\nT0011\n", ">a\n"];
  const reports = await Promise.all(texts.map((text) => validate(text)));
  assert.deepEqual(reports.map(({ alphabet }) => alphabet), ["protein", "base", "color", null]);
});

Deno.test("validateFasta() reports damaged compression, and throws for wrong use", async () => {
  const report = await validateFasta(gzipSync(`>a\n${"ACGT\n".repeat(999)}`).subarray(0, -9));
  assert.deepEqual([report.complete, report.counts], [false, { truncated: 1 }]);
  for (const options of [{ alphabet: "dna" }, { letters: "A>" }, { letters: "" }]) {
    await assert.rejects(validate("", options), TypeError);
  }
  await assert.rejects(validate("", { letters: "A", alphabet: "base" }), TypeError);
  await assert.rejects(validateFasta(chunked(encode(""), [1]), { lowMemory: true }), TypeError);
  await assert.rejects(validateFasta("no/such.fa"), /no\/such\.fa/);
  await assert.rejects(validate(">a\n", { signal: AbortSignal.abort() }), { name: "AbortError" });
});

Deno.test("validateFasta() finds the reader's fault, whatever the chunks", async () => {
  const parts = fc.constantFrom(..."ACGT|A|\n|\n|\r\n|\r|>a|\n>b x\n| |#|1|!|-|\ufeff".split("|"));
  const texts = fc.array(parts, { maxLength: 25 }).map((all) => encode(all.join("")));
  await check(
    fc.asyncProperty(texts, fc.integer({ min: 1, max: 7 }), async (text, size) => {
      const options = { maxFindings: 999 };
      const report = await validateFasta(text, options);
      assert.deepEqual(await validateFasta(chunked(text, [size]), options), report);
      const { records, error } = await outcome(readFasta(text));
      const counted = await validateFasta(text, { ...options, countOnly: true });
      assert.equal(counted.valid, !error);
      if (!error) return assert.equal(report.records, records.length);
      assert.ok(counted.findings.some((f) => f.code === error.code && f.line === error.line));
    }),
    500,
  );
});
