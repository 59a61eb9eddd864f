import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { validateSam } from "../../sam/validate.ts";
import { ROOT, run } from "../_support.ts";
import { output } from "./_peers.ts";

const SUITE = `${ROOT}../shared/conformance/hts-specs/sam`;
const filesOf = (folder) =>
  [...Deno.readDirSync(`${SUITE}/${folder}`)].map(({ name }) => `${SUITE}/${folder}/${name}`);
const errorsOf = async (source) =>
  (await validateSam(source)).findings.filter(({ severity }) => severity === "error");

Deno.test("validateSam accepts the suite's valid files, also as samtools' BAM", async () => {
  assert.equal(filesOf("passed").length, 82);
  for (const path of filesOf("passed")) {
    assert.deepEqual(await errorsOf(path), [], path);
    const args = ["view", "--no-PG", "-b", path];
    const { stdout } = await new Deno.Command("samtools", { args }).output();
    const { format, valid, counts } = await validateSam(stdout);
    assert.deepEqual([format, valid], ["bam", true], `${path}: ${Object.keys(counts)}`);
  }
});

Deno.test("validateSam refuses the suite's invalid files, and reads them to the end", async () => {
  assert.ok(filesOf("failed").length >= 81);
  for (const path of filesOf("failed")) {
    const { valid, complete } = await validateSam(path);
    assert.deepEqual([valid, complete], [false, true], path);
  }
});

/** Files that samtools tests with though they break the specification, and the codes that say how. */
const BROKEN = [
  [
    /large_pos\/(longref(\d|3\.expected|_idx\.expected|_name)?|merge\.expected)\.sam|_large\.sam|_64bit\.sam|7_mark_supp_dup/,
    ["invalid-header-value", "invalid-position"],
  ],
  [/dat\/view\.003/, ["invalid-cigar"]],
  [/dat\/view\.fetch-pairs/, ["unknown-read-group"]],
  [/2_bad_order\.sam/, ["unsorted"]],
  [/merge\.bed\.[12]\.sam/, ["unknown-contig"]],
  [/merge\/test_header\.sam/, ["invalid-header-line"]],
  [/mpileup\/1read\.sam/, ["invalid-header-field"]],
  [/badheader\.bam/, ["corrupt"]],
];

Deno.test("validateSam finds no false error in Debian's alignments", async () => {
  const listed = await output(run("dpkg", ["-L", "samtools-test", "seqkit-examples"]));
  const paths = listed.split("\n").filter((path) => /\.(sam|bam)(\.gz)?$/.test(path));
  assert.ok(paths.length > 200);
  for (const path of paths) {
    // Debian has gzipped some BAM files once more.
    const source = path.endsWith(".bam.gz") ? gunzipSync(Deno.readFileSync(path)) : path;
    const codes = new Set((await errorsOf(source)).map(({ code }) => code));
    assert.deepEqual([...codes].sort(), BROKEN.find(([name]) => name.test(path))?.[1] ?? [], path);
  }
});
