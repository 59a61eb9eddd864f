// Merging, concatenating, annotating, listing and counting variants, against bcftools.

import assert from "node:assert/strict";
import { seededRandom } from "../../internal/random.ts";
import { readBed } from "../../region/mod.ts";
import * as vcf from "../../vcf/mod.ts";
import { run, tempDir } from "../_support.ts";
import { assertSame, output } from "./_peers.ts";

const HTSLIB = "/usr/share/htslib-test/test";
const REAL = [`${HTSLIB}/index.vcf`, `${HTSLIB}/tabix/vcf_file.vcf`];
const bcftools = (...args) => output(run("bcftools", args));
const read = (paths) => paths.map((path) => vcf.readVcf(path));

/** bcftools' reading of some variants, with keys and the records of one position in a fixed order. */
async function meaning(records) {
  const stdin = typeof records === "string"
    ? records
    : vcf.stringifyVcf(await Array.fromAsync(records));
  const text = await output(run("bcftools", ["view", "--no-version"], { stdin }));
  const lines = text.trimEnd().split("\n").filter((line) => !line.startsWith("##")).map((line) => {
    if (line[0] === "#") return line;
    // In merging, bcftools drops the phase of a copy that is not called.
    const cells = line.replaceAll("|.", "/.").split("\t");
    const keys = cells[8]?.split(":");
    const samples = cells.slice(9).map((sample) =>
      sample.split(":").map((value, i) => `${keys[i]}=${value}`).filter((v) => !/=[.,/]+$/.test(v))
        .sort()
    );
    return [...cells.slice(0, 7), cells[7].split(";").sort(), ...samples].join("\t");
  });
  assert.ok(lines.length > 1);
  return [...Map.groupBy(lines, (line) => line.split("\t", 2).join()).values()]
    .flatMap((site) => site.sort()).join("\n");
}

async function assertAgrees(ours, ...args) {
  assertSame(await meaning(ours), await meaning(await bcftools(...args)));
}

/** Cohorts of one reference, so that their sites often meet and their alleles often differ. */
async function cohort(
  dir,
  seed,
  { samples = [`a${seed}`, `b${seed}`, `c${seed}`], ...wanted } = {},
) {
  const { indels = true, mostAlts = 3, contigs = ["chr1", "chr2", "chrX"], partial = true } =
    wanted;
  const random = seededRandom(seed);
  const below = (n) => Math.floor(random() * n);
  const numbers = (length) => Array.from({ length }, () => below(90));
  const builder = new vcf.VcfBuilder({
    header: {
      samples,
      filters: [{ id: "low" }, { id: "bias" }],
      infoFields: [{ id: "NOTE", number: "A", type: "String" }],
    },
  });
  const bases = (start, length) => "ACGTTGCA".repeat(2).substr(start % 7, length);
  for (const contig of contigs) {
    for (let start = 10; start < 600; start += 5) {
      for (const isIndel of indels ? [false, true] : [false]) {
        if (below(2)) continue;
        let ref = bases(start, isIndel ? 2 + below(2) : 1);
        const pool = isIndel
          ? [ref[0], `${ref[0]}AAA${ref.slice(1)}`, `${ref[0]}CC${ref.slice(1)}`]
          : [..."ACGT".replace(ref, "")];
        let alts = Array.from(
          { length: 1 + below(mostAlts) },
          () => pool.splice(below(pool.length), 1)[0],
        );
        // Written as short as they can be, as callers write them.
        if (isIndel && !alts.includes(ref[0])) {
          [ref, alts] = [
            ref[0],
            alts.map((alt) => alt.slice(0, 1 - ref.length)),
          ];
        }
        const n = alts.length + 1;
        const calls = samples.map((_, i) => {
          const copies = Array.from(
            { length: contig === "chrX" && i > 0 ? 1 : 2 },
            () => below(2) * below(n),
          );
          if (below(9) === 0) copies.fill(".", partial ? below(2) : 0);
          const PL = numbers(copies.length === 1 ? n : n * (n + 1) / 2);
          return {
            GT: copies.join(below(3) ? "/" : "|"),
            AD: numbers(n),
            PL,
            ...seed % 2 && { GQ: below(99) },
          };
        });
        const called = calls.flatMap(({ GT }) => GT.match(/\d/g) ?? []);
        builder.add({
          ...{ contig, start, ref, alts, samples: calls },
          ids: below(2) ? [`rs${start}${below(2)}`] : [],
          quality: below(8) ? below(400) / 4 : undefined,
          filters: [[], ["PASS"], ["low"], ["bias"]][below(4)],
          info: {
            DP: below(200),
            MQ: below(60),
            DB: below(3) === 0,
            AF: alts.map(() => below(8) / 8),
            AD: numbers(n),
            NOTE: alts.map(() => `n${below(99)}`),
            AC: alts.map((_, i) => called.filter((allele) => +allele === i + 1).length),
            AN: called.length,
          },
        });
      }
    }
  }
  await builder.write(dir.at(`${seed}.vcf.gz`));
  return dir.at(`${seed}.vcf.gz`);
}

async function indexed(dir, name, ...args) {
  const { code, stderr } = await run("bcftools", ["view", "-Oz", "-o", dir.at(name), ...args]);
  assert.equal(code, 0, stderr);
  assert.equal((await run("tabix", [dir.at(name)])).code, 0);
  return dir.at(name);
}

Deno.test("mergeVcf agrees with bcftools on generated cohorts", async () => {
  using dir = tempDir();
  const paths = [
    await cohort(dir, 1),
    await cohort(dir, 2, { contigs: ["chr2", "chrX"] }),
    await cohort(dir, 3),
  ];
  const infoRules = { DP: "max", MQ: "avg", AD: "sum", AF: "min" };
  await assertAgrees(vcf.mergeVcf(read(paths)), "merge", ...paths);
  await assertAgrees(vcf.mergeVcf(read(paths), { missingToRef: true }), "merge", "-0", ...paths);
  const simple = await Promise.all(
    [4, 5, 6].map((seed) => cohort(dir, seed, { mostAlts: 1, indels: false })),
  );
  for (const merge of ["none", "snps", "all"]) {
    await assertAgrees(vcf.mergeVcf(read(simple), { merge }), "merge", "-m", merge, ...simple);
  }
  await assertAgrees(
    vcf.mergeVcf(read(simple), { infoRules, merge: "none" }),
    ...["merge", "-m", "none", "-i", "DP:max,MQ:avg,AD:sum,AF:min", ...simple],
  );
});

Deno.test("mergeVcf agrees with bcftools on htslib's files", async () => {
  using dir = tempDir();
  for (const path of REAL) {
    const twice = new Array(2).fill(await indexed(dir, "real.vcf.gz", path));
    await assertAgrees(
      vcf.mergeVcf(read(twice), { forceSamples: true }),
      "merge",
      "--force-samples",
      ...twice,
    );
    await Deno.remove(dir.at("real.vcf.gz.tbi"));
  }
  const at = (name) => `${HTSLIB}/bcf-sr/merge.noidx.${name}.vcf`;
  const paths = ["a", "b", "c"].map(at);
  await assertAgrees(
    vcf.mergeVcf(read(paths), { forceSamples: true }),
    "merge",
    "--no-index",
    "--force-samples",
    ...paths,
  );
});

Deno.test("concatVcf agrees with bcftools", async () => {
  using dir = tempDir();
  const samples = ["ann", "bob"];
  const parts = await Promise.all(
    ["chr1", "chr2", "chrX"].map((contig, i) => cohort(dir, i + 1, { samples, contigs: [contig] })),
  );
  await assertAgrees(vcf.concatVcf(read(parts)), "concat", ...parts);
  const both = await Promise.all(
    [7, 8].map((seed) => cohort(dir, seed, { samples, mostAlts: 1, indels: false })),
  );
  await assertAgrees(vcf.concatVcf(read(both), { allowOverlaps: true }), "concat", "-a", ...both);
  await assertAgrees(
    vcf.concatVcf(read(both), { removeDuplicates: true }),
    "concat",
    "-aD",
    ...both,
  );
  const kinds = [
    await indexed(dir, "v.gz", "-v", "indels", REAL[1]),
    await indexed(dir, "w.gz", "-V", "indels", REAL[1]),
  ];
  await assertAgrees(vcf.concatVcf(read(kinds), { allowOverlaps: true }), "concat", "-a", ...kinds);
});

Deno.test("annotateVcf copies from variants, and removes, as bcftools does", async () => {
  using dir = tempDir();
  // bcftools misses an indel whose REF is padded otherwise, so those come from htslib's file.
  const [path, source] = [await cohort(dir, 1), await cohort(dir, 2, { indels: false })];
  const real = await indexed(dir, "real.vcf.gz", REAL[1]);
  for (
    const [target, from, list] of [
      // For an allele that the source lacks, bcftools keeps an old Float as we do, but no Integer.
      [path, source, "ID,QUAL,FILTER,DP,AF,TEXT:=NOTE"],
      [path, source, "+ID,+QUAL,THEIRS:=AF,DEPTHS:=AD"],
      [real, real, "CALLED:=AN,DEPTHS:=DP4"],
    ]
  ) {
    const ours = vcf.annotateVcf(vcf.readVcf(target), {
      variants: vcf.readVcf(from),
      columns: list.split(","),
      mark: "SEEN",
    });
    await assertAgrees(ours, "annotate", "-a", from, "-c", list, "-m", "+SEEN", target);
  }
  for (const target of [path, real]) {
    for (
      const list of [
        "ID,QUAL,INFO/AC,FORMAT/GQ",
        "FILTER,INFO,FORMAT",
        target === path ? "FILTER/low" : "FILTER/q10",
      ]
    ) {
      await assertAgrees(
        vcf.annotateVcf(vcf.readVcf(target), { remove: list.split(",") }),
        "annotate",
        "-x",
        list,
        target,
      );
    }
  }
});

Deno.test("annotateVcf copies from BED as bcftools does", async () => {
  using dir = tempDir();
  const path = await cohort(dir, 1);
  const random = seededRandom(9);
  const lines = ["chr1", "chrX"].flatMap((contig) =>
    Array.from(
      { length: 50 },
      (_, i) => `${contig}\t${i * 11}\t${i * 11 + 1 + Math.floor(random() * 25)}\tg${i}\t${i}\n`,
    )
  );
  await Deno.writeTextFile(dir.at("genes.bed"), lines.join(""));
  await run("bash", ["-c", "bgzip -k genes.bed && tabix genes.bed.gz"], { cwd: dir.path });
  for (const [number, flags] of [[1, []], [".", ["-l", "GENE:unique"]]]) {
    const infoFields = [{ id: "GENE", number, type: "String" }];
    const columns = ["GENE:=name"];
    const regions = (await Array.fromAsync(readBed(dir.at("genes.bed")))).reverse();
    await assertAgrees(
      vcf.annotateVcf(vcf.readVcf(path), { regions, columns, infoFields }),
      ...["annotate", "-a", dir.at("genes.bed.gz"), "-c", "CHROM,FROM,TO,GENE", ...flags],
      ...["-H", `##INFO=<ID=GENE,Number=${number},Type=String,Description="">`, path],
    );
  }
});

Deno.test("writeVcfColumns agrees with bcftools query", async () => {
  using dir = tempDir();
  const site = [
    "CHROM",
    "POS",
    "POS0",
    "END",
    "ID",
    "REF",
    "ALT",
    "QUAL",
    "FILTER",
    "INFO/AC",
    "INFO/AN",
  ];
  const format = (names) => names.map((name) => `%${name}`).join("\t");
  // bcftools aborts on TGT at a site of hundreds of alleles, which htslib's file has.
  const cases = [[await cohort(dir, 1), "INFO/DB", "TGT"], [REAL[1], "INFO/INDEL", "GQ"]];
  for (const [path, flag, last] of cases) {
    for (
      const [columns, query] of [
        [[...site, flag, "GT", last], `${format([...site, flag])}[\t%GT\t%${last}]\n`],
        [["POS", "SAMPLE", "GT"], "[%POS\t%SAMPLE\t%GT\n]"],
      ]
    ) {
      await vcf.writeVcfColumns(dir.at("table"), vcf.readVcf(path), { columns, omitHeader: true });
      assertSame(
        await Deno.readTextFile(dir.at("table")),
        await bcftools("query", "-f", query, path),
      );
    }
  }
});

async function stats(path) {
  const rows = (await bcftools("stats", "-s", "-", path)).split("\n").map((line) =>
    line.split("\t")
  );
  return (section) => rows.filter((row) => row[0] === section).map((row) => row.slice(2));
}

Deno.test("summarizeVcf counts sites as bcftools stats does", async () => {
  using dir = tempDir();
  for (const path of [await cohort(dir, 1), ...REAL]) {
    const [ours, section] = [await vcf.summarizeVcf(vcf.readVcf(path)), await stats(path)];
    const numbers = Object.fromEntries(section("SN"));
    assert.deepEqual(
      [ours.records, ours.sites.snv, ours.multiallelic, ours.transitions, ours.transversions],
      [
        ...["records", "SNPs", "multiallelic sites"].map((name) => +numbers[`number of ${name}:`]),
        ...section("TSTV")[0].slice(0, 2).map(Number),
      ],
    );
    assert.deepEqual(
      ours.substitutions,
      Object.fromEntries(section("ST").map(([pair, n]) => [pair, +n])),
    );
    const indels = (test) =>
      section("IDD").reduce((sum, [size, n]) => sum + (test(+size) ? +n : 0), 0);
    assert.equal(
      ours.alleles.insertion + ours.alleles.deletion + ours.alleles.complex,
      indels(Boolean),
    );
  }
});

Deno.test("summarizeVcf counts genotypes and frequencies as bcftools does", async () => {
  using dir = tempDir();
  const samples = Array.from({ length: 7 }, (_, i) => `s${i}`);
  const wanted = { samples, indels: false, mostAlts: 1, partial: false };
  // bcftools leaves haploid calls out of a sample's transitions.
  for (const contig of ["chr1", "chrX"]) {
    const path = await cohort(dir, 1, { ...wanted, contigs: [contig] });
    const [ours, section] = [await vcf.summarizeVcf(vcf.readVcf(path)), await stats(path)];
    const places = { homRef: 1, homAlt: 2, het: 3, haploidRef: 9, haploidAlt: 10, missing: 11 };
    if (contig === "chr1") Object.assign(places, { transitions: 4, transversions: 5 });
    for (const [key, place] of Object.entries(places)) {
      assert.deepEqual(
        ours.samples.map((sample) => sample[key]),
        section("PSC").map((row) => +row[place]),
        key,
      );
    }
    const owners = (await bcftools("query", "-i", 'AC=1 & GT="alt"', "-f", "[%SAMPLE\n]", path))
      .split("\n");
    assert.deepEqual(
      ours.samples.map((s) => s.singletons),
      samples.map((name) => owners.filter((o) => o === name).length),
    );
    const filled = await bcftools("+fill-tags", path, "--", "-t", "AF");
    const frequencies = vcf.parseVcf(filled).map((record) => record.info.AF[0]);
    const bins = ours.alleleFrequencies.map((_, i) =>
      frequencies.filter((f) => f !== null && Math.min(99, Math.floor(100 * f + 1e-6)) === i).length
    );
    assert.deepEqual(ours.alleleFrequencies, bins);
  }
});
