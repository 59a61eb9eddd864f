import assert from "node:assert/strict";
import { StatsAccumulator, summarize } from "../../stats/mod.ts";
import { check, fc } from "../_support.ts";
import { contigs, FORMS, GENOME, reads } from "../fastx/_records.ts";

const fed = (items, options) =>
  items.reduce((s, item) => s.add(item), new StatsAccumulator(options));
const READ = { id: "r", sequence: "GCNA", quality: "I5#I" };

Deno.test("StatsAccumulator gives the whole, however it is split, saved and merged", async () => {
  const turns = fc.array(fc.nat(2), { minLength: 1 });
  await check(fc.asyncProperty(fc.oneof(reads, contigs), turns, async (records, turns) => {
    const [a, b, c] = [0, 1, 2].map((part) =>
      fed(records.filter((_, i) => turns[i % turns.length] === part))
    );
    const merged = StatsAccumulator.fromJSON(JSON.stringify(c)).merge(a)
      .merge(JSON.parse(JSON.stringify(b)));
    assert.deepEqual(merged.result(), await summarize(records));
  }));
});

Deno.test("StatsAccumulator.add takes long records and their batches", async () => {
  const expected = await summarize(GENOME);
  assert.deepEqual(fed(GENOME).result(), expected);
  assert.deepEqual(fed(await Array.fromAsync(FORMS.batches(GENOME))).result(), expected);
});

Deno.test("StatsAccumulator stays exact past 2^32", () => {
  const stats = fed([READ]);
  for (let i = 0; i < 33; i++) stats.merge(stats);
  const summary = StatsAccumulator.fromJSON(JSON.stringify(stats.add(READ))).result();
  const n = 2 ** 33 + 1;
  assert.deepEqual(summary.baseCounts, { A: n, C: n, G: n, N: n });
  assert.deepEqual(summary.qualityCounts, { "#": n, "5": n, "I": 2 * n });
  assert.deepEqual([summary.records, summary.bases, summary.l50], [n, 4 * n, 2 ** 32 + 1]);
  assert.deepEqual([summary.gc, summary.q20, summary.quartiles], [0.5, 0.75, [4, 4, 4]]);
});

Deno.test("StatsAccumulator.fromJSON refuses what is damaged, foreign or newer", () => {
  const saved = fed([READ]).toJSON();
  for (
    const [json, code] of [
      [JSON.stringify(saved).slice(0, -5), "wrong-format"],
      [null, "wrong-format"],
      [{ ...saved, kind: "other" }, "wrong-format"],
      [{ ...saved, version: 2 }, "unknown-version"],
      [{ ...saved, format: "sam" }, "corrupt"],
      [{ ...saved, encoding: undefined }, "corrupt"],
      [{ ...saved, skipped: -1 }, "corrupt"],
      [{ ...saved, records: 2 }, "corrupt"],
      [{ ...saved, lengthCounts: [[4, "1"]] }, "corrupt"],
      [{ ...saved, baseCounts: { A: 3 } }, "corrupt"],
      [{ ...saved, baseCounts: { AC: 4 } }, "corrupt"],
      [{ ...saved, qualityCounts: null }, "corrupt"],
      [{ ...saved, qualityCounts: { I: 5 } }, "corrupt"],
    ]
  ) assert.throws(() => StatsAccumulator.fromJSON(json), { name: "ParseError", code });
});

Deno.test("StatsAccumulator refuses another format or encoding, and stays as it was", () => {
  const stats = fed([READ]);
  const before = stats.result();
  const contig = { id: "c", sequence: "AC" };
  const old = fed([{ ...contig, quality: "hh" }], { encoding: "phred64" });
  assert.throws(() => stats.add(contig), TypeError);
  assert.throws(() => stats.add({ ...contig, quality: "I" }), TypeError);
  assert.throws(() => stats.merge(fed([contig])), TypeError);
  assert.throws(() => stats.merge(old), TypeError);
  assert.deepEqual(stats.result(), before);
});
