import assert from "node:assert/strict";
import { readFastq } from "../../fastq/mod.ts";
import { qualityControl } from "../../stats/mod.ts";
import { run, tempDir } from "../_support.ts";

const EXAMPLES = "/usr/share/doc/seqkit-examples/tests";

/** fastp prints six significant digits. */
function assertNear(ours, theirs, what) {
  assert.ok(Math.abs(ours - theirs) <= 1e-5 * theirs, `${what}: ${ours}, and fastp has ${theirs}`);
}

for (const name of ["Illimina1.8.fq.gz", "reads_1.fq.gz", "pcs109_5k.fq.gz"]) {
  const path = `${EXAMPLES}/${name}`;

  Deno.test(`qualityControl() equals fastp on ${name}`, async () => {
    using dir = tempDir();
    const reports = ["-j", dir.at("qc.json"), "-h", dir.at("qc.html")];
    const { code, stderr } = await run("fastp", ["-A", "-Q", "-L", "-G", "-i", path, ...reports]);
    assert.equal(code, 0, stderr);
    const report = JSON.parse(Deno.readTextFileSync(dir.at("qc.json")));
    const totals = report.summary.before_filtering;
    const curves = report.read1_before_filtering;

    const { summary, positions } = await qualityControl(path);
    const bases = (share) => Math.round(share * summary.bases);
    assert.deepEqual(
      [summary.records, summary.bases, bases(summary.q20), bases(summary.q30)],
      [totals.total_reads, totals.total_bases, totals.q20_bases, totals.q30_bases],
    );
    assertNear(summary.gc, totals.gc_content, "GC");
    assert.equal(positions.at(-1).end, curves.total_cycles);

    // fastp has a value for each position, and a bin's is their mean over its bases.
    const reaching = (at) => summary.lengthCounts.reduce((n, [l, c]) => l > at ? n + c : n, 0);
    for (const { start, end, bases, meanScore, baseCounts } of positions) {
      const weights = Array.from({ length: end - start }, (_, i) => reaching(start + i) / bases);
      const mean = (curve) =>
        weights.reduce((sum, weight, i) => sum + weight * curve[start + i], 0);
      assertNear(meanScore, mean(curves.quality_curves.mean), `quality at ${start}`);
      for (const letter of "ACGTN") {
        const theirs = mean(curves.content_curves[letter]);
        assertNear(baseCounts[letter] / bases, theirs, `${letter} at ${start}`);
      }
    }
  });

  Deno.test(`qualityControl() counts the adapters and sequences of ${name}`, async () => {
    const sequences = (await Array.fromAsync(readFastq(path))).map(({ sequence }) => sequence);
    const { adapters, estimates } = await qualityControl(path);
    for (const { sequence, reads } of adapters) {
      assert.equal(reads, sequences.filter((bases) => bases.includes(sequence)).length);
    }
    assert.equal(estimates.distinct, new Set(sequences.map((bases) => bases.slice(0, 50))).size);
  });
}
