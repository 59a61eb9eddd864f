import assert from "node:assert/strict";
import { readBedRegions } from "../../region/bed_regions.ts";

const read = (text) => readBedRegions(new Blob([text]));

Deno.test("readBedRegions() reads the first three columns, however the file was saved", async () => {
  for (
    const text of [
      "a\t0\t5\ntrack\t7\t7\n",
      "\ufeffa\t0\t5\tname\t0\t-\r\n\r\ntrack\t7\t7",
      'browser position a:1-9\ntrack name="x"\n#chrom\na 0  5\ntrack 7 7 x\n',
      "chrom\tchromStart\tchromEnd\na\t0\t5\n\t\t\ntrack\t7\t7\n",
    ]
  ) {
    assert.deepEqual(await read(text), [
      { contig: "a", start: 0, end: 5 },
      { contig: "track", start: 7, end: 7 },
    ]);
  }
});

Deno.test("readBedRegions() refuses a bad line, and says which", async () => {
  for (
    const bad of ["a\t1", "a\t-1\t5", "a\t5\t1", "a\t1\t2.5", "a,1,2", "a\t\t1\t2", "a\t1\t2e3"]
  ) {
    await assert.rejects(read(`a\t0\t1\n${bad}\n`), { code: "bed", line: 2 });
  }
  await assert.rejects(read("##gff-version 3\n"), /looks like GFF/);
  await assert.rejects(read(">a 1 2\nACGT\n"), /looks like FASTA/);
});
