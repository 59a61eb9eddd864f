import { filterSam, IndexedBam, readSam } from "@seqs/bio/sam";
import assert from "node:assert/strict";

const lines = (records) => Array.fromAsync(records, String);

Deno.test("filterSam keeps the records that a query of the regions gives, in any order", async () => {
  await using bam = await IndexedBam.open("examples/aligned.bam");
  const all = await Array.fromAsync(readSam("examples/aligned.bam"));
  const { contig, start, end } = all[20];
  const edges = [start - 1, start, end - 1, end].map((at) => ({ contig, start: at, end: at + 1 }));
  for (const regions of [...edges, edges, "*", ".", [], ["plasmid", "chr1:900-950", "chr1:1-20"]]) {
    const expected = await lines(bam.query(regions));
    assert.deepEqual(await lines(filterSam(all.toReversed(), { regions })), expected.reverse());
  }
  await assert.rejects(lines(filterSam(all, { regions: "1" })), /"chr1"/);
});
