import assert from "node:assert/strict";
import { cohort } from "../../bench/_cohort.ts";
import {
  filterVcf,
  parseVcf,
  readVcf,
  selectSamples,
  stringifyVcf,
  VcfHeader,
  VcfRecord,
  writeVcf,
} from "../../vcf/mod.ts";
import { ROOT, run, tempDir } from "../_support.ts";
import { assertSame, output, python } from "./_peers.ts";

const HTSLIB = "/usr/share/htslib-test/test";
const SUITE = `${ROOT}../shared/conformance/hts-specs/vcf`;

async function filesIn(folder, pattern) {
  const { stdout } = await run("find", [folder, "-path", pattern]);
  return stdout.trimEnd().split("\n").filter(Boolean).sort();
}

const bcftools = (args, stdin) => output(run("bcftools", args, { stdin }));
const view = (text) => bcftools(["view", "--no-version"], text);
const textOf = async (reader, options) =>
  stringifyVcf(await Array.fromAsync(reader), { header: await reader.header(), ...options });

Deno.test("Every valid file of hts-specs is written back as it came, and made again from its values", async () => {
  const paths = await filesIn(SUITE, "*/passed/*.vcf");
  assert.equal(paths.length, 76);
  for (const path of paths) {
    const reader = readVcf(path);
    const [header, records] = [await reader.header(), await Array.fromAsync(reader)];
    const text = stringifyVcf(records, { header });
    assert.equal(text, Deno.readTextFileSync(path).replace(/\r/g, "").replace(/\n*$/, "\n"), path);

    const fresh = new VcfHeader(header.toObject());
    assert.deepEqual(fresh.toObject(), header.toObject(), path);
    const objects = records.map((record) => record.toObject());
    const remade = stringifyVcf(objects, { header: fresh });
    assert.deepEqual(parseVcf(remade).map((record) => record.toObject()), objects, path);
    for (const record of records) {
      assert.deepEqual(
        record.genotypes,
        record.format.includes("GT") ? header.samples.map((name) => record.genotype(name)) : [],
      );
    }
  }
});

/** Prints what pysam makes of each record of each file. */
const PYSAM = `
import json, sys, pysam
pysam.set_verbosity(0)
for path in sys.argv[1:]:
    print(json.dumps([[r.chrom, r.start, r.stop, r.alleles, list(r.filter),
        [[s["GT"], s.phased] for s in r.samples.values() if "GT" in s]] for r in pysam.VariantFile(path)]))
`;

Deno.test("bcftools reads the same from what we write of htslib's files, even from their values", async () => {
  // Left out: positions that bcftools cuts to 32 bits, and a genotype that it refuses.
  const paths = (await filesIn(HTSLIB, "*.vcf")).filter((path) =>
    !/longrefs|noroundtrip-out/.test(path)
  );
  assert.equal(paths.length, 14);
  for (const path of paths) {
    const expected = await bcftools(["view", "--no-version", path]);
    assertSame(await view(await textOf(readVcf(path))), expected);
    // Its FORMAT has a key twice, which plain objects cannot hold.
    if (path.endsWith("noroundtrip.vcf")) continue;
    const reader = readVcf(path);
    const objects = (await Array.fromAsync(reader)).map((record) => record.toObject());
    assertSame(await view(stringifyVcf(objects, { header: await reader.header() })), expected);
  }
});

Deno.test("Positions, alleles, filters and genotypes are those that pysam reads", async () => {
  const paths = [
    `${HTSLIB}/index.vcf`,
    `${HTSLIB}/tabix/vcf_file.vcf`,
    `${ROOT}examples/variants.vcf.gz`,
    ...await filesIn(SUITE, "*/4.3/passed/*p*_000.vcf"),
  ];
  const lines = (await python(PYSAM, ...paths)).trimEnd().split("\n");
  for (const [i, path] of paths.entries()) {
    const ours = await Array.fromAsync(readVcf(path), (record) => [
      record.contig,
      record.start,
      record.end,
      record.alleles,
      record.filters,
      record.genotypes.map(({ alleles, isPhased }) => [alleles, isPhased]),
    ]);
    JSON.parse(lines[i]).forEach((theirs, k) => assert.deepEqual(ours[k], theirs));
    assert.equal(ours.length, JSON.parse(lines[i]).length);
  }
});

Deno.test("Positions past 2^32 are exact", async () => {
  const path = `${HTSLIB}/longrefs/index.vcf`;
  const ours = await Array.fromAsync(readVcf(path), ({ start }) => `${start + 1}\n`);
  assertSame(ours.join(""), await output(run("awk", ["!/^#/ { print $2 }", path])));
});

Deno.test("Filters and subsets of a cohort are those of bcftools", async () => {
  using dir = tempDir();
  const path = dir.at("cohort.vcf.gz");
  await cohort(path, 1200, 40, 7);
  const filter = (options) => (reader) => filterVcf(reader, options);
  const select = (...args) => (reader) => selectSamples(reader, ...args);
  for (
    const [args, operation] of [
      ["-f PASS", filter({ filters: ["PASS"] })],
      ["-i QUAL>=500", filter({ minQuality: 500 })],
      ["-v snps", filter({ kinds: ["snv"] })],
      ["-v indels", filter({ kinds: ["insertion", "deletion"] })],
      ["-m3", filter({ minAlleles: 3 })],
      ["-M2", filter({ maxAlleles: 2 })],
      ["-i DB=0&&INFO/DP>=1200", filter({ info: { DB: false, DP: { min: 1200 } } })],
      ["-i INFO/AC=2", filter({ info: { AC: 2 } })],
      ["-i INFO/AF<=0.051", filter({ info: { AF: { max: 0.051 } } })],
      ["-s S0040,S0001,S0017", select(["S0040", "S0001", "S0017"])],
      ["-s ^S0002,S0039", select(["S0002", "S0039"], { invert: true })],
      ["-I -s S0005", select(["S0005"], { recount: false })],
      ["-G", select([])],
    ]
  ) {
    await writeVcf(dir.at("ours.vcf.gz"), operation(readVcf(path)));
    const expected = await bcftools(["view", "-H", ...args.split(" "), path]);
    assertSame(await bcftools(["view", "-H", dir.at("ours.vcf.gz")]), expected);
  }
  let ours = "";
  for await (const batch of readVcf(path).batches({ reuse: true })) {
    for (let i = 0; i < batch.length; i++) ours += `${batch.genotypeArrays(i).alleles},\n`;
  }
  const theirs = await bcftools(["query", "-f", "[%GT,]\\n", path]);
  assertSame(ours, theirs.replaceAll("/", ",").replaceAll(".", "-1"));
});

Deno.test("A subset gains AC and AN as it does from bcftools, whatever the ploidy", async () => {
  const header = new VcfHeader({
    dictionary: [{ name: "1", length: 9 }],
    formatFields: [{ id: "GT", number: 1, type: "String" }, {
      id: "DP",
      number: 1,
      type: "Integer",
    }],
    samples: ["a", "b", "c"],
  });
  const records = [[["C", "G"], "2", "./1/1"], [[], "0/0", "."], [["C"], "./.", "./."]].map((
    [alts, a, b],
    start,
  ) =>
    new VcfRecord({
      contig: "1",
      start,
      ref: "A",
      alts,
      samples: [{ GT: a }, { GT: b }, { GT: "0/0" }],
    }, header)
  );
  assertSame(
    await textOf(selectSamples(records, ["b", "a"]), { omitHeader: true }),
    await bcftools(["view", "-H", "-s", "b,a"], stringifyVcf(records)),
  );
});

Deno.test("The example's REF alleles are those of its genome", async () => {
  using dir = tempDir();
  Deno.copyFileSync(`${ROOT}examples/genome.fa`, dir.at("genome.fa"));
  await bcftools(["norm", "-c", "e", "-f", dir.at("genome.fa"), `${ROOT}examples/variants.vcf.gz`]);
});
