// Flagstat, depth, coverage and pileup against samtools and pysam, on real and on random alignments.

import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import * as sam from "../../sam/mod.ts";
import { IndexedBam } from "../../sam/indexed_bam.ts";
import { ROOT, run, seqs, tempDir } from "../_support.ts";
import { randomSam, written } from "../sam/_coverage.ts";
import { assertSame, output, python } from "./_peers.ts";

const SAMTOOLS = "/usr/share/samtools/test";
const EXAMPLE = `${ROOT}examples/aligned.bam`;
const read = (path) => sam.readSam(path, { threads: 1, lenient: true });
const samtools = (words, ...paths) => run("samtools", [...words.split(" "), ...paths]);

function filesIn(...folders) {
  return folders.flatMap((folder) =>
    Array.from(Deno.readDirSync(folder), ({ name }) => `${folder}/${name}`)
      .filter((path) => /\.(sam|bam)$/.test(path)).sort()
  );
}

/** The reader refuses positions past 2^31, and the CIGAR operation B. */
const UNREAD = /_large\.sam$|7_mark_supp_dup|view\.003/;

const FILES = filesIn(
  "/usr/share/htslib-test/test",
  "/usr/share/htslib-test/test/mpileup",
  ...["dat", "mpileup", "stat", "markdup", "bedcov"].map((name) => `${SAMTOOLS}/${name}`),
).filter((path) => !UNREAD.test(path));

/** Debian gzips these BAM files once more. */
function longReads(dir, names) {
  return names.map((name) => {
    const packed = Deno.readFileSync(`/usr/share/doc/seqkit-examples/tests/${name}.bam.gz`);
    Deno.writeFileSync(dir.at(name), gunzipSync(packed));
    return dir.at(name);
  });
}

const DEPTHS = [
  ["", {}],
  [" -a -J", { positions: "used", countDeletions: true }],
  [" -aa -q 20 -Q 10", { positions: "all", minBaseQuality: 20, minMappingQuality: 10 }],
  [" -s -l 20", { countOverlapsOnce: true, minLength: 20 }],
  [" -J -q 15 -g 0x700", { countDeletions: true, minBaseQuality: 15, excludeFlags: 0 }],
];
const PILEUPS = [
  ["", {}],
  [" -x -A -Q 0 -s", {
    countOverlapsOnce: false,
    countOrphans: true,
    minBaseQuality: 0,
    mappingQualities: true,
  }],
];

/** Where we knowingly part from samtools 1.16, by its command. */
const KNOWN = {
  // It lets some disorder through, which we refuse.
  "depth": ["xx#repeated.sam", "xx#unsorted.sam", "depad.001u.sam"],
  // It counts both mates just after a deletion, and loses a mate if a third read has its name.
  "mpileup -B -d 0": ["xx#triplet.sam", "bam2fq.703.sam", "xx#triplet.bam", "12_overlaps.bam"],
  // For a read with no bases, it shows an inserted one from past the end.
  "mpileup -B -d 0 -x -A -Q 0 -s": ["c1#unknown.sam"],
};

/** Compares on every file that samtools takes, and returns how many there were. */
async function agree(words, ours, files = FILES) {
  const differing = [];
  let count = 0;
  for (const path of files) {
    const theirs = await samtools(words, path);
    if (theirs.code !== 0) continue;
    count++;
    try {
      assertSame(await ours(path, theirs.stdout), theirs.stdout);
    } catch (error) {
      if (KNOWN[words]?.includes(path.split("/").at(-1))) continue;
      differing.push(`${path}: ${error.message.slice(0, 500)}`);
    }
  }
  assert.deepEqual(differing, []);
  return count;
}

Deno.test("flagstat agrees with samtools", async () => {
  using dir = tempDir();
  const files = [...FILES, ...longReads(dir, ["pcs109_5k"])];
  const count = await agree("flagstat -O tsv", async (path, theirs) => {
    const { passed, failed } = await sam.flagstat(read(path));
    const keys = Object.keys(passed);
    return theirs.split("\n").map((line) => {
      if (!/^\d+\t/.test(line)) return line;
      const key = keys.shift();
      return `${passed[key]}\t${failed[key]}\t${line.split("\t")[2]}`;
    }).join("\n");
  }, files);
  assert.ok(count > 100, `${count} files`);
});

for (const [flags, options] of [DEPTHS[0], DEPTHS[3]]) {
  Deno.test(`writeDepth agrees with samtools depth${flags}`, async () => {
    const ours = (path) => written(sam.writeDepth, read(path), options);
    assert.ok(await agree(`depth${flags}`, ours) > 100);
  });
}

for (const [flags, options] of PILEUPS) {
  Deno.test(`writePileup agrees with samtools mpileup${flags}`, async () => {
    const ours = (path) => written(sam.writePileup, read(path), options);
    assert.ok(await agree(`mpileup -B -d 0${flags}`, ours) > 100);
  });
}

Deno.test("Depth and pileup agree with samtools on long reads, spliced or not", async () => {
  using dir = tempDir();
  const files = longReads(dir, ["pcs109_5k", "pcs109_5k_spliced"]);
  assert.equal(await agree("depth", (path) => written(sam.writeDepth, read(path)), files), 2);
  const piled = (path) => written(sam.writePileup, read(path));
  assert.equal(await agree("mpileup -B -d 0", piled, files), 2);
});

Deno.test("Depth and pileup agree with samtools on two files of random alignments", async () => {
  using dir = tempDir();
  const paths = [1, 2].map((seed) => {
    Deno.writeTextFileSync(dir.at(`${seed}.sam`), randomSam(seed));
    return dir.at(`${seed}.sam`);
  });
  for (const [flags, options] of DEPTHS) {
    const theirs = await output(samtools(`depth${flags}`, ...paths));
    assertSame(await written(sam.writeDepth, paths.map(read), options), theirs);
  }
  const options = { countOverlapsOnce: false, positions: "used" };
  const theirs = await output(samtools("mpileup -B -x -a", ...paths));
  assertSame(await written(sam.writePileup, paths.map(read), options), theirs);
});

Deno.test("The commands print what samtools does, with an index and without", async () => {
  using dir = tempDir();
  const [bam, fasta] = [dir.at("a.bam"), dir.at("a.fa")];
  await samtools("view -o", bam, `${SAMTOOLS}/dat/mpileup.1.sam`);
  Deno.copyFileSync(`${SAMTOOLS}/dat/mpileup.ref.fa`, fasta);
  Deno.copyFileSync(bam, dir.at("bare.bam"));
  await samtools("index", bam);
  for (
    const [ours, theirs = ours] of [
      ["flagstat"],
      ["depth -aa -J"],
      ["depth -a -G 16 -r 17:100-4100"],
      [`pileup -f ${fasta} -r 17:200-4000`, `mpileup -B -f ${fasta} -r 17:200-4000`],
    ]
  ) {
    const expected = await output(samtools(theirs, bam));
    for (const path of [bam, dir.at("bare.bam")]) {
      assertSame(await output(seqs(["sam", ...ours.split(" "), path])), expected);
    }
  }
});

Deno.test("summarizeCoverage agrees with samtools coverage", async () => {
  using dir = tempDir();
  for (const path of [EXAMPLE, ...longReads(dir, ["pcs109_5k"])]) {
    const rows = (await output(samtools("coverage -H", path))).trimEnd().split("\n");
    const ours = await sam.summarizeCoverage(read(path));
    assert.equal(ours.length, rows.length);
    for (const [contig, , , , covered, , mean] of rows.map((row) => row.split("\t"))) {
      const summary = ours.find((summary) => summary.contig === contig);
      assert.equal(summary.covered, +covered);
      assert.ok(Math.abs(summary.mean - mean) <= 1e-5 * mean, `${summary.mean} and ${mean}`);
    }
  }
});

Deno.test("bedGraph agrees with bedtools genomecov", async () => {
  for (const [flag, positions] of [["-bg", "spanned"], ["-bga", "all"]]) {
    const theirs = await output(run("bedtools", ["genomecov", flag, "-split", "-ibam", EXAMPLE]));
    const options = { format: "bedgraph", positions };
    assertSame(await written(sam.writeDepth, read(EXAMPLE), options), theirs);
  }
});

Deno.test("samBaseCounts, pileup and summarizeSam agree with pysam", async () => {
  using dir = tempDir();
  const path = dir.at("a.bam");
  await samtools("view -o", path, `${SAMTOOLS}/dat/mpileup.1.sam`);
  await samtools("index", path);
  const script = `
import json, pysam, sys
bam = pysam.AlignmentFile(sys.argv[1])
reads = list(bam.fetch(until_eof=True))
print(json.dumps({
  "counts": [list(lane) for lane in bam.count_coverage("17", 1000, 2000, quality_threshold=15)],
  "columns": [[c.pos, [[p.alignment.query_name, p.query_position, p.indel] for p in c.pileups]]
    for c in bam.pileup("17", 200, 900, truncate=True, ignore_overlaps=False)],
  "count": bam.count("17", 1000, 2000),
  "bases": [sum(r.query_length for r in reads),
    sum(r.query_alignment_length for r in reads if not r.is_unmapped)],
}))`;
  const theirs = JSON.parse(await python(script, path));
  await using bam = await IndexedBam.open(path);
  const regions = { contig: "17", start: 1000, end: 2000 };
  const options = { regions, minBaseQuality: 15, positions: "all" };
  const blocks = await Array.fromAsync(sam.samBaseCounts(bam, options));
  const columns = sam.pileup(bam, { regions: "17:201-900", countOverlapsOnce: false });
  const { bases, mappedBases } = await sam.summarizeSam(read(path));
  assert.deepEqual({
    counts: [..."ACGT"].map((base) => blocks.flatMap(({ counts }) => [...counts[0][base]])),
    columns: await Array.fromAsync(columns, ({ position, reads }) => [
      position,
      reads.map((r) => [r.record.id, r.offset ?? null, r.insertion.length - r.deletion]),
    ]),
    count: await sam.countSam(bam.query(regions)),
    bases: [bases, mappedBases],
  }, theirs);
});
