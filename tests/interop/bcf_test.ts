// bcftools reads our BCF and we read its, and each uses the other's indexes.

import assert from "node:assert/strict";
import { IndexedVcf, indexVcf } from "../../vcf/mod.ts";
import { readVcf, writeVcf } from "../../vcf/mod.ts";
import { decode, encode, ROOT, run, tempDir } from "../_support.ts";
import { dice } from "../sam/_sorted.ts";
import { bcfOf, cohort, linesOf, overlapping, someRegion, textOf } from "../vcf/_bcf.ts";
import { assertSame, output, python } from "./_peers.ts";

const HTSLIB = "/usr/share/htslib-test/test";
const SUITE = `${ROOT}../shared/conformance/hts-specs/vcf`;

async function bcftools(args, stdin) {
  const result = await run("bcftools", args, { stdin });
  assert.equal(result.code, 0, `${args.slice(0, 4)}: ${result.stderr}`);
  return result;
}

const view = async (bytes) => (await bcftools(["view", "-H"], bytes)).stdout;
const find = async (...words) => (await output(run("find", words))).trim().split("\n").sort();

/** Most test files leave names undeclared, which BCF cannot. This declares them, as strings. */
async function declared(path) {
  const text = await textOf(readVcf(path));
  const header = await readVcf(encode(text)).header();
  const added = new Set();
  const field = (kind, id) => added.add(`##${kind}=<ID=${id},Number=.,Type=String,Description="">`);
  for (const line of text.slice(header.text.length).split("\n").filter(Boolean)) {
    const [contig, , , , , , filters, info, format = "."] = line.split("\t");
    const names = (column, delimiter) => column === "." ? [] : column.split(delimiter);
    if (!header.dictionary.has(contig)) added.add(`##contig=<ID=${contig}>`);
    for (const id of names(filters, ";")) {
      if (header.filters.some((filter) => filter.id === id) || id === "PASS") continue;
      added.add(`##FILTER=<ID=${id},Description="">`);
    }
    for (const [id] of names(info, ";").map((entry) => entry.split("="))) {
      if (!header.infoField(id)) field("INFO", id);
    }
    for (const id of names(format, ":")) if (!header.formatField(id)) field("FORMAT", id);
  }
  return text.replace(/^#CHROM/m, (columns) => [...added, columns].join("\n"));
}

/** Checks both directions, and that the two files hold the very same values. */
async function exchange(text) {
  const expected = await view(text);
  const ours = await bcfOf(text);
  const theirs = (await bcftools(["view", "-Ob", "--no-version"], text)).bytes;
  assertSame(await view(ours), expected);
  const read = await textOf(readVcf(theirs));
  assertSame(await view(read), expected);
  assertSame(await linesOf(readVcf(ours)), await linesOf(readVcf(encode(read))));
  return ours;
}

/** BCF cannot hold these: bcftools refuses them too, or garbles them. */
const REFUSED = {
  "longrefs/index.vcf": /POS has "10009999919"/,
  "noroundtrip.vcf": /"GT" comes twice/,
  "noroundtrip-out.vcf": /expected a genotype/,
};

Deno.test("BCF goes both ways with bcftools, on htslib's files and the valid suite", async (t) => {
  const paths = [
    ...await find(HTSLIB, "-name", "*.vcf", "!", "-name", "index.expected*"),
    ...await find(`${SUITE}/`, "-path", "*/passed/*.vcf"),
  ];
  assert.ok(paths.length > 90);
  for (const path of paths) {
    await t.step(path.split("/").slice(-3).join("/"), async () => {
      const text = await declared(path);
      const refusal = REFUSED[path.slice(HTSLIB.length + 1)];
      if (refusal) return await assert.rejects(bcfOf(text), refusal);
      await exchange(text);
    });
  }
});

Deno.test("readVcf reads htslib's own BCF, and bcftools' plain and trimmed BCF", async () => {
  const stored = Deno.readFileSync(`${HTSLIB}/tabix/vcf_file.bcf`);
  assertSame(await linesOf(readVcf(stored)), await view(stored));
  // Removing lines from a header leaves gaps in its IDX.
  const { text } = cohort({ count: 300 });
  const { bytes } = await bcftools(["annotate", "-x", "INFO/AF,FORMAT/AD", "-Ou"], text);
  assert.equal(decode(bytes.subarray(0, 3)), "BCF");
  assertSame(await linesOf(readVcf(bytes)), await view(bytes));
});

Deno.test("BCF goes both ways with bcftools, on seeded cohorts", async () => {
  for (const [samples, count] of [[0, 3000], [1, 3000], [300, 150]]) {
    const { header, text } = cohort({ samples, count, seed: 2 + samples });
    const ours = await exchange(text);
    const { stdout } = await bcftools(["view", "-h", "--no-version"], ours);
    assert.equal(stdout, header);
  }
});

Deno.test("pysam finds the ends, genotypes and phases that our BCF was given", async () => {
  using dir = tempDir();
  const { sites, text } = cohort({ count: 600, samples: 1 });
  await writeVcf(dir.at("x.bcf"), readVcf(encode(text)));
  const found = await python(
    `import pysam, sys
for record in pysam.VariantFile(sys.argv[1]):
  call = record.samples[0]
  alleles = ("." if allele is None else str(allele) for allele in call["GT"])
  print(record.start, record.stop, "/|"[call.phased].join(alleles))`,
    dir.at("x.bcf"),
  );
  const genotype = (line) => line.trimEnd().split("\t")[9].split(":")[0];
  const isKnown = (_, i) => !/2|\*/.test(genotype(sites[i].line));
  assert.deepEqual(
    found.trimEnd().split("\n").filter(isKnown),
    sites.filter(isKnown).map(({ start, end, line }) => `${start} ${end} ${genotype(line)}`),
  );
});

const KINDS = [
  { name: "x.bcf", type: "b", flags: [], options: {} },
  { name: "x.bcf", type: "b", flags: ["-m", "10"], options: { minShift: 10 } },
  { name: "x.vcf.gz", type: "z", flags: ["-t"], options: {} },
  { name: "x.vcf.gz", type: "z", flags: ["-c"], options: { csi: true } },
];

/** Each tool writes the file in turn, the other indexes it, and both answer from that index. */
async function compareQueries(text, sites, rounds) {
  const roll = dice(9);
  // Floats are spelt in several ways, so a record is told by its first five columns.
  const keys = (lines) => lines.replace(/^((?:[^\t]*\t){5}).*$/gm, "$1");
  for (const { name, type, flags, options } of KINDS) {
    for (const weIndex of [true, false]) {
      using dir = tempDir();
      const path = dir.at(name);
      if (weIndex) await bcftools(["view", `-O${type}`, "-o", path], text);
      else await writeVcf(path, readVcf(encode(text)));
      await (weIndex ? indexVcf(path, options) : bcftools(["index", ...flags, path]));
      await using vcf = await IndexedVcf.open(path, { buildIndex: false, verify: true });
      const { stdout } = await bcftools(["index", "--stats", path]);
      const counts = [...await vcf.counts()].map(([contig, count]) => `${contig}\t${count}\n`);
      assert.equal(counts.join(""), stdout.replace(/\t.*\t/g, "\t"));
      const beyond = `${sites[0].contig}:500000000-500000100`;
      assert.equal((await bcftools(["view", "-H", "-r", beyond, path])).stdout, "");
      for (let i = 0; i < rounds; i++) {
        const regions = Array.from({ length: 1 + 5 * i }, () => someRegion(roll, sites));
        const bed = regions.map(({ contig, start, end }) => `${contig}\t${start}\t${end}\n`);
        Deno.writeTextFileSync(dir.at("r.bed"), bed.join(""));
        const theirs = (await bcftools(["view", "-H", "-R", dir.at("r.bed"), path])).stdout;
        const ours = keys(await linesOf(vcf.query(regions)));
        assertSame(ours, keys(overlapping(sites, regions)));
        // bcftools takes the contigs in the order of the regions.
        assert.deepEqual(ours.split("\n").sort(), keys(theirs).split("\n").sort());
      }
    }
  }
}

Deno.test("queries agree with bcftools on a seeded cohort, whoever made the index", async () => {
  const { text, sites } = cohort({ count: 9000, samples: 4 });
  await compareQueries(text, sites, 6);
});

Deno.test("queries agree with bcftools on htslib's files", async () => {
  for (const name of ["index.vcf", "tabix/vcf_file.vcf"]) {
    const text = await declared(`${HTSLIB}/${name}`);
    const sites = (await Array.fromAsync(readVcf(encode(text))))
      .map(({ contig, start, end, bytes }) => ({ contig, start, end, line: `${decode(bytes)}\n` }));
    await compareQueries(text, sites, 3);
  }
});
