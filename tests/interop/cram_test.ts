// Reading CRAM, against hts-specs and samtools.

import assert from "node:assert/strict";
import { readSam } from "../../sam/mod.ts";
import { ROOT, tempDir } from "../_support.ts";
import { textOf } from "../sam/_cram.ts";
import { samtools } from "./_cram.ts";
import { assertSame } from "./_peers.ts";

const SUITE = `${ROOT}../shared/conformance/hts-specs/cram/`;
const HTSLIB = "/usr/share/htslib-test/test/";
const SAMTOOLS = "/usr/share/samtools/test/";

const filesIn = (folder, pattern) =>
  Array.from(Deno.readDirSync(folder), ({ name }) => folder + name)
    .filter((path) => pattern.test(path)).sort();

async function assertAgrees(dir, path, reference, fillMd = true) {
  const options = [
    ...reference ? ["-T", reference] : [],
    "--input-fmt-option",
    `decode_md=${+fillMd}`,
  ];
  const theirs = await samtools(dir, "view", "-h", "--no-PG", ...options, path);
  try {
    assertSame(await textOf(readSam(path, { reference, fillMd })), theirs);
  } catch (error) {
    assert.fail(`${path}: ${error.message}`);
  }
}

Deno.test("readSam decodes the 69 valid CRAM files of hts-specs", async () => {
  using dir = tempDir();
  const paths = ["3.0", "3.1"].flatMap((version) =>
    filesIn(`${SUITE}${version}/passed/`, /\.cram$/)
  );
  assert.equal(paths.length, 69);
  const reference = `${SUITE}ce.fa`;
  // One pair was made in two folders, and their headers say so.
  const placeless = (text) => text.replace(/\tUR:\S+/g, "");
  for (const path of paths) {
    if (path.includes("/level-")) {
      await assertAgrees(dir, path);
      continue;
    }
    const partner = Deno.readTextFileSync(path.replace(/cram$/, "sam"));
    assert.equal(placeless(await textOf(readSam(path, { reference }))), placeless(partner), path);
    await assertAgrees(dir, path, reference);
  }
});

Deno.test("readSam refuses the invalid CRAM file of hts-specs", async () => {
  const [path, ...more] = filesIn(`${SUITE}3.0/failed/`, /\.cram$/);
  assert.deepEqual(more, []);
  await assert.rejects(textOf(readSam(path)), { code: "missing-end-marker" });
});

Deno.test("readSam agrees with samtools on the CRAM files of htslib-test and samtools-test", async () => {
  using dir = tempDir();
  for (
    const [path, reference] of [
      [`${HTSLIB}auxf#values_java.cram`, `${HTSLIB}auxf.fa`],
      [`${HTSLIB}ce#5b_java.cram`, `${HTSLIB}ce.fa`],
      [`${HTSLIB}range.cram`, `${HTSLIB}ce.fa`],
      [`${HTSLIB}xx#large_aux_java.cram`, `${HTSLIB}xx.fa`],
      [`${SAMTOOLS}dat/test_input_1_a.cram`],
      [`${SAMTOOLS}mpileup/ce#5b.cram`, `${SAMTOOLS}mpileup/ce.fa`],
      [`${SAMTOOLS}quickcheck/6.quickcheck.cram21.ok.cram`, `${SAMTOOLS}dat/mpileup.ref.fa`],
      [`${SAMTOOLS}quickcheck/7.quickcheck.cram30.ok.cram`, `${SAMTOOLS}dat/mpileup.ref.fa`],
    ]
  ) for (const fillMd of [true, false]) await assertAgrees(dir, path, reference, fillMd);
  const truncated = filesIn(`${SAMTOOLS}quickcheck/`, /truncated\.cram$/);
  assert.equal(truncated.length, 3);
  for (const path of truncated) {
    const reading = textOf(readSam(path, { reference: `${SAMTOOLS}dat/mpileup.ref.fa` }));
    await assert.rejects(reading, { code: /^(missing-end-marker|truncated)$/ }, path);
  }
});

Deno.test("readSam agrees with samtools on htslib's odd alignments, written as CRAM", async () => {
  using dir = tempDir();
  const paths = filesIn(HTSLIB, /#.*\.sam$/);
  assert.ok(paths.length > 30);
  for (const path of paths) {
    const reference = path.replace(/#.*/, ".fa");
    for (const [i, format] of ["version=3.0", "version=3.1", "no_ref"].entries()) {
      const cram = dir.at(`${i}-${path.slice(HTSLIB.length, -3)}cram`);
      await samtools(dir, "view", "-T", reference, "-O", `cram,${format}`, "-o", cram, path);
      await assertAgrees(dir, cram, reference);
    }
  }
});

Deno.test("readSam agrees with samtools on real reads in every version and profile", async () => {
  using dir = tempDir();
  const reference = `${SAMTOOLS}dat/mpileup.ref.fa`;
  Deno.copyFileSync(reference, dir.at("ref.fa"));
  // The header describes the whole chromosome, and the reference is its start.
  const input = dir.at("reads.sam");
  const reads = Deno.readTextFileSync(`${SAMTOOLS}dat/mpileup.1.sam`);
  Deno.writeTextFileSync(input, reads.replace(/^@SQ.*\n/gm, ""));
  const profiles = ["3.0", "3.1"].flatMap((version) =>
    ["fast", "normal", "small", "archive"].map((profile) => `version=${version},${profile}`)
  );
  for (
    const format of [
      ...profiles,
      "version=2.1",
      "version=3.0,use_lzma,use_bzip2,level=9",
      "version=3.1,use_arith,use_fqz,use_tok,level=9",
      "level=0",
      "seqs_per_slice=50,slices_per_container=3",
      "multi_seq_per_slice=1",
      "lossy_names",
      "store_md,store_nm",
      "embed_ref=1",
      "embed_ref=2",
      "no_ref",
    ]
  ) {
    const cram = dir.at(`${format}.cram`);
    await samtools(dir, "view", "-T", dir.at("ref.fa"), "-O", `cram,${format}`, "-o", cram, input);
    await assertAgrees(dir, cram, /_ref/.test(format) ? undefined : dir.at("ref.fa"));
  }
});

Deno.test("readSam gives the same from a large CRAM on any number of threads", async () => {
  using dir = tempDir();
  // Repeated scores, which fqzcomp stores as duplicates. The suite has none of those.
  const reads = Deno.readTextFileSync(`${SAMTOOLS}dat/mpileup.1.sam`).match(/^[^@].*\n/gm)
    .map((line) => line.split("\t")).filter((fields) => fields[10].length > 1);
  const lines = Array.from({ length: 60_000 }, (_, i) => {
    const [bases, scores] = reads[(i >> 1) % reads.length].slice(9, 11);
    return `r${i}\t4\t*\t0\t0\t*\t*\t0\t0\t${bases}\t${scores.trim()}\n`;
  }).join("");
  Deno.writeTextFileSync(dir.at("reads.sam"), lines);
  const format = "cram,version=3.1,use_fqz,seqs_per_slice=1000";
  await samtools(dir, "view", "--no-PG", "-O", format, "-o", dir.at("r.cram"), dir.at("reads.sam"));
  for (const threads of [1, 3, 3]) {
    assertSame(await textOf(readSam(dir.at("r.cram"), { threads }), { omitHeader: true }), lines);
  }
});
