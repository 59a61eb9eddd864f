import assert from "node:assert/strict";
import { interleave, readFastx, trim, writeFastx } from "../../fastx/mod.ts";
import { check, chunked, encode, fc, outcome, tempDir } from "../_support.ts";

const ADAPTER = "AGATCGGAAGAGC";
const qualityOf = (scores, zero = 33) => String.fromCharCode(...scores.map((q) => q + zero));
const all = (records, options) => Array.fromAsync(trim(records, options));
const reads = (...sequences) => sequences.map((sequence, i) => ({ id: `r${i}`, sequence }));
const sequences = async (records, options) => (await all(records, options)).map((r) => r.sequence);

/** Qualities that differ from place to place, so that one cut out of step shows. */
const ramp = (length) => qualityOf(Array.from({ length }, (_, i) => i % 94));

for (
  const [title, options, sequence, expected] of [
    ["changes nothing unasked", {}, "NACGTAAAA", "NACGTAAAA"],
    ["cuts fixed ends", { cutStart: 2, cutEnd: 3 }, "AACCGGTT", "CCG"],
    ["leaves nothing when the ends cross", { cutStart: 3, cutEnd: 3 }, "ACGT", ""],
    ["keeps a range", { range: { start: 1, end: 4 } }, "ACGTN", "CGT"],
    ["keeps a range from the end", { range: { start: -3, end: -1 } }, "ACGTN", "GT"],
    ["keeps nothing of a range past the end", { range: { start: 9 } }, "ACGT", ""],
    ["cuts to a length", { length: 3 }, "ACGTN", "ACG"],
    ["cuts to no length", { length: 0 }, "ACGTN", ""],
    ["cuts Ns at the ends only", { ns: true }, "NnACNGTnN", "ACNGT"],
    ["leaves nothing of Ns", { ns: true }, "NNNN", ""],
    ["cuts three As", { polyA: true }, "CCGTAAA", "CCGT"],
    ["leaves two As", { polyA: true }, "CCGTAA", "CCGTAA"],
    ["cuts As over another base", { polyA: true }, "CCGTaaaCaaaa", "CCGT"],
    ["stops at another base that two As do not pay for", { polyA: true }, "CGAACAAAA", "CGAAC"],
    ["cuts As before a wrong last base", { polyA: true }, "CCGTAAAAT", "CCGT"],
    ["leaves As with over a fifth of others", { polyA: true }, "CCGTAAAT", "CCGTAAAT"],
    ["leaves As short of minTail", { polyA: true, minTail: 6 }, "CCGTAAAAA", "CCGTAAAAA"],
    ["cuts ten Gs", { polyG: true }, "ACTC" + "G".repeat(10), "ACTC"],
    ["leaves eight Gs", { polyG: true }, "ACTCGGGGGGGG", "ACTCGGGGGGGG"],
    ["cuts Gs over another base", { polyG: true }, "ACTCggggTggggggg", "ACTC"],
    ["cuts Gs as short as minTail", { polyG: true, minTail: 4 }, "ACTCGGGG", "ACTC"],
    ["cuts an adapter and what follows", { adapter: ADAPTER }, `CCTT${ADAPTER}TTTT`, "CCTT"],
    ["leaves nothing of an adapter dimer", { adapter: ADAPTER }, `${ADAPTER}TT`, ""],
    ["cuts at the first of two adapters", { adapter: ADAPTER }, `C${ADAPTER}C${ADAPTER}`, "C"],
    ["cuts three bases of an adapter", { adapter: ADAPTER }, "CCTTAGA", "CCTT"],
    ["leaves two", { adapter: ADAPTER }, "CCTTAG", "CCTTAG"],
    ["cuts one with minOverlap", { adapter: ADAPTER, minOverlap: 1 }, "CCTTA", "CCTT"],
    ["finds an adapter shorter than minOverlap", { adapter: "GA" }, "CCGACC", "CC"],
    ["allows one mismatch in ten", { adapter: ADAPTER }, "CCAGATCTGAAG", "CC"],
    ["allows none in nine", { adapter: ADAPTER }, "CCAGATCTGAA", "CCAGATCTGAA"],
    ["allows more by mismatchRate", { adapter: ADAPTER, mismatchRate: 0.2 }, "CCAGTTC", "CC"],
    ["takes an N in a read as a mismatch", { adapter: "AGATC" }, "CCAGNTC", "CCAGNTC"],
    ["ignores case, and takes U as T", { adapter: "agaTC" }, "CCAGauCC", "CC"],
    ["reads IUPAC codes", { adapter: "ARNYC" }, "CCAGATCGG", "CC"],
    ["gives an N no mismatches", { adapter: "AGNNNNNTCG" }, "AGAAAAATTGC", "AGAAAAATTGC"],
    ["prefers a better fit close by", { adapter: "AAAAAAAAAA" }, "GGCAAAAAAAAAA", "GGC"],
    ["prefers the adapter that fits best", { adapter: ["CCTT", "GGATCC"] }, "ACCTTGGATCC", "ACCTT"],
    ["prefers the first adapter in a tie", { adapter: ["GGAT", "CCTT"] }, "ACCTTGGATC", "ACCTT"],
    ["cuts the range before fixed ends", { cutStart: 1, range: { end: 3 } }, "ACGTN", "CG"],
    [
      "cuts Gs, then the adapter, then As",
      { polyA: true, adapter: ADAPTER, polyG: true },
      "CCTTAAAAAGATC" + "G".repeat(12),
      "CCTT",
    ],
    ["cuts to a length before Ns", { ns: true, length: 4 }, "NACNGT", "AC"],
  ]
) {
  Deno.test(`trim() ${title}`, async () => {
    assert.deepEqual(await sequences(reads(sequence), options), [expected]);
    const quality = ramp(sequence.length);
    const [read] = await all([{ id: "r", description: "d", sequence, quality }], options);
    const start = expected ? quality.indexOf(read.quality) : 0;
    assert.equal(sequence.slice(start, start + read.quality.length), expected);
    assert.deepEqual([read.id, read.description, read.sequence], ["r", "d", expected]);
  });
}

for (
  const [title, options, scores, from, to] of [
    // The worked example in cutadapt's account of the algorithm.
    ["cuts by the BWA rule", { quality: 10 }, [42, 40, 26, 27, 8, 7, 11, 4, 2, 3], 0, 4],
    ["does so at the 5' end", { startQuality: 10 }, [3, 2, 4, 11, 7, 8, 27, 26, 40, 42], 6, 10],
    ["keeps scores at the cutoff", { quality: 20, startQuality: 20 }, [20, 20, 20], 0, 3],
    ["stops at a good last base", { quality: 20 }, [2, 2, 2, 21], 0, 4],
    ["leaves nothing when cuts cross", { quality: 20, startQuality: 20 }, [2, 2, 25, 2, 2], 0, 0],
    ["keeps the good start of a poor window", { windowQuality: 20 }, [40, 30, 30, 9, 9, 40], 0, 3],
    ["passes a window at the cutoff", { windowQuality: 20 }, [30, 10, 30, 10, 30], 0, 5],
    ["judges the last window", { windowQuality: 20, windowSize: 2 }, [30, 30, 30, 5], 0, 3],
    ["takes a short read as one window", { windowQuality: 20 }, [21, 2], 0, 1],
    ["takes an empty read", { windowQuality: 20, quality: 20, polyA: true }, [], 0, 0],
    ["judges what fixed ends left", { quality: 20, cutEnd: 1 }, [30, 30, 2, 40], 0, 2],
  ]
) {
  Deno.test(`trim() ${title}, in Phred+33 and Phred+64`, async () => {
    const sequence = "CGTRYKMSWB".slice(0, scores.length);
    for (const [encoding, zero] of [["phred33", 33], ["phred64", 64]]) {
      const quality = qualityOf(scores, zero);
      const [read] = await all([{ id: "r", sequence, quality }], { ...options, encoding });
      const expected = [sequence.slice(from, to), quality.slice(from, to)];
      assert.deepEqual([read.sequence, read.quality], expected);
    }
  });
}

Deno.test("trim() takes Solexa scores as the Phred scores they round to", async () => {
  // Solexa 0 is Phred 3, and -5 is 1.
  const read = { id: "r", sequence: "ACGT", quality: qualityOf([30, 0, 0, -5], 64) };
  assert.deepEqual(await sequences([read], { quality: 3, encoding: "solexa" }), ["ACG"]);
});

Deno.test("trim() warns of qualities that look like another encoding", async () => {
  const codes = [];
  const read = { id: "r", sequence: "ACGT", quality: "hhBB" };
  await all([read], { quality: 20, onWarning: ({ code }) => codes.push(code) });
  assert.deepEqual(codes, ["encoding"]);
});

Deno.test("trim() warns of tags that go by position, and keeps them", async () => {
  for (const [description, expected] of [["MM:Z:C+m,0;", ["stale-tags"]], ["RG:Z:MM", []]]) {
    const codes = [];
    const options = { cutStart: 1, onWarning: ({ code }) => codes.push(code) };
    const [read] = await all([{ id: "r", description, sequence: "CCG" }], options);
    assert.deepEqual([read.description, codes], [description, expected]);
  }
});

Deno.test("trim() treats second mates by their own options, and drops pairs whole", async () => {
  const pair = (first, second, options) =>
    sequences(interleave([reads(...first), reads(...second)]), options);
  for (
    const [first, second, options, expected] of [
      [["CCAGAT"], ["TTAGAT"], { adapter: "AGAT" }, ["CC", "TT"]],
      [["CAGATGGCC"], ["TAGATGGCC"], { adapter: "AGAT", adapter2: "GGCC" }, ["C", "TAGAT"]],
      [["CCAGAT"], ["TTAGAT"], { adapter2: "AGAT" }, ["CCAGAT", "TT"]],
      [["CCAGAT"], ["TTAGAT"], { adapter: "AGAT", adapter2: [] }, ["CC", "TTAGAT"]],
      [["ACGT"], ["ACGT"], { cutStart: 1, cutEnd: 1, cutStart2: 0 }, ["CG", "ACG"]],
      [["ACGT"], ["ACGT"], { cutEnd2: 2 }, ["ACGT", "AC"]],
      [["TTTCGAAA"], ["TTTCGAAA"], { polyA: true }, ["TTTCG", "CGAAA"]],
      [["AC", "AN", "GG"], ["NC", "AC", "TT"], { ns: true, minLength: 2 }, ["GG", "TT"]],
    ]
  ) assert.deepEqual(await pair(first, second, options), expected, JSON.stringify(options));
});

Deno.test("trim() reports what each step took", async () => {
  const summaries = [];
  const options = { cutStart: 1, ns: true, minLength: 3, onSummary: (s) => summaries.push(s) };
  await all(reads("ACGTNN", "AAC", "ACGT", ""), options);
  assert.deepEqual(summaries, [{
    input: { records: 4, bases: 13 },
    output: { records: 2, bases: 6 },
    steps: {
      cut: { records: 3, bases: 3 },
      ns: { records: 1, bases: 2 },
      minLength: { records: 2, bases: 2 },
    },
  }]);
});

Deno.test("trim() keeps line widths, and finds the ends of a record that came in pieces", async () => {
  using dir = tempDir();
  const wrapped = (bases, width) => bases.replace(new RegExp(`.{1,${width}}`, "g"), "$&\n");
  const long = "CCTGT".repeat(150_001);
  const text = `>a x\nNNCG\nTCGT\nN\n>b\n${wrapped(`NNN${long}${ADAPTER}${long}`, 70)}>c\nNN\n`;
  const records = readFastx(chunked(encode(text), [50_001]));
  await writeFastx(dir.at("out.fa"), trim(records, { ns: true, adapter: ADAPTER }));
  const expected = `>a x\nCGTC\nGT\n>b\n${wrapped(long, 70)}>c\n`;
  assert.ok(Deno.readTextFileSync(dir.at("out.fa")) === expected);
});

Deno.test("trim() leaves a batch that the caller holds as it was", async () => {
  const batches = await Array.fromAsync(readFastx(encode("@r\nACGT\n+\nIIII\n")).batches());
  assert.deepEqual(await sequences(batches, { cutStart: 2 }), ["GT"]);
  assert.equal([...batches[0]][0].sequence, "ACGT");
});

for (
  const [title, text, options, code, line] of [
    ["colours", "@a\nAC\n+\nII\n@b\nT0123\n+\n!IIII\n", { cutStart: 1 }, "color-space", 5],
    ["colours with a bare primer", "@b\nT.123\n+\nIIII\n", { quality: 9 }, "color-space", 1],
    ["uncalled colours with a bare primer", "@b\nT...\n+\n!!!\n", { length: 2 }, "color-space", 1],
    ["colours in FASTA", ">b\nT0123\n", { cutStart: 1 }, "color-space", 1],
    ["quality on FASTA", ">b\nACGT\n", { windowQuality: 9 }, "wrong-format", undefined],
    ["a wrong encoding", "@b\nAC\n+\nh#\n", { quality: 9, encoding: "phred64" }, "encoding", 1],
  ]
) {
  Deno.test(`trim() refuses ${title}`, async () => {
    const { error } = await outcome(trim(readFastx(encode(text), { digits: "keep" }), options));
    assert.deepEqual([error?.code, error?.line], [code, line]);
  });
}

Deno.test("trim() does not take a gapped row for colours", async () => {
  assert.deepEqual(await sequences(reads("A...", "A..C"), { cutEnd: 1 }), ["A..", "A.."]);
});

Deno.test("trim() refuses wrong options at once", () => {
  for (
    const [options, name, message] of [
      [{ cutStart: -1 }, "RangeError", /cutStart: got -1/],
      [{ quality: 94 }, "RangeError", /quality: got 94/],
      [{ windowQuality: 9, windowSize: 0 }, "RangeError", /windowSize: got 0/],
      [{ adapter: "A", mismatchRate: 2 }, "RangeError", /mismatchRate: got 2/],
      [{ range: { start: 3, end: 3 } }, "RangeError", /ends before/],
      [{ range: { start: 0.5 } }, "RangeError", /whole numbers/],
      [{ range: [1, 5] }, "TypeError", /expected \{ start, end \}/],
      [{ adapter: "" }, "TypeError", /adapter: got ""/],
      [{ adapter: "NNN" }, "TypeError", /not all N/],
      [{ adapter: ["ACGT", "ACGT$"] }, "TypeError", /got "ACGT\$"/],
      [{ adapter2: "ACGT" }, "TypeError", /expected pairs/],
      [{ quality: 20, windowSize: 5 }, "TypeError", /without the `windowQuality` option/],
      [{ encoding: "sanger" }, "TypeError", /encoding/],
    ]
  ) assert.throws(() => trim([], options), { name, message });
});

Deno.test("trim() does what its steps do one after another, and accounts for every base", async () => {
  const bases = (maxLength) => fc.string({ unit: fc.constantFrom(..."AAGGNCT"), maxLength });
  const read = fc.array(fc.tuple(fc.constantFrom(..."AAAGGGNC"), fc.nat(40)), {
    maxLength: 60,
    size: "max",
  }).map((calls) => ({
    id: "r",
    sequence: calls.map(([base]) => base).join(""),
    quality: qualityOf(calls.map(([, score]) => score)),
  }));
  const steps = fc.tuple(...[
    { range: fc.record({ start: fc.nat(5), end: fc.integer({ min: -5, max: -1 }) }) },
    { cutStart: fc.nat(4), cutEnd: fc.nat(4) },
    { quality: fc.nat(25), startQuality: fc.nat(25) },
    { windowQuality: fc.nat(12) },
    { polyG: fc.boolean() },
    { adapter: bases(6).map((rest) => `G${rest}`) },
    { polyA: fc.boolean() },
    { length: fc.nat(60) },
    { ns: fc.boolean() },
    { minLength: fc.nat(20) },
  ].map((step) => fc.option(fc.record(step), { nil: {}, freq: 2 })));
  await check(fc.asyncProperty(fc.array(read), steps, async (records, steps) => {
    let summary;
    const once = await all(records, Object.assign({ onSummary: (s) => summary = s }, ...steps));
    assert.deepEqual(once, await Array.fromAsync(steps.reduce((r, s) => trim(r, s), records)));
    const basesIn = (list) => list.reduce((sum, read) => sum + read.sequence.length, 0);
    const gone = Object.values(summary.steps).reduce((sum, step) => sum + step.bases, 0);
    assert.equal(gone, basesIn(records) - basesIn(once));
    assert.deepEqual(summary.output, { records: once.length, bases: basesIn(once) });
  }));
});
