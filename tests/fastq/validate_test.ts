import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { validateFastq } from "../../fastq/mod.ts";
import { check, chunked, encode, fc, tempDir } from "../_support.ts";
import { BASES, brief, QUALITY, record, records, validate } from "./_findings.ts";

const COLORS = "T012301230.";

/** A text, its findings, and the options. */
const RULES = {
  "sound reads": [records("a b"), []],
  "a header with only @": [record(""), ["1 empty-id"]],
  "a header without @": [record("a") + record("b").slice(1), ["5 missing-header"]],
  "a description without an ID": [record(" x") + record(" x"), ["1 empty-id", "5 empty-id"]],
  "any description": [record("a @+ \t>µ"), []],
  "a repeated ID": [records(["a x", "b", "a\ty"]), ["9 duplicate-id"]],
  "IDs that differ in case or length": [records("a A aa"), []],
  "an empty read": [record("a", ""), ["(2 too-short)"]],
  "an empty read, with minLength 1": [record("a", ""), ["2 too-short"], { minLength: 1 }],
  "an empty read, with minLength 0": [record("a", ""), [], { minLength: 0 }],
  "nine bases": [record("a", "ACGTACGTA"), ["(2 too-short)"]],
  "nine bases, with minLength 10": [record("a", "ACGTACGTA"), ["2 too-short"], { minLength: 10 }],
  "wrapped lines, whose lengths add up": ["@a\nACGTA\nCGTAC\n+\n55555\n@5555\n", []],
  "wrapped bases, with noWrap": [record("a", "ACGTA\nCGTAC", QUALITY), ["3 wrapped"], {
    noWrap: true,
  }],
  "wrapped qualities, with noWrap": [record("a", BASES, "55555\n55555"), ["5 wrapped"], {
    noWrap: true,
  }],
  "a blank line in the bases": [record("a", "ACGTA\n\nCGTAC", QUALITY), ["3 blank-line"]],
  "a blank line before +": [record("a", `${BASES}\n`, QUALITY), ["3 blank-line"]],
  "blank lines between reads": [`${record("a")}\n\n${record("b")}`, ["(5 extra-line)"]],
  "a comment": [`# made today\n${record("a")}`, ["(1 extra-line)"]],
  "a space after the bases": [record("a", `${BASES} `, QUALITY), ["(2 trailing-space)"]],
  "a tab after the qualities": [record("a", BASES, `${QUALITY}\t`), ["(4 trailing-space)"]],
  "bases in either case": [record("a", "ACGTNacgtn"), []],
  "foreign bases, once a read": [record("a", "ACGTXXACGT"), ["2 invalid-base"]],
  "a foreign base on a later line": [record("a", "ACGTA\nCGXAC", QUALITY), ["3 invalid-base"]],
  "a space in the bases": [record("a", "ACGT ACGTA"), ["2 invalid-base"]],
  "an ambiguity code": [record("a", "ACGTRACGTA"), ["2 invalid-base"]],
  "ambiguity codes and U, with iupac": [record("a", "URYSWKMBDHVuryswkmbdhv"), [], { iupac: true }],
  "X, with iupac": [record("a", "ACGTXACGTA"), ["2 invalid-base"], { iupac: true }],
  "colours, with or without a primer": [record("a", COLORS) + record("b", "0123.0123."), []],
  "colours after bases": [record("a") + record("b", COLORS), ["6 invalid-base"]],
  "bases after colours": [record("a", COLORS) + record("b"), ["6 invalid-base"]],
  "a stray digit in the first read": [record("a", "0CGTACGTAC") + record("b"), ["2 invalid-base"]],
  "bases after a first read of dots": [record("a", "..........") + records("b c"), [
    "2 invalid-base",
  ]],
  "colours after a first read of dots": [record("a", "T.........") + record("b", COLORS), []],
  "colours as bases": [record("a", COLORS), ["2 invalid-base"], { alphabet: "base" }],
  "bases as colours": [record("a"), ["2 invalid-base"], { alphabet: "color" }],
  "the colour 4": [record("a", "T0123401230"), ["2 invalid-base"]],
  "a mix, with both alphabets": [record("a") + record("b", "ACgtN0123."), [], { alphabet: "both" }],
  "primers with no quality": [record("a", COLORS, QUALITY) + record("b", COLORS, QUALITY), []],
  "primers with a quality and without": [record("a", COLORS) + record("b", COLORS, QUALITY), [
    "8 primer-quality",
  ]],
  "colours two qualities short": [record("a", COLORS, "555555555"), ["4 quality-length"]],
  "an end before +": [`@a\n${BASES}\n`, ["2 truncated"]],
  "no + line": [`@a\n${BASES}\n${QUALITY}\n${record("b")}`, ["4 missing-plus"]],
  "a + line that repeats the header": [`@a x\n${BASES}\n+a x\n${QUALITY}\n`, []],
  "a + line that differs": [`@a\n${BASES}\n+b\n${QUALITY}\n`, ["3 plus-mismatch"]],
  "an end before the qualities": [`@a\n${BASES}\n+\n`, ["3 truncated"]],
  "too few qualities": [record("a", BASES, "555") + record("b"), ["4 quality-length"]],
  "too many qualities": [record("a", BASES, `${QUALITY}5`), ["4 quality-length"]],
  "qualities from ! to ~, led by @": [record("a", BASES, "@+!~555555"), []],
  "a space in the qualities": [record("a", BASES, "5555 55555"), ["4 invalid-quality"]],
  "a quality below the encoding": [record("a"), ["4 encoding"], { encoding: "phred64" }],
  "qualities that look like Phred+64": [record("a", BASES, "BBhhhhffff"), ["(- encoding)"]],
  "no reads": ["", ["(- no-records)"]],
  "FASTA": [">a\nACGT\n", ["1 wrong-format"]],
  "a read past a limit": [record("a"), ["1 limit"], { maxRecordBytes: 10 }],
  "only what readers refuse, with countOnly": [
    `${record("a", "X")}\n${record("a")}${record("b", BASES, "5")}`,
    ["13 quality-length"],
    { countOnly: true },
  ],
};
for (const [name, [text, expected, options]] of Object.entries(RULES)) {
  Deno.test(`validateFastq() judges ${name}`, async () => {
    const report = await validate(text, options);
    assert.deepEqual(brief(report), expected);
    assert.equal(report.valid, expected.every((finding) => finding.startsWith("(")));
    assert.deepEqual(await validateFastq(chunked(encode(text), [1]), options), report);
    assert.deepEqual(await validateFastq(gzipSync(text), { ...options, lowMemory: true }), report);
    assert.deepEqual(brief(await validate(text.replaceAll("\n", "\r\n"), options)), expected);
  });
}

Deno.test("validateFastq() reports totals, and both lines of a repeat", async () => {
  const text = records("a b a") + record("c", BASES, "5") + record("d", "ACGT");
  const { findings, ...totals } = await validate(text, { name: "x.fq" });
  assert.deepEqual(totals, {
    format: "fastq",
    valid: false,
    complete: true,
    lines: 20,
    records: 4,
    skipped: 1,
    errors: 2,
    warnings: 1,
    counts: { "duplicate-id": 1, "quality-length": 1, "too-short": 1 },
    alphabet: "base",
  });
  assert.deepEqual(findings[0], {
    severity: "error",
    code: "duplicate-id",
    message: 'The ID "a" is repeated, at lines 1 and 9',
    source: "x.fq",
    line: 9,
    recordId: "a",
  });
});

Deno.test("validateFastq() counts all findings, and keeps errors before warnings", async () => {
  const text = Array.from({ length: 30 }, (_, i) => record(i, "A")).join("") + record(0);
  for (const [maxFindings, kept] of [[undefined, 20], [0, 0], [1, 1], [Infinity, 31]]) {
    const { findings, errors, warnings } = await validate(text, { maxFindings });
    assert.deepEqual([findings.length, errors, warnings], [kept, 1, 30]);
    if (kept > 0) assert.equal(findings.at(-1).code, "duplicate-id");
  }
});

const DAMAGE = [
  (lines) => lines.with(0, lines[0].slice(1)),
  (lines) => lines.with(0, "@"),
  (lines) => lines.with(1, `X${lines[1].slice(1)}`),
  (lines) => lines.with(1, `A ${lines[1].slice(2)}`),
  (lines) => lines.with(1, lines[1].slice(1)),
  (lines) => lines.with(2, "+other"),
  (lines) => lines.with(3, lines[3].slice(0, -1)),
  (lines) => lines.with(3, lines[3].slice(0, 3)),
  (lines) => lines.with(3, `${lines[3]}5`),
  (lines) => lines.with(3, `${lines[3].slice(1)}\x7f`),
  ...[0, 1, 2, 3].map((line) => (lines) => lines.toSpliced(line, 1)),
];

Deno.test("validateFastq() gives one finding for each damaged read, whatever the qualities", () => {
  const quality = fc.string({ unit: fc.constantFrom(..."@+#5AI"), minLength: 19, maxLength: 19 });
  const read = fc.tuple(quality.map((text) => `${text}!`), fc.nat(DAMAGE.length - 1));
  return check(
    fc.asyncProperty(fc.array(read, { minLength: 1, maxLength: 6 }), async (reads) => {
      const lines = reads.flatMap(([quality, damage], i) => {
        const linesOf = (id) => [`@${id}${i}`, BASES + BASES, "+", quality];
        return [...linesOf("a"), ...DAMAGE[damage](linesOf("b")), ...linesOf("c")];
      });
      const report = await validate(`${lines.join("\n")}\n`);
      assert.deepEqual(
        [report.errors, report.warnings, report.lines, report.records + report.skipped],
        [reads.length, 0, lines.length, 3 * reads.length],
        brief(report).join(),
      );
    }),
    300,
  );
});

Deno.test("validateFastq() finds the repeats that a Map does, in both modes", async () => {
  const ids = Array.from({ length: 30_000 }, (_, i) => `r${i % 97 ? i : i * 7919 % 30_000}`);
  const first = new Map();
  const expected = ids.flatMap((id, i) =>
    first.has(id) ? [[first.get(id), 4 * i + 1]] : (first.set(id, 4 * i + 1), [])
  );
  assert.ok(expected.length > 100);
  for (const lowMemory of [false, true]) {
    const { findings } = await validate(records(ids), { lowMemory, maxFindings: Infinity });
    const lines = findings.map(({ message }) => message.match(/(\d+) and (\d+)/).slice(1));
    assert.deepEqual(lines.map((both) => both.map(Number)), expected);
  }
});

Deno.test("validateFastq() counts the composition by position", async () => {
  const { composition } = await validate(record("a", "AcN") + record("b", "aX"), {
    composition: true,
  });
  assert.deepEqual(composition, {
    symbols: ["A", "C", "G", "T", "N", "other"],
    counts: [[2, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 1], [0, 0, 0, 0, 1, 0]],
  });
  const colors = (await validate(record("a", "T0."), { composition: true })).composition;
  assert.deepEqual(colors.counts.map((row) => colors.symbols[row.indexOf(1)]), ["T", "0", "."]);
});

Deno.test("validateFastq() warns where the composition stops short of a read", async () => {
  for (const [length, expected] of [[100_000, []], [100_001, ["(- long-read)"]]]) {
    const report = await validate(record("a", "A".repeat(length)), { composition: true });
    assert.deepEqual([brief(report), report.composition.counts.length], [expected, 100_000]);
  }
});

Deno.test("validateFastq() reports gzip that is cut short or corrupt, and nothing false", async () => {
  const whole = gzipSync(records(Array.from({ length: 2000 }, (_, i) => i)));
  const wrongSum = Uint8Array.from(whole, (byte, i) => i === whole.length - 6 ? ~byte : byte);
  for (const [bytes, code] of [[whole.subarray(0, 2000), "truncated"], [wrongSum, "corrupt"]]) {
    for (const lowMemory of [false, true]) {
      const { valid, complete, counts } = await validateFastq(bytes, { lowMemory });
      assert.deepEqual([valid, complete, counts], [false, false, { [code]: 1 }]);
    }
  }
});

Deno.test("validateFastq() makes one rising count of two passes", async () => {
  const [text, seen] = [records("a b"), []];
  await validate(text, { lowMemory: true, onProgress: ({ bytes }) => seen.push(bytes) });
  assert.deepEqual(seen, [text.length / 2, text.length]);
});

Deno.test("validateFastq() throws for wrong arguments, failed I/O and an abort", async () => {
  using dir = tempDir();
  await assert.rejects(validateFastq(dir.at("none.fq")), /none\.fq/);
  await assert.rejects(validate("", { minLength: -1 }), RangeError);
  await assert.rejects(validate("", { maxFindings: 0.5 }), RangeError);
  await assert.rejects(validate("", { alphabet: "rna" }), TypeError);
  await assert.rejects(validate(["", ""], { interleaved: true }), TypeError);
  await assert.rejects(validateFastq(chunked(encode(""), [1]), { lowMemory: true }), /read twice/);
  await assert.rejects(validate("", { signal: AbortSignal.abort() }), { name: "AbortError" });
});
