import assert from "node:assert/strict";
import { readFastq, stringifyFastq } from "../../fastq/mod.ts";
import { seededRandom } from "../../internal/random.ts";
import { releaseSlab, takeSlab } from "../../internal/slabs.ts";
import { wasm } from "../../internal/wasm.ts";
import { workersBeside } from "../../internal/workers.ts";
import { toQcResult } from "../../stats/_qc_figures.ts";
import { qcOnThreads } from "../../stats/_qc_threads.ts";
import { placesOf } from "../../stats/_sketch.ts";
import { QcAccumulator, qualityControl, summarize } from "../../stats/mod.ts";
import { tempDir } from "../_support.ts";

const random = seededRandom(5);
const below = (limit) => Math.floor(random() * limit);
function text(letters, length) {
  let text = "";
  while (text.length < length) text += letters[below(letters.length)];
  return text;
}
const read = (sequence, quality = "I".repeat(sequence.length), id = "r") => (
  { id, sequence, quality }
);
const reads = (count, longest, letters = "ACGTN") =>
  Array.from({ length: count }, (_, i) => {
    const length = below(longest);
    return read(text(letters, length), text("#+5@I", length), `r${i}`);
  });
const nonZero = (counts) => Object.fromEntries(Object.entries(counts).filter(([, n]) => n > 0));

Deno.test("qualityControl() gives the figures of a worked example", async () => {
  const qc = await qualityControl([
    read("GCNu", "I5+!"),
    read("gAR", "???"),
    read("G", "+"),
    read("T", "5"),
    read(""),
  ]);
  assert.deepEqual(qc.positions[0], {
    start: 0,
    end: 1,
    bases: 4,
    baseCounts: { A: 0, C: 0, G: 3, T: 1, N: 0, other: 0 },
    qualityCounts: { "+": 1, "5": 1, "?": 1, "I": 1 },
    meanScore: 25,
    quartiles: [10, 20, 30],
    whiskers: [10, 40],
  });
  assert.deepEqual(qc.positions.slice(2).map((bin) => nonZero(bin.baseCounts)), [
    { N: 1, other: 1 },
    { T: 1 },
  ]);
  assert.deepEqual(nonZero(qc.gcCounts), { 0: 1, 33: 1, 50: 1, 100: 1 });
  // The first read's errors are 0.0001, 0.01, 0.1 and 1, whose mean is Q5.6.
  assert.deepEqual(nonZero(qc.meanQualityCounts), { 5: 1, 10: 1, 20: 1, 30: 1 });
});

Deno.test("qualityControl() holds what summarize() gives, in every encoding", async () => {
  for (const letters of ["ACGT", "ACGU", "ACGTUNacgturyB-."]) {
    const records = reads(900, 700, letters);
    assert.deepEqual((await qualityControl(records)).summary, await summarize(records));
  }
  const old = [read("ACG", "@Th")];
  for (const encoding of ["phred64", "solexa"]) {
    const qc = await qualityControl(old, { encoding });
    assert.deepEqual(qc.summary, await summarize(old, { encoding }));
    assert.equal(Math.round(qc.positions[2].meanScore), 40);
    assert.deepEqual(QcAccumulator.fromJSON(JSON.stringify(qc)).result(), qc);
    await assert.rejects(qualityControl([read("A", "#")], { encoding }), { code: "encoding" });
  }
});

Deno.test("qualityControl() bins long reads, even those longer than a slab", async () => {
  const lengths = [511, 512, 513, 1024, 5000, 300_000, 70];
  const records = lengths.map((n) => read(text("ACGT", n), text("+5", n)));
  const qc = await qualityControl(new Blob([stringifyFastq(records)]));
  assert.deepEqual([511, 512, 528].map((i) => [qc.positions[i].start, qc.positions[i].end]), [
    [511, 512],
    [512, 544],
    [1024, 1088],
  ]);
  assert.equal(qc.positions.at(-1).end, 300_000);
  for (const { start, end, bases, baseCounts, qualityCounts } of qc.positions) {
    const all = (field) => records.map((record) => record[field].slice(start, end)).join("");
    assert.equal(bases, all("sequence").length);
    assert.equal(baseCounts.G, all("sequence").split("G").length - 1);
    assert.equal(qualityCounts["+"] ?? 0, all("quality").split("+").length - 1);
  }
  assert.deepEqual(QcAccumulator.fromJSON(JSON.stringify(qc)).result(), qc);
});

Deno.test("qualityControl() counts where each adapter first starts", async () => {
  const adapter = "AGATCGGAAGAG";
  const { adapters } = await qualityControl([
    read(`CC${adapter}${adapter}`),
    read(`CCCCC${adapter.toLowerCase()}${"G".repeat(20)}`),
    read(`CC${adapter.slice(0, 11)}`),
    read("ACGT"),
  ]);
  const found = adapters.filter(({ reads }) => reads > 0);
  assert.deepEqual(found.map(({ name, share, counts }) => [name, share, nonZero(counts)]), [
    ["Illumina universal", 0.5, { 2: 1, 5: 1 }],
    ["Poly-G", 0.25, { 16: 1 }],
  ]);
});

Deno.test("qualityControl() gives the GC and Nx of FASTA that comes in pieces", async () => {
  const lines = (line, count) => `${line.repeat(10)}\n`.repeat(count);
  const fasta = `>a\n${lines("GCGCg", 6000)}${lines("ATATN", 18_000)}>b\n${lines("ACGTC", 6000)}`;
  const qc = await qualityControl(new Blob([fasta]));
  assert.deepEqual(nonZero(qc.gcCounts), { 25: 1, 60: 1 });
  assert.deepEqual(qc.nx, [...Array(81).fill(1_200_000), ...Array(20).fill(300_000)]);
  assert.deepEqual([qc.positions, qc.adapters, qc.estimates], [[], [], null]);
  assert.deepEqual(qc.summary, await summarize(new Blob([fasta])));
  assert.deepEqual(QcAccumulator.fromJSON(JSON.stringify(qc)).result(), qc);
});

Deno.test("qualityControl() draws evenly spread GC as a flat curve at any length", async () => {
  for (const length of [1, 36, 75, 150, 251]) {
    const records = Array.from(
      { length: length + 1 },
      (_, gc) => read("G".repeat(gc).padEnd(length, "T")),
    );
    for (const share of (await qualityControl(records)).gcCurve) {
      assert.ok(Math.abs(share - 1 / 101) < 1e-12, `${share} at length ${length}`);
    }
  }
});

Deno.test("qualityControl() of nothing is plain JSON that loads", async () => {
  for (const content of ["", "@a\n\n+\n\n", ">a\n"]) {
    const qc = await qualityControl(new Blob([content]));
    assert.deepEqual([qc.nx, qc.positions], [[], []]);
    assert.deepEqual(JSON.parse(JSON.stringify(QcAccumulator.fromJSON(qc))), qc);
  }
});

Deno.test("QcAccumulator gives the whole from parts, in any order and through JSON", async () => {
  const records = [...reads(40_000, 30), ...reads(20, 3000), ...reads(3000, 4)];
  const whole = await qualityControl(records);
  assert.equal(whole.estimates.exact, false);
  const merged = new QcAccumulator();
  for (const record of records.slice(-50)) merged.add(record);
  merged.merge(JSON.parse(JSON.stringify(await qualityControl(records.slice(100, -50).reverse()))));
  const first = new QcAccumulator();
  const source = new Blob([stringifyFastq(records.slice(0, 100))]);
  for await (const batch of readFastq(source).batches()) first.add(batch);
  assert.deepEqual(merged.merge(first).result(), whole);
});

Deno.test("qualityControl() on threads equals one thread, and leaves damage to it", async () => {
  using dir = tempDir();
  const content = stringifyFastq(reads(20_000, 40));
  const [worker] = workersBeside(import.meta.resolve("../../stats/_pool.ts"), 1);
  assert.ok(await worker.started());
  Deno.writeTextFileSync(dir.at("in"), content);
  const tally = await qcOnThreads(dir.at("in"), { threads: 2 }, 2048);
  assert.deepEqual(toQcResult(tally.qcCounts()), await qualityControl(new Blob([content])));
  Deno.writeTextFileSync(dir.at("in"), content.replace("@r1500\n", "@r1500\nA"));
  assert.equal(await qcOnThreads(dir.at("in"), { threads: 2 }, 2048), undefined);
  await assert.rejects(qualityControl(dir.at("in")), { name: "ParseError", recordId: "r1500" });
});

Deno.test("QcAccumulator refuses damaged JSON, and what cannot be merged", async () => {
  const qc = await qualityControl(reads(20, 30));
  for (
    const [code, damage] of [
      ["wrong-format", (qc) => qc.kind = "seqs-stats"],
      ["unknown-version", (qc) => qc.version = 2],
      ["corrupt", (qc) => delete qc.summary],
      ["corrupt", (qc) => qc.gcCounts[3]++],
      ["corrupt", (qc) => qc.meanQualityCounts.push(1)],
      ["corrupt", (qc) => qc.positions.pop()],
      ["corrupt", (qc) => qc.positions[1] = null],
      ["corrupt", (qc) => qc.positions[0].baseCounts.A++],
      ["corrupt", (qc) => qc.positions[0].qualityCounts = {}],
      ["corrupt", (qc) => qc.adapters[0].counts[0]++],
      ["corrupt", (qc) => delete qc.sketch],
      ["corrupt", (qc) => qc.sketch.reads.pop()],
      ["corrupt", (qc) => qc.sketch.sequences.reverse()],
    ]
  ) {
    const copy = structuredClone(qc);
    damage(copy);
    assert.throws(() => QcAccumulator.fromJSON(copy), { code }, String(damage));
  }
  const fasta = new QcAccumulator().add({ id: "a", sequence: "A" });
  assert.throws(() => fasta.merge(qc), /Cannot mix FASTA and FASTQ/);
  assert.throws(() => new QcAccumulator({ encoding: "phred64" }).merge(qc), /Cannot merge/);
});

Deno.test("qualityControl() hashes as it did when version 1 was first saved", () => {
  assert.equal(placesOf(["ACGT".repeat(12)])[0].hash, 5504400396852056);
});

/** Libraries as the number of copies of each sequence, and how far the duplication may be off. */
const LIBRARIES = [
  ["a small input", [500, 12, 9, ...Array(3000).fill(1)], 0],
  ["few duplicates", Array.from({ length: 60_000 }, (_, i) => i % 50 ? 1 : 2), 0.004],
  ["two contaminants", [20_000, 300, ...Array(50_000).fill(1)], 0.002],
  ["a long tail", Array.from({ length: 40_000 }, (_, i) => Math.ceil(5000 / (i + 1))), 0.015],
];

for (const [name, copies, margin] of LIBRARIES) {
  Deno.test(`qualityControl() estimates are near the exact counts for ${name}`, async () => {
    const exact = new Map(copies.map((count) => [text("ACGT", 50), count]));
    const records = [...exact].flatMap(([start, count]) =>
      Array.from({ length: count }, (_, i) => read(start + "ACGT"[i % 4], undefined, `r${i}`))
    );
    const { estimates } = await qualityControl(records);
    const total = records.length;
    assert.equal(estimates.exact, margin === 0);
    assert.ok(Math.abs(estimates.duplication - (total - exact.size) / total) <= margin);
    const singles = copies.filter((count) => count === 1).length / total;
    assert.ok(Math.abs(estimates.levels[0].share - singles) <= 3 * margin);
    for (const { sequence, reads } of estimates.overrepresented) {
      assert.ok(Math.abs(reads - exact.get(sequence)) <= (margin && total / 4000));
    }
    const listed = new Set(estimates.overrepresented.map(({ sequence }) => sequence));
    for (const [sequence, count] of exact) {
      if (count >= Math.max(10, total / 500)) assert.ok(listed.has(sequence));
      if (count < 10) assert.ok(!listed.has(sequence));
    }
  });
}

Deno.test("qualityControl() counts colour-space reads, which have one quality fewer", async () => {
  const source = new Blob(["@a\nT0123\n+\nII5I\n@b\nT01\n+\nIII\n"]);
  const qc = await qualityControl(source, { digits: "keep" });
  assert.deepEqual(qc.summary, await summarize(source, { digits: "keep" }));
  assert.deepEqual(qc.positions.map(({ baseCounts }) => baseCounts.other), [0, 2, 2, 1, 1]);
  assert.deepEqual(QcAccumulator.fromJSON(JSON.stringify(qc)).result(), qc);
});

Deno.test("qualityControl() gives back its slabs, even when it fails", async () => {
  for (let i = 0; i < 70; i++) {
    await assert.rejects(qualityControl(new Blob(["@a\nA\n+\nI\n@b\nAA\n+\nI\n"])));
  }
  const slab = takeSlab();
  assert.equal(slab.buffer, wasm.memory);
  releaseSlab(slab);
});
