// Work on paths in the current folder, for the runtimes that have files.

import * as bio from "../../../mod.ts";

const refusal = (work) => work.then(() => "no error", (error) => error.message);
const contig = (id) => ({ id, sequence: "ACGTTGCA" });

await bio.writeFasta("a.fa.gz", [contig("a")]);
await bio.writeFasta("a.fa.gz", [contig("b")], { append: true });
await bio.indexFasta("a.fa.gz");
const genome = await bio.IndexedFasta.open("a.fa.gz");
const bases = await genome.sequence("b:3-6");
await genome.close();

// Large enough for threads, where there are any.
await bio.writeFastq("copy.fq.gz", bio.readFastq("large.fq"), { threads: 2, level: 1 });
const counts = [];
for (const path of ["large.fq", "copy.fq.gz"]) {
  counts.push((await bio.summarize(path, { threads: 2 })).records);
}

console.log(JSON.stringify({
  bases,
  counts,
  errors: [
    await refusal(bio.summarize("missing.fq")),
    await refusal(bio.summarize(".")),
    await refusal(bio.writeFasta("missing/a.fa", [])),
    await refusal(bio.writeFasta("a.fa.gz", bio.readFasta(new Blob([">a\nAC\n>b\n12\n"])))),
  ],
  kept: await bio.countFasta("a.fa.gz"),
}));
