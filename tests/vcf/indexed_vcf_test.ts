import assert from "node:assert/strict";
import { ParseError } from "../../io/mod.ts";
import { buildTabixIndex } from "../../region/mod.ts";
import { buildVcfIndex, IndexedVcf, indexVcf } from "../../vcf/mod.ts";
import { chunked, encode, tempDir } from "../_support.ts";
import { serveFiles } from "../io/_server.ts";
import { mutated } from "../sam/_cram.ts";
import { bgzfOf, dice, reblocked } from "../sam/_sorted.ts";
import { bytesOf, cohort, headerOf, linesOf, overlapping, someRegion } from "./_bcf.ts";

const { header, sites, text } = cohort();
const ALL = text.slice(header.length);

for (const [format, usual] of [["vcf", "tbi"], ["bcf", "csi"]]) {
  const fileOf = (text) => bytesOf(text, { format, compression: "bgzf" });
  const test = (title, body) => Deno.test(`${title} (${format})`, body);

  test("IndexedVcf finds what a search of every record finds", async () => {
    const file = await reblocked(await fileOf(text), [700, 9000, 31], true);
    const roll = dice(2);
    for (const options of [{}, { csi: true }, { minShift: 9 }]) {
      const index = await buildVcfIndex(chunked(file, [5000]), options);
      await using vcf = await IndexedVcf.open(new Blob([file]), { index });
      assert.equal(vcf.header.text, header);
      assert.equal(await linesOf(vcf.query(".")), ALL);
      await Promise.all(Array.from({ length: 30 }, async () => {
        const regions = Array.from({ length: 1 + roll(4) }, () => someRegion(roll, sites));
        assert.equal(await linesOf(vcf.query(regions)), overlapping(sites, regions));
        assert.equal(
          await linesOf(vcf.query(regions, { separately: true })),
          regions.map((region) => overlapping(sites, [region])).join(""),
        );
      }));
    }
  });

  test("IndexedVcf knows contigs by the header and the index", async () => {
    const vcf = await IndexedVcf.open(await fileOf(text));
    assert.deepEqual([...await vcf.counts()], [["chr1", 1e3], ["HLA-A*01:01", 1e3], ["chr2", 1e3]]);
    const region = { contig: "HLA-A*01:01", start: 999, end: 90_000 };
    assert.equal(
      await linesOf(vcf.query("HLA-A*01:01:1,000-90,000")),
      overlapping(sites, [region]),
    );
    assert.equal(await linesOf(vcf.query(["empty", "chr1:900000000"])), "");
    assert.throws(() => vcf.query("2:1-9"), /Did you mean "chr2"/);
    assert.throws(() => vcf.query("*"), RangeError);
    assert.equal(await linesOf(vcf.query("2:1-9", { allowUnknownContigs: true })), "");
    const late = vcf.query("chr1");
    await vcf.close();
    assert.throws(() => vcf.query("chr1"), /closed/);
    await assert.rejects(linesOf(late), /closed/);
  });

  test("IndexedVcf finds a record as far as its end, and in the file's order", async () => {
    const svlen = '##INFO=<ID=SVLEN,Number=A,Type=Integer,Description="">\n#CHROM';
    const lines = [
      "chr2 0 telomere N . . . .",
      "chr2 100 sized N <DEL> . . SVLEN=50000",
      "chr2 100 stated N <DUP> . . END=200;SVLEN=50000",
      "chr1 600000000 far A T . . .",
    ].map((line) => `${line.replaceAll(" ", "\t")}\n`).join("");
    const file = await fileOf(headerOf([]).replace("#CHROM", svlen) + lines);
    assert.equal((await buildVcfIndex(file)).format, "csi");
    await using vcf = await IndexedVcf.open(file);
    assert.equal(await linesOf(vcf.query(["chr1", "chr2"])), lines);
    for (
      const [region, ids] of [
        ["chr2:1-1", "telomere"],
        ["chr2:200-200", "sized stated"],
        ["chr2:201-201", "sized"],
        ["chr2:50100", "sized"],
        ["chr2:50101", ""],
        ["chr1:600000000-600000000", "far"],
      ]
    ) {
      const found = (await linesOf(vcf.query(region))).match(/\b[a-z]{3,}\b/g) ?? [];
      assert.equal(found.join(" "), ids, region);
    }
  });

  test("indexVcf writes the index that IndexedVcf finds, and a stale one is refused", async () => {
    using dir = tempDir();
    const path = dir.at("x");
    Deno.writeFileSync(path, await fileOf(text));
    await assert.rejects(IndexedVcf.open(path, { buildIndex: false }), { code: "missing-index" });
    assert.equal((await indexVcf(path)).format, usual);
    assert.deepEqual(dir.names(), ["x", `x.${usual}`]);
    await (await IndexedVcf.open(path, { buildIndex: false })).close();
    assert.equal((await indexVcf(path, { index: dir.at("other.csi") })).format, "csi");
    for (const other of [text + sites.at(-1).line, header + ALL.slice(ALL.indexOf("HLA"))]) {
      Deno.writeFileSync(path, await fileOf(other));
      await assert.rejects(IndexedVcf.open(path, { verify: false }), { code: "stale-index" });
    }
  });

  test("IndexedVcf fetches little of a URL", async () => {
    const large = cohort({ count: 9000, samples: 25 });
    const file = await fileOf(large.text);
    const index = await bgzfOf((await buildVcfIndex(file)).bytes);
    await using server = serveFiles({ x: file, [`x.${usual}`]: index });
    await using vcf = await IndexedVcf.open(server.url("x"));
    const region = { contig: "chr2", start: 10_000, end: 30_000 };
    assert.equal(await linesOf(vcf.query(region)), overlapping(large.sites, [region]));
    assert.ok(server.sent < file.length / 3, `${server.sent} of ${file.length}`);
  });

  test("variants that cannot be indexed are refused, with the cause", async () => {
    const unsorted = await fileOf(header + sites[1].line + sites[0].line);
    await assert.rejects(buildVcfIndex(unsorted), { code: "unsorted" });
    const plain = await bytesOf(text, { format, compression: "none" });
    const cut = (await fileOf(text)).slice(0, -500);
    for (const use of [buildVcfIndex, IndexedVcf.open]) {
      await assert.rejects(use(plain), { code: "not-bgzf" });
      await assert.rejects(use(cut), /truncated/);
      await assert.rejects(use("examples/aligned.bam"), /got BAM, expected VCF or BCF/);
      await assert.rejects(use(await fileOf(text), { signal: AbortSignal.abort() }), /aborted/);
    }
    const other = { format: format === "vcf" ? "bcf" : "vcf", compression: "bgzf" };
    const index = await buildVcfIndex(await bytesOf(text, other));
    await assert.rejects(IndexedVcf.open(await fileOf(text), { index }), /expected one of/);
  });

  test("IndexedVcf ends seeded mutations in records or a ParseError", async () => {
    const small = cohort({ count: 45, length: 100_000 });
    const data = await bytesOf(small.text, { format, compression: "none" });
    const file = await bgzfOf(data, { level: 0 });
    const { bytes } = await buildVcfIndex(file);
    const roll = dice(5);
    let refused = 0;
    for (let i = 0; i < 400; i++) {
      const isOfIndex = i % 2 === 0;
      const verify = i % 4 < 2;
      try {
        await using vcf = await IndexedVcf.open(
          isOfIndex ? file : await bgzfOf(mutated(data, roll), { level: 0 }),
          { index: isOfIndex ? mutated(bytes, roll) : bytes, verify },
        );
        const region = someRegion(roll, small.sites);
        const found = await linesOf(vcf.query(region, { allowUnknownContigs: true }));
        if (isOfIndex && verify) assert.equal(found, overlapping(small.sites, [region]));
        await linesOf(vcf.query("."));
        await vcf.counts();
      } catch (error) {
        assert.ok(error instanceof ParseError, error);
        refused++;
      }
    }
    assert.ok(refused > 80 && refused < 390, `${refused}`);
  });
}

Deno.test("IndexedVcf reads VCF whose header names no contig, and names a bad record", async () => {
  const columns = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\r\n";
  const file = await bgzfOf(encode(`${columns}1\t5\t.\tA\tT\t.\t.\t.\r\n2\t7\t.\tA\r\n`));
  await using vcf = await IndexedVcf.open(file, { name: "x.gz" });
  assert.equal(await linesOf(vcf.query("1")), "1\t5\t.\tA\tT\t.\t.\t.\n");
  await assert.rejects(linesOf(vcf.query("2")), { recordId: "2:7", line: undefined });
});

Deno.test("IndexedVcf refuses an index of other columns, and BCF refuses TBI", async () => {
  const file = await bgzfOf(encode(text));
  const index = await buildTabixIndex(file, { columns: { contig: 1, start: 2 } });
  await assert.rejects(IndexedVcf.open(file, { index }), /not made for VCF/);
  const bcf = await bytesOf(text, { format: "bcf" });
  await assert.rejects(buildVcfIndex(bcf, { csi: false }), /Cannot give BCF a TBI/);
});
