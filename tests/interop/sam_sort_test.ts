import assert from "node:assert/strict";
import { checkSamOrder, mergeSam, readSam, samToFastq, sortSam, writeSam } from "../../sam/mod.ts";
import { qualityControl, summarize } from "../../stats/mod.ts";
import { tempDir } from "../_support.ts";
import { assertSame, samtools } from "./_peers.ts";

const HTSLIB = "/usr/share/htslib-test/test/";
const SAMTOOLS = "/usr/share/samtools/test/";
const NANOPORE = "/usr/share/doc/seqkit-examples/pcs109_5k.sam.gz";
const within = (folder, names) => names.split(" ").map((name) => folder + name);

const FILES = [
  ...within(HTSLIB, "ce#1000.sam ce#supp.sam ce#unmap2.sam xx#unsorted.sam xx#pair.sam range.bam"),
  ...within(SAMTOOLS, "dat/test_input_1_a.bam dat/mpileup.1.sam dat/view.001.sam"),
  NANOPORE,
];

async function assertSameRecords(dir, reader, theirs, tidy = (text) => text) {
  assert.ok(await writeSam(dir.at("ours.bam"), reader, { level: 0 }) > 0);
  assertSame(
    tidy(await samtools("view", dir.at("ours.bam"))),
    tidy(theirs.replace(/^@.*\n/gm, "")),
  );
}

for (const file of FILES) {
  Deno.test(`sortSam gives the orders of samtools on ${file}`, async () => {
    using dir = tempDir();
    for (const [order, ...flags] of [["coordinate"], ["queryname", "-n"]]) {
      for (const tag of file === NANOPORE ? [undefined] : [undefined, "RG", "NM"]) {
        const theirs = await samtools("sort", ...flags, ...tag ? ["-t", tag] : [], "-Osam", file);
        const sorted = sortSam(readSam(file), { order, tag, maxMemory: 50_000 });
        await assertSameRecords(dir, sorted, theirs);
        await checkSamOrder(readSam(new Blob([theirs])), { tag, order: tag && order });
      }
    }
  });
}

Deno.test("sortSam orders awkward names as samtools does", async () => {
  using dir = tempDir();
  const parts = ["", "0", "1", "9", "10", "a", ":", "-", "123456789012345678901"];
  const ids = parts.flatMap((a) => parts.flatMap((b) => parts.map((c) => `r${a}${b}${c}`)));
  // Versions of samtools differ over names that are equal but for leading zeros.
  const records = ids.filter((id) => !/\D0\d/.test(id))
    .flatMap((id) => [141, 77].map((flag) => ({ id, flag })));
  await writeSam(dir.at("in.bam"), records);
  const theirs = await samtools("sort", "-n", "-Osam", dir.at("in.bam"));
  await assertSameRecords(dir, sortSam(records, { order: "queryname" }), theirs);
});

for (
  const files of [
    within(SAMTOOLS, "dat/test_input_1_a.sam dat/test_input_1_b.sam dat/test_input_1_c.sam"),
    within(SAMTOOLS, "dat/mpileup.1.sam dat/mpileup.2.sam dat/mpileup.3.sam"),
    within(HTSLIB, "ce#1000.sam ce#5b.sam ce#supp.sam"),
    [NANOPORE, NANOPORE.replace("5k", "5k_prim")],
  ]
) {
  Deno.test(`mergeSam agrees with samtools on ${files[0]} and its like`, async () => {
    using dir = tempDir();
    for (const flags of [[], ["-n"]]) {
      const sorted = files.map((_, i) => dir.at(`${i}.bam`));
      for (const i in files) await samtools("sort", "-u", ...flags, "-o", sorted[i], files[i]);
      const theirs = await samtools("merge", "-cp", ...flags, "-Osam", "-", ...sorted);
      const options = { combineReadGroups: true, combinePrograms: true };
      const merged = mergeSam(sorted.map((path) => readSam(path)), options);
      // samtools moves RG to the end, and drops a PG that no header line explains.
      const tidy = (text) => text.replace(/\tPG:Z:\S+/g, "").replace(/(\tRG:Z:\S+)(.*)/g, "$2$1");
      await assertSameRecords(dir, merged, theirs, tidy);
    }
  });
}

// That file has two primary records of one name. samtools drops one, and we do not.
const WITH_READS = FILES.filter((file) => !file.includes("test_input_1_a"));

for (const file of [...WITH_READS, ...within(SAMTOOLS, "dat/bam2fq.001.sam dat/bam2fq.005.sam")]) {
  Deno.test(`samToFastq writes the reads that samtools does of ${file}`, async () => {
    using dir = tempDir();
    const [one, two, orphans, unpaired] = ["1", "2", "s", "0"].map((name) => dir.at(name));
    const texts = () => [one, two, orphans, unpaired].map((path) => Deno.readTextFileSync(path));
    await samtools("sort", "-nu", "-o", dir.at("named.bam"), file);
    for (const format of ["fastq", "fasta"]) {
      const outputs = ["-1", one, "-2", two, "-s", orphans, "-0", unpaired];
      await samtools(format, "-N", "-v33", "-T", "NM,RG", ...outputs, dir.at("named.bam"));
      const theirs = texts();
      const options = { format, orphans, unpaired, mateSuffixes: true, tags: ["NM", "RG"] };
      // Missing qualities are "B" in samtools 1.16, whatever its manual says.
      options.defaultQuality = 33;
      await samToFastq([one, two], readSam(dir.at("named.bam")), options);
      texts().forEach((text, i) => assertSame(text, theirs[i]));

      await samToFastq([one, two], readSam(file), { ...options, maxMemory: 20_000 });
      const lines = (text) => text.split("\n").sort().join("\n");
      texts().forEach((text, i) => assertSame(lines(text), lines(theirs[i])));
    }
  });
}

Deno.test("summarize and qualityControl count BAM as the FASTQ that samtools makes", async () => {
  using dir = tempDir();
  await samtools("view", "-u", "-o", dir.at("a.bam"), NANOPORE);
  Deno.writeTextFileSync(dir.at("a.fq"), await samtools("fastq", dir.at("a.bam")));
  await samtools("import", "-0", dir.at("a.fq"), "-u", "-o", dir.at("unaligned.bam"));
  const expected = await qualityControl(dir.at("a.fq"));
  for (const path of [dir.at("a.bam"), dir.at("unaligned.bam")]) {
    const summary = { ...expected.summary, fileSize: Deno.statSync(path).size };
    assert.deepEqual(await summarize(path), summary);
    assert.deepEqual(await qualityControl(path), { ...expected, summary });
  }
});
