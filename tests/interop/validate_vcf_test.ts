import assert from "node:assert/strict";
import { validateVcf } from "../../vcf/validate.ts";
import { ROOT, run } from "../_support.ts";

const SUITE = `${ROOT}../shared/conformance/hts-specs/vcf`;
const HTSLIB = "/usr/share/htslib-test/test";

function filesOf(verdict, versions) {
  return versions.flatMap((version) =>
    [...Deno.readDirSync(`${SUITE}/${version}/${verdict}`)]
      .map(({ name }) => `${version}/${verdict}/${name}`)
  ).sort();
}

async function errorsOf(source) {
  const { findings } = await validateVcf(source, { maxFindings: 1000 });
  return [...new Set(findings.filter((f) => f.severity === "error").map((f) => f.code))];
}

Deno.test("validateVcf() passes the valid files of hts-specs", async () => {
  const files = filesOf("passed", ["4.1", "4.2", "4.3"]);
  assert.equal(files.length, 75);
  for (const file of files) assert.deepEqual(await errorsOf(`${SUITE}/${file}`), [], file);
});

Deno.test("validateVcf() faults zero_length_LAA only for its order and its last line", async () => {
  const errors = await errorsOf(`${SUITE}/4.5/passed/zero_length_LAA.vcf`);
  assert.deepEqual(errors, ["unsorted", "missing-newline"]);
});

/** The invalid files that pass, and why. */
const PASSING = {
  "A contig's name may have a colon or an inner asterisk, as those of HLA do": [
    "4.1/body_chrom_001",
    "4.2/body_chrom_001",
    "4.3/body_chrom_001",
    "4.3/body_chrom_004",
  ],
  "An ##ALT with an ID of its own is a warning, since bcftools and GATK write them": [
    "4.1/meta_alt_000",
    "4.2/meta_alt_000",
  ],
  "No version forbids a colon in the name of a genome": [
    "4.2/meta_pedigree_001",
    "4.3/meta_pedigree_001",
  ],
  "No version requires Genomes in ##SAMPLE, or forbids quotes around Mixture": [
    "4.1/meta_sample_001",
    "4.2/meta_sample_000",
    "4.2/meta_sample_001",
  ],
};

/** From a file's name and the cause that it gives, the code that it must get. The first fit counts. */
const CAUSES: [RegExp, string][] = [
  [/empty(_sample)?\.vcf|fileformat_/, "invalid-fileformat"],
  [/header_00/, "invalid-header-line"],
  [/no_newline/, "missing-newline"],
  [/Incorrect order/, "meta-field-order"],
  [/surrounded by double quotes/, "unquoted-meta-value"],
  [/ID (is )?missing/, "missing-meta-field"],
  [/ALT prefix/, "unknown-allele-type"],
  [/meta_(info|format).* (Type|Number) is not/, "reserved-key"],
  [/failed_meta_\d|meta_.*contains a comma|(assembly|pedigreedb)_000/, "invalid-meta-line"],
  [/contig ID contains/, "invalid-contig-name"],
  [/meta_/, "invalid-meta-value"],
  [/body_alt.*Breakend/, "invalid-breakend"],
  [/body_alt/, "invalid-alt"],
  [/body_ref/, "invalid-ref"],
  [/body_pos/, "invalid-position"],
  [/body_qual/, "invalid-quality"],
  [/contiguous/, "ungrouped"],
  [/unsorted/, "unsorted"],
  [/body_duplicated/, "duplicate-variant"],
  [/duplicate values/, "duplicate-name"],
  [/duplicate keys/, "duplicate-key"],
  [/body_id/, "invalid-id"],
  [/body_filter/, "invalid-filter"],
  [/missing alleles|genotype contains|not a valid genotype/, "invalid-genotype"],
  [/empty sub-field|not GT/, "invalid-format"],
  [/body_format|INFO contains a whitespace/, "invalid-key"],
  [/names are not unique/, "duplicate-sample"],
  [/more fields/, "extra-sample-field"],
  [/allele is out of range/, "unknown-allele"],
  [/not a flag|info_029/, "flag-value"],
  [/Number definition|cardinality|AA contains a comma/, "value-count"],
  [/info_integer/, "integer-range"],
  [/negative/, "value-range"],
  [/Type definition|floating point|a number|CIGAR/, "value-type"],
];

Deno.test("validateVcf() fails the invalid files of hts-specs, each for its own cause", async () => {
  const files = filesOf("failed", ["4.1", "4.2", "4.3"]);
  const [passing, astray] = [[], []];
  for (const file of files) {
    const text = await Deno.readTextFile(`${SUITE}/${file}`);
    const [line = "", cause = ""] = /^##CauseOfFailure=(.*)\n/m.exec(text) ?? [];
    const errors = await errorsOf(new Blob([text.replace(line, "")]));
    let code = CAUSES.find(([pattern]) => pattern.test(`${file} ${cause}`))?.[1];
    // A Number or Type that the line may not have at all is found before its key is looked up.
    const isBarred = /^##FORMAT.*Type=Flag|VCFv4\.1[^]*Number=R/m.test(text);
    if (code === "reserved-key" && isBarred) code = "invalid-meta-value";
    if (errors.length === 0) passing.push(file.replace(/failed\/failed_|\.vcf/g, ""));
    else if (!errors.includes(code)) astray.push(`${file}: ${errors}, expected ${code}`);
  }
  assert.deepEqual(astray, []);
  assert.deepEqual(passing, Object.values(PASSING).flat().sort());
  assert.equal(files.length, 456);
  assert.ok(passing.length <= 0.05 * files.length);
});

Deno.test("validateVcf() finds in htslib's files only the faults that they have", async () => {
  const expected = {
    ...Object.fromEntries([
      ...["a", "b", "c", "hdr_order", "rec_order"].map((name) => `bcf-sr/merge.noidx.${name}`),
      ...["formatcols", "formatmissing", "formatmissing-out", "index", "vcf_meta_meta"],
      ...["longrefs/index", "tabix/large_chr"],
    ].map((name) => [name, []])),
    // FORMAT is GT:GT.
    "noroundtrip": ["duplicate-key"],
    // A record has 305 ALT alleles, and one AC.
    "tabix/vcf_file": ["value-count"],
    // A field comes before Description, and another line has spaces around "=".
    "test-vcf-hdr-in": ["meta-field-order", "invalid-meta-line"],
  };
  for (const [name, errors] of Object.entries(expected)) {
    assert.deepEqual(await errorsOf(`${HTSLIB}/${name}.vcf`), errors, name);
  }
});

Deno.test("validateVcf() finds the same in bcftools' BCF as in the VCF", async () => {
  const path = await Deno.makeTempFile({ suffix: ".bcf" });
  for (const name of ["index", "formatcols", "formatmissing", "tabix/vcf_file"]) {
    const text = await validateVcf(`${HTSLIB}/${name}.vcf`);
    for (const kind of ["-Ob", "-Ou"]) {
      const { code } = await run("bcftools", ["view", kind, "-o", path, `${HTSLIB}/${name}.vcf`]);
      assert.equal(code, 0);
      const { format, records, counts } = await validateVcf(path);
      assert.deepEqual([format, records, counts], ["bcf", text.records, text.counts], name);
    }
  }
  await Deno.remove(path);
});
