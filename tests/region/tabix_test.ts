import assert from "node:assert/strict";
import { CompressStream } from "../../compress/mod.ts";
import { ParseError } from "../../io/mod.ts";
import { buildTabixIndex, compressTabix, IndexedTabix, indexTabix } from "../../region/mod.ts";
import { decode, tempDir } from "../_support.ts";
import { drawing, featuresOf, PRESETS, regionsOf } from "./_features.ts";

const bgzf = (text) =>
  new Response(new Blob([text]).stream().pipeThrough(new CompressStream())).bytes();
const open = async (text, options) => IndexedTabix.open(await bgzf(text), options);
const all = (file, ...query) => Array.fromAsync(file.query(...query));
const BED = { preset: "bed" };

Deno.test("IndexedTabix finds what a scan finds, for every preset and both indexes", async () => {
  for (const [i, preset] of PRESETS.entries()) {
    const { features, text } = featuresOf(preset, 5000);
    const bytes = await bgzf(text);
    const index = await buildTabixIndex(bytes, { preset, csi: i % 2 === 0 });
    await using file = await IndexedTabix.open(new Blob([bytes]), { index });
    assert.equal(file.preset, preset);
    const scan = (regions) =>
      features.filter((f) =>
        regions.some((r) => r.contig === f.contig && r.start < f.end && f.start < r.end)
      ).map(({ line }) => line);
    const regions = regionsOf(25, 2);
    for (const region of regions) assert.deepEqual(await all(file, region), scan([region]));
    assert.deepEqual(await all(file, regions), scan(regions));
    assert.deepEqual(
      await all(file, regions, { separately: true }),
      regions.flatMap((r) => scan([r])),
    );
    const batches = await Array.fromAsync(file.query(".").batches());
    const lines = batches.map((batch) => decode(batch.toBytes())).join("");
    assert.equal(`${file.header.join("\n")}\n${lines}`, text);
    assert.equal((await file.counts()).get("c1"), features.filter((f) => f.contig === "c1").length);
  }
});

Deno.test("IndexedTabix passes over what is no record, however the file was saved", async () => {
  const long = `a\t9\t12\t${"x".repeat(400_000)}`;
  await using bed = await open(
    `\ufefftrack name=x\r\n\r\na\t5\t5\r\n#note\n${long}\ntrack\t1\t2`,
    BED,
  );
  assert.deepEqual([bed.header, bed.contigs], [["track name=x"], ["a", "track"]]);
  assert.deepEqual(await all(bed, "."), ["a\t5\t5", long, "track\t1\t2"]);
  assert.deepEqual([await all(bed, "a:6-6"), await all(bed, "a:5-5")], [["a\t5\t5"], []]);
  await using gff = await open("##gff-version 3\na\t.\tx\t1\t2\n###\n##FASTA\n>a\nAC\n");
  assert.deepEqual(await all(gff, "a", { parse: (line) => line.split("\t")[2] }), ["x"]);
  await using table = await open("id\tat\tchr\n%\nx\t7\tb\n", {
    columns: { contig: 3, start: 2 },
    skipLines: 1,
    comment: "%",
  });
  assert.deepEqual([await all(table, "b:7-7"), await all(table, "b:8")], [["x\t7\tb"], []]);
  await using empty = await open("", BED);
  assert.deepEqual(await all(empty, "."), []);
});

Deno.test("IndexedTabix knows how far variants and alignments reach", async () => {
  for (
    const [preset, line, last] of [
      ["vcf", "a\t10\t.\tACG\tA\t.\t.\tEND=3", 12],
      ["vcf", "a\t10\t.\tA\t<DEL>\t.\t.\tSVLEN=-50000", 50010],
      ["vcf", "a\t10\t.\tA\t<INS>\t.\t.\tSVLEN=500", 10],
      ["vcf", "a\t10\t.\tA\t<*>\t.\t.\t.\tGT:LEN\t0:5\t0:20", 29],
      ["sam", "r\t0\ta\t10\t0\t5=1X2I4D\t*\t0\t0\t*\t*", 19],
    ]
  ) {
    await using file = await open(line, { preset });
    assert.deepEqual([await all(file, `a:${last}`), await all(file, `a:${last + 1}`)], [
      [line],
      [],
    ]);
  }
});

Deno.test("IndexedTabix refuses an unknown contig, unless the header names it", async () => {
  await using vcf = await open(
    "##fileformat=VCFv4.2\n##contig=<ID=chr2>\nchr1\t1\t.\tA\tC\t.\t.\t.",
  );
  assert.deepEqual(await all(vcf, "chr2"), []);
  assert.throws(() => vcf.query("1:1-5"), /Did you mean "chr1"/);
  assert.equal((await all(vcf, ["1:1-5", "chr1"], { allowUnknownContigs: true })).length, 1);
});

Deno.test("buildTabixIndex() refuses what it cannot place, at its line", async () => {
  for (
    const [text, code, line] of [
      ["#\na\t5\t6\na\t4\t9\n", "unsorted", 3],
      ["a\t5\t6\nb\t1\t2\na\t7\t9\n", "unsorted", 3],
      ["a\t5\t6\na 7 8\n", "invalid-position", 2],
      ["a\t5\t4\n", "invalid-position", 1],
      ["a\t1e3\t2000\n", "invalid-position", 1],
      ["a\t1\t2\tx\ra\t3\t4\ty\r", "line-end", 1],
      ["a\t1\t2\tx\na\t1\t2\tx\ra\t3\t4\ty\n", "line-end", 2],
      [Uint8Array.of(0xff, 0xfe, 97, 0), "utf-16", undefined],
      [">a\nACGT\n", "wrong-format", undefined],
    ]
  ) await assert.rejects(buildTabixIndex(await bgzf(text), BED), { code, line });
  await assert.rejects(buildTabixIndex(new Blob(["a\t1\t2\n"]), BED), { code: "not-bgzf" });
  await assert.rejects(buildTabixIndex(await bgzf("a\t1\t2\n")), /`preset` option/);
  const far = await bgzf(`a\t${2 ** 32}\t${2 ** 32 + 1}\n`);
  assert.equal((await buildTabixIndex(far, BED)).format, "csi");
});

Deno.test("compressTabix() writes both files or neither, and a stale index is noticed", async () => {
  using dir = tempDir();
  const path = dir.at("x.bed.gz");
  const { text } = featuresOf("bed", 30_000);
  for (const bad of [`${text}c0\t1\t2\n`, `c2\t1\t2\n${text}`]) {
    await assert.rejects(compressTabix(new Blob([bad]), path), { code: "unsorted" });
    assert.deepEqual(dir.names(), []);
  }
  const index = await compressTabix(new Blob([text]), path);
  assert.deepEqual(dir.names(), ["x.bed.gz", "x.bed.gz.tbi"]);
  assert.deepEqual(await indexTabix(path), index);
  for (const other of [`${text}c3\t1\t2\n`, `c\t1\t2\n${text}`, text.slice(0, 90_000)]) {
    await Deno.writeFile(path, await bgzf(other));
    await assert.rejects(IndexedTabix.open(path, { verify: false }), { code: "stale-index" });
  }
});

Deno.test("IndexedTabix reads a URL by ranges", async () => {
  const { features, text } = featuresOf("gff", 2000);
  const data = await bgzf(text);
  const files = { "/x.gz": data, "/x.gz.tbi": (await buildTabixIndex(data)).bytes };
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const bytes = files[new URL(request.url).pathname];
    const [, from, to] = /(\d+)-(\d+)/.exec(request.headers.get("range") ?? "") ?? [];
    if (!from) return new Response(bytes);
    const last = Math.min(+to, bytes.length - 1);
    const headers = { "content-range": `bytes ${from}-${last}/${bytes.length}` };
    return new Response(bytes.slice(+from, last + 1), { status: 206, headers });
  });
  await using file = await IndexedTabix.open(new URL(`http://127.0.0.1:${server.addr.port}/x.gz`));
  assert.deepEqual(
    await all(file, "c2"),
    features.filter((f) => f.contig === "c2").map((f) => f.line),
  );
});

Deno.test("a mutated tabix index ends in lines or a ParseError", async () => {
  const data = await bgzf(featuresOf("bed", 40, 100_000).text);
  for (const csi of [false, true]) {
    const { bytes } = await buildTabixIndex(data, { ...BED, csi });
    const draw = drawing(3);
    let refused = 0;
    for (let i = 0; i < 300; i++) {
      const [at, value, verify] = [draw(bytes.length), draw(256), i % 2 === 0];
      try {
        await using file = await IndexedTabix.open(data, { index: bytes.with(at, value), verify });
        await all(file, file.contigs.map((contig) => ({ contig, start: 20_000, end: 70_000 })));
        assert.equal((await all(file, ".")).length, 40);
      } catch (error) {
        assert.ok(error instanceof ParseError, error);
        refused++;
      }
    }
    assert.ok(refused > 50);
  }
});
