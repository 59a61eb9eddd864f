import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { summarize } from "../../stats/mod.ts";
import { check, chunked, encode, fc, tempDir } from "../_support.ts";
import { asText, contigs, FORMS, GENOME, reads } from "../fastx/_records.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const median = (sorted) => (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 || 0;
const ofLengths = (lengths) => lengths.map((n) => ({ id: "r", sequence: "A".repeat(n) }));

function assertHas(summary, expected, message) {
  const actual = Object.fromEntries(Object.keys(expected).map((key) => [key, summary[key]]));
  assert.deepEqual(actual, expected, message);
}

/** The figures by their definitions, one record at a time. */
function naive(records) {
  const lengths = records.map((record) => record.sequence.length).sort((a, b) => a - b);
  const letters = records.map((record) => record.sequence).join("");
  const count = (pattern) => letters.match(pattern)?.length ?? 0;
  const half = Math.ceil(lengths.length / 2);
  let l50 = 0;
  for (let held = 0; held < letters.length / 2;) held += lengths.at(-++l50);
  return {
    records: lengths.length,
    bases: letters.length,
    minLength: lengths[0] ?? 0,
    maxLength: lengths.at(-1) ?? 0,
    meanLength: letters.length / lengths.length || 0,
    quartiles: [lengths.slice(0, half), lengths, lengths.slice(-half)].map(median),
    n50: l50 && lengths.at(-l50),
    l50,
    gaps: count(/[-.]/g),
    unknown: count(/N/gi),
    gc: count(/[GC]/gi) / letters.length || 0,
  };
}

Deno.test("summarize gives the figures of a naive script, for records in any form", async () => {
  const forms = fc.constantFrom(...Object.values(FORMS));
  await check(fc.asyncProperty(fc.oneof(reads, contigs), forms, async (records, make) => {
    const summary = await summarize(make(records));
    const scores = records.flatMap((r) => [...r.quality ?? ""].map((c) => c.charCodeAt(0) - 33));
    const from = (least) => scores.filter((q) => q >= least).length / scores.length || 0;
    assertHas(summary, { ...naive(records), q20: from(20), q30: from(30) });
    const error = sum(scores.map((q) => 10 ** (-q / 10))) / scores.length;
    assert.ok(Math.abs(summary.meanQuality - (-10 * Math.log10(error) || 0)) < 1e-9);
  }));
});

Deno.test("summarize counts a long FASTA record once, and never holds it whole", async () => {
  for (const width of [0, 60]) {
    const summary = await summarize(encode(asText(GENOME, width)), { maxRecordBytes: 100_000 });
    assertHas(summary, naive(GENOME));
  }
});

Deno.test("summarize gives worked quartiles, N50 and L50", async () => {
  for (
    const [lengths, quartiles, n50, l50] of [
      [[7], [7, 7, 7], 7, 1],
      [[1, 2], [1, 1.5, 2], 2, 1],
      [[1, 2, 3, 4], [1.5, 2.5, 3.5], 3, 2],
      [[5, 5, 5, 5, 5], [5, 5, 5], 5, 3],
      [[2, 3, 4, 5, 6, 7, 8, 9, 10], [4, 6, 8], 8, 3],
      [[4095, 4096, 10_000, 5000], [4095.5, 4548, 7500], 5000, 2],
    ]
  ) assertHas(await summarize(ofLengths(lengths)), { quartiles, n50, l50 }, `${lengths}`);
});

Deno.test("summarize takes every kind of source", async () => {
  using dir = tempDir();
  const text = "@a\nGGCA\n+\nII5#\n@b\nAT\n+\nII\n";
  const bytes = new Uint8Array(gzipSync(text));
  Deno.writeFileSync(dir.at("reads"), bytes);
  const subjects = {
    "path": dir.at("reads"),
    "URL": new URL(`file://${dir.at("reads")}`),
    "file": Deno.openSync(dir.at("reads")),
    "bytes": bytes,
    "ArrayBuffer": bytes.buffer,
    "Blob": new Blob([bytes]),
    "Request": new Request("http://localhost/", { method: "POST", body: bytes }),
    "Response": new Response(bytes),
    "stream": chunked(bytes, [3]),
    "{ readable }": { readable: chunked(bytes, [3]) },
    "async iterable": chunked(bytes, [3]).values(),
  };
  const expected = { format: "fastq", records: 2, gc: 0.5, baseCounts: { A: 2, C: 1, G: 2, T: 1 } };
  for (const [kind, subject] of Object.entries(subjects)) {
    assertHas(await summarize(subject), { ...expected, fileSize: bytes.length }, kind);
  }
  assertHas(await summarize(ReadableStream.from(text.split(/(?=\+)/))), expected);
  assertHas(await summarize(ofLengths([1])), { fileSize: null });
  for (const wrong of [undefined, 5, {}]) await assert.rejects(summarize(wrong), TypeError);
});

Deno.test("summarize gives zeros, not NaN, where there is nothing to count", async () => {
  const zeros = { bases: 0, meanLength: 0, quartiles: [0, 0, 0], n50: 0, l50: 0, type: null };
  const empties = [[], encode(""), gzipSync(""), ReadableStream.from([]), encode("@a\n\n+\n\n")];
  for (const subject of empties) {
    assertHas(await summarize(subject), { ...zeros, gc: 0, q20: 0, q30: 0, meanQuality: 0 });
  }
});

Deno.test("summarize judges the type from all the letters", async () => {
  for (
    const [sequences, expected] of [
      [["ACGTRYKM-"], { type: "dna" }],
      [["AAGC", "acgu"], { type: "rna", gc: 0.5 }],
      [["ACGT", "MKVLEEPXN"], { type: "protein", gc: 0, unknown: 1 }],
      [["ACGT".repeat(25), "E"], { type: "dna" }],
      [["T0123"], { type: "other" }],
    ]
  ) assertHas(await summarize(sequences.map((sequence) => ({ id: "r", sequence }))), expected);
});

Deno.test("summarize warns of Phred+64, and reads it only by option", async () => {
  const records = [{ id: "r", sequence: "ACGT", quality: "BThh" }];
  const codes = [];
  const onWarning = ({ code }) => codes.push(code);
  assertHas(await summarize(records, { onWarning }), { q30: 1, likelyEncoding: "phred64" });
  assertHas(await summarize(records, { onWarning, encoding: "phred64" }), { q20: 0.75, q30: 0.5 });
  assert.deepEqual(codes, ["encoding"]);
});

Deno.test("summarize refuses a damaged read, or with lenient counts it as skipped", async () => {
  const text = encode("@a\nAC\n+\nI\n@b\nA\n+\nI\n");
  await assert.rejects(summarize(text), { name: "ParseError", recordId: "a" });
  assertHas(await summarize(text, { lenient: true }), { records: 1, skipped: 1 });
});

Deno.test("summarize stops at a signal while it waits for a first chunk", async () => {
  const stopper = new AbortController();
  const silent = new ReadableStream({ pull: () => stopper.abort() }, { highWaterMark: 0 });
  await assert.rejects(summarize(silent, stopper), { name: "AbortError" });
});
