import assert from "node:assert/strict";
import { qcFindings, qualityControl, summarize } from "../../stats/mod.ts";
import { baseMaker, checked, checkedFasta } from "./_reads.ts";

const said = (result) =>
  qcFindings(result).map(({ severity, code, message }) => `${severity} ${code}: ${message}`);
const poor = (count) => "5".repeat(count).padEnd(100, "I");
const adapted = (bases) => ({ sequence: `${bases(60)}AGATCGGAAGAG${bases(28)}` });
const long = (quality) => (_, bases) => ({ sequence: bases(1200), quality: quality.repeat(600) });

const CASES = [
  ["faultless reads", () => ({}), []],
  ["75% at Q30", () => ({ quality: poor(25) }), []],
  ["74% at Q30", () => ({ quality: poor(26) }), [
    "warning low-quality: Only 74.0% of bases reach Q30.",
  ]],
  ["49% at Q30", () => ({ quality: poor(51) }), [
    "problem low-quality: Only 49.0% of bases reach Q30.",
  ]],
  ["long reads at Q12", long("-."), []],
  ["long reads at Q8", long(")*"), ["warning low-quality: Half the reads or more are below Q9."]],
  ["poor ends", (i) => i < 300 && { quality: "I".repeat(90).padEnd(100, "#") }, [
    "warning quality-drop: From position 91 on, a quarter of the bases or more are below Q20.",
  ]],
  ["one quality", () => ({ quality: "?".repeat(100) }), [
    "note constant-quality: Every base has the same quality.",
  ]],
  ["9 adapters", (i, bases) => i < 9 && adapted(bases), []],
  ["10 adapters", (i, bases) => i < 10 && adapted(bases), [
    "warning adapter: 1.0% of reads hold the Illumina universal adapter.",
  ]],
  ["G tails", (i, bases) => i < 30 && { sequence: bases(85) + "G".repeat(15) }, [
    "warning poly-g: 3.0% of reads hold 12 or more G in a row.",
  ]],
  ["A tails", (i, bases) => i < 60 && { sequence: bases(85) + "A".repeat(15) }, [
    "note poly-a: 6.0% of reads hold 12 or more A in a row.",
  ]],
  ["a failed cycle", (i, bases) => i < 250 && { sequence: `${bases(6)}N${bases(93)}` }, [
    "problem unknown-bases: 25.0% of bases at position 7 are N.",
  ]],
  ["a fixed start", (_, bases) => ({ sequence: `TGA${bases(97)}` }), [
    "note base-bias: A and T, or G and C, differ by over 10 percentage points at 3 positions from 1 to 3.",
  ]],
  ["empty reads", (i) => i < 2 && { sequence: "" }, [
    "warning empty-records: There are no bases in 2 reads.",
  ]],
  ["a repeated read", (i) => i < 20 && { sequence: baseMaker(77)(100) }, [
    "warning overrepresented: An estimated 2.0% of reads start with the same 50 bases.",
  ]],
];
for (const [name, change, expected] of CASES) {
  Deno.test(`qcFindings() judges ${name}`, async () => {
    assert.deepEqual(said(await checked(change)), expected);
  });
}

Deno.test("qcFindings() counts the copies beyond the first as duplicates", async () => {
  let sequence;
  const result = await checked((i, bases) => ({
    sequence: sequence = i % 4 ? sequence : bases(100),
  }));
  assert.deepEqual(said(result), [
    "warning duplication: An estimated 75.0% of reads repeat another.",
  ]);
});

Deno.test("qcFindings() finds both organisms of a mixture", async () => {
  const result = await checked((i, bases) => ({ sequence: bases(100, i % 3 ? 0.35 : 0.65) }), 2000);
  assert.match(
    said(result).join(),
    /^warning gc-peaks: GC content peaks near 3[3-7]% and 6[3-7]%\.$/,
  );
});

Deno.test("qcFindings() finds nothing in the noise of a few reads", async () => {
  for (const count of [1, 2, 5, 30]) assert.deepEqual(said(await checked(undefined, count)), []);
});

Deno.test("qcFindings() takes one match in 30 long reads for chance", async () => {
  const read = (i, bases) => ({ sequence: (i === 0 ? "AGATCGGAAGAG" : "") + bases(2000) });
  const result = await checked(read, 30);
  assert.ok(result.adapters.some(({ share }) => share > 0.01));
  assert.deepEqual(said(result), []);
});

Deno.test("qcFindings() judges FASTA, and takes X in protein for no fault", async () => {
  const bases = baseMaker();
  const contigs = [bases(8000) + "N".repeat(1000), ...Array.from({ length: 10 }, () => bases(100))];
  assert.deepEqual(said(await checkedFasta(contigs)), [
    "note unknown-bases: 10.0% of bases are N.",
    "note short-contigs: 10 of 11 are under 500 bp, and hold 10.0% of the bases.",
  ]);
  assert.deepEqual(said(await checkedFasta(["MKLEEQFFPXXX"])), []);
});

Deno.test("qcFindings() tells of empty, damaged and misread files, the gravest first", async () => {
  assert.deepEqual(said(await checkedFasta([])), ["problem empty: There are no records."]);
  assert.deepEqual(said(await checkedFasta([""])), ["problem empty: Every record is empty."]);
  const text = "@a\nACGT\n+\nhhh\n" + "@b\nACGT\n+\nhhBB\n";
  assert.deepEqual(said(await qualityControl(new Blob([text]), { lenient: true })), [
    "problem encoding: Qualities were read as phred33, but look like phred64.",
    "warning skipped: 1 record could not be read.",
  ]);
});

Deno.test("qcFindings() refuses what is not a result", async () => {
  const summary = await summarize(new Blob([]));
  assert.throws(() => qcFindings(summary), /^TypeError: Cannot report on seqs-stats version 1/);
  assert.throws(() => qcFindings(undefined), /^TypeError: Cannot report on undefined/);
});
