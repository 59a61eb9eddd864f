import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { CompressStream } from "../../compress/mod.ts";
import {
  buildFai,
  buildGzi,
  findMissingCompanions,
  IndexedFasta,
  indexFasta,
  parseFasta,
} from "../../fasta/mod.ts";
import { reverseComplement } from "../../sequence/mod.ts";
import { check, decode, encode, fc, tempDir } from "../_support.ts";
import { serveFiles } from "../io/_server.ts";

function bases(length, seed = 1) {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    bytes[i] = "ACGTacgt".charCodeAt(seed >>> 29);
  }
  return decode(bytes);
}

const wrap = (text, width, end = "\n") =>
  text.replace(new RegExp(`.{1,${width}}`, "g"), `$&${end}`);
const bgzip = (text) =>
  new Response(new Blob([text]).stream().pipeThrough(new CompressStream({ threads: 1 }))).bytes();

async function written(fasta, regions, options) {
  let text = "";
  const write = (bytes) => Promise.resolve((text += decode(bytes), bytes.length));
  await fasta.write({ write }, regions, options);
  return text;
}

const SEQUENCES = { a: bases(700_000), b: bases(300_000, 2), c: bases(200_000, 3) };
const GENOME = `>a\n${wrap(SEQUENCES.a, 60)}>b one line\n${SEQUENCES.b}\n>c\n${
  wrap(SEQUENCES.c, 5000, "\r\n")
}`;
const BGZF = await bgzip(GENOME);
const SMALL = encode(`>chr1\n${wrap("ACTG".repeat(20), 25)}>HLA-A*01:01\nAACCN\n>p\nMEL*\n`);

Deno.test("IndexedFasta gives what the parser does, in any layout", () => {
  const layout = fc.record({
    length: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1000, max: 4000 })),
    width: fc.constantFrom(1, 7, 10, 60, 1022, 1023, 1024, 1500),
    end: fc.constantFrom("\n", "\r\n", "\r", " \t\n"),
    before: fc.constantFrom("", "\ufeff", "\n; note\n"),
    afterHeader: fc.constantFrom("", "\n", "#x\n"),
    blocks: fc.boolean(),
  });
  return check(
    fc.asyncProperty(
      fc.array(layout, { minLength: 1, maxLength: 3 }),
      fc.tuple(fc.nat(), fc.nat(), fc.boolean()),
      async (layouts, [from, size, cut]) => {
        let text = layouts.map(({ length, width, end, before, afterHeader, blocks }, i) => {
          const lines = wrap(bases(length, i), width, end);
          const body = blocks && width < 100 ? lines.replace(/\w{3}(?=\w)/g, "$& ") : lines;
          return `${before}>s${i} x${end}${afterHeader}${body}`;
        }).join("");
        if (cut) text = text.trimEnd();
        const fai = await buildFai(encode(text));
        await using fasta = await IndexedFasta.open(encode(text), { fai, verify: false });
        for (const { id: contig, sequence } of parseFasta(text)) {
          const start = from % sequence.length;
          const end = start + size % (sequence.length - start + 1);
          assert.equal(await fasta.sequence({ contig, start, end }), sequence.slice(start, end));
          assert.equal(await fasta.sequence(contig), sequence);
        }
      },
    ),
    300,
  );
});

Deno.test("IndexedFasta reads every kind of source, with calls that overlap", async () => {
  using dir = tempDir();
  for (const bytes of [encode(GENOME), BGZF]) {
    Deno.writeFileSync(dir.at("g"), bytes);
    let closed = 0;
    const own = {
      size: bytes.length,
      readAt: (at, length) => Promise.resolve(bytes.slice(at, at + length)),
      close: () => closed++,
    };
    await assert.rejects(IndexedFasta.open(own), { code: "missing-index" });
    for (const source of [dir.at("g"), bytes, new Blob([bytes]), own]) {
      const options = { cacheBytes: 100_000, buildIndex: true, threads: 1 };
      await using fasta = await IndexedFasta.open(source, options);
      assert.deepEqual(fasta.lengths, [700_000, 300_000, 200_000]);
      await Promise.all(
        Object.entries(SEQUENCES).flatMap(([contig, sequence]) => [
          ...[0, 4990, 16_350, 64_200, 150_000].map(async (start) => {
            const found = await fasta.bytes({ contig, start, end: start + 100 });
            assert.equal(decode(found), sequence.slice(start, start + 100));
          }),
          new Response(fasta.stream(contig, { strand: "-" })).text()
            .then((found) => assert.ok(found === reverseComplement(sequence))),
        ]),
      );
    }
    assert.equal(closed, 2);
    assert.deepEqual(dir.names(), ["g"]);
  }
});

Deno.test("IndexedFasta slices, splices and takes the minus strand", async () => {
  const warnings = [];
  const fasta = await IndexedFasta.open(SMALL, { onWarning: ({ code }) => warnings.push(code) });
  assert.deepEqual(fasta.names, ["chr1", "HLA-A*01:01", "p"]);
  assert.equal(await fasta.sequence({ contig: "chr1", end: 10 }), "ACTGACTGAC");
  assert.equal(await fasta.sequence("chr1:2-9"), "CTGACTGA");
  assert.equal(await fasta.sequence("chr1:2-9", { strand: "-" }), "TCAGTCAG");
  assert.equal(await fasta.sequence("HLA-A*01:01:2-3"), "AC");
  assert.equal(await fasta.splice(["chr1:27-28", "chr1:1-3"]), "ACTTG");
  assert.equal(await fasta.splice(["chr1:1-3", "chr1:27-28"], { strand: "-" }), "CAAGT");
  assert.deepEqual(warnings, []);
  assert.equal(await fasta.sequence("chr1:79-99") + await fasta.sequence("chr1:81-99"), "TG");
  assert.deepEqual(warnings, ["region-past-end", "region-past-end"]);
  await assert.rejects(fasta.sequence("1:1-2"), /Did you mean "chr1"/);
  await assert.rejects(fasta.splice(["chr1", "p"]), /one contig/);
  await assert.rejects(fasta.sequence("p", { strand: "-" }), /not DNA/);
  await assert.rejects(fasta.sequence("p", { strand: -1 }), TypeError);
  await fasta.close();
  await assert.rejects(fasta.sequence("p"), /closed/);
});

Deno.test("IndexedFasta.write() names and wraps regions", async () => {
  await using fasta = await IndexedFasta.open(SMALL);
  const regions = ["chr1:1-6", { contig: "chr1", start: 1, end: 4 }, { contig: "p" }, "p:9-9"];
  assert.equal(
    await written(fasta, regions, { lineWidth: 3 }),
    ">chr1:1-6\nACT\nGAC\n>chr1:2-4\nCTG\n>p\nMEL\n*\n>p:9-9\n",
  );
  assert.equal(await written(fasta, ["chr1:1-2"], { strand: "-" }), ">chr1:1-2/rc\nGT\n");
  assert.equal(await written(fasta, ["p"], { markStrand: "sign" }), ">p(+)\nMEL*\n");
  await using genome = await IndexedFasta.open(encode(GENOME.replace(">b", ">µ")));
  assert.ok(await written(genome, ["µ"], { lineWidth: 71 }) === `>µ\n${wrap(SEQUENCES.b, 71)}`);
});

Deno.test("IndexedFasta.write() keeps the given order across batches and long regions", async () => {
  const regions = Array.from({ length: 70_000 }, (_, i) => {
    const start = i * 7919 % 199_000;
    return i === 9 ? ["a", 0, 600_000] : ["abc"[i % 3], start, start + 1 + i % 9];
  });
  const name = ([contig, start, end]) => `${contig}:${start + 1}-${end}`;
  const expected = regions.map((r) => `>${name(r)}\n${SEQUENCES[r[0]].slice(r[1], r[2])}\n`);
  await using fasta = await IndexedFasta.open(BGZF, { threads: 1 });
  assert.ok(await written(fasta, regions.map(name), { lineWidth: 0 }) === expected.join(""));
});

Deno.test("IndexedFasta is exact past 2^32", async () => {
  const length = 6e9;
  const size = 3 + length / 60 * 61;
  const byteAt = (at) => {
    const [line, column] = [Math.floor((at - 3) / 61), (at - 3) % 61];
    return at < 3 ? ">a\n"[at] : column === 60 ? "\n" : "ACGTNRY"[(line * 60 + column) % 7];
  };
  const readAt = (at, length) => encode(Array.from({ length }, (_, i) => byteAt(at + i)).join(""));
  const fai = [{ name: "a", length, offset: 3, lineBases: 60, lineBytes: 61 }];
  await using fasta = await IndexedFasta.open({ size, readAt }, { fai });
  assert.equal(await fasta.sequence("a:5,600,000,001-5,600,000,008"), "ACGTNRYA");
  await assert.rejects(fasta.sequence("a"), /use `bytes` or `stream`/);
});

Deno.test("IndexedFasta refuses a stale .fai, even without reading the whole file", async () => {
  const fai = await buildFai(encode(">a\nAAAA\nCCCC\nGG\n>b\nTTTT\nAAAA\nCC\n"));
  for (
    const text of [
      ">b\nTTTT\nAAAA\nCC\n>a\nAAAA\nCCCC\nGG\n",
      ">a\nAAAAC\nCCCGG\n\n>b\nTTTT\nAAAA\nCC\n",
      ">a\nAAA\nACCCC\nGG\n>b\nTTTT\nAAAA\nCC\n",
      ">a\nAAAA\nCCCC\nG\n>b \nTTTT\nAAAA\nCC\n",
      ">a\nAAAA\n>ccc\nGG\n>b\nTTTT\nAAAA\nCC\n",
      ">a\nAAAA\nCCCC\nGG\n>b\nTTTT\nAAAA\nCCC",
      ">a\nAAAA\nCCCC\nGG\n>b\nTTTT\nAAAA\nCC\n>c\nA\n",
      ">a\nAAAA\nCCCC\nGG\n>b\nTTTT\nAA",
      ">a\r\nAAAA\r\nCCCC\r\nGG\r\n>b\r\nTTTT\r\nAAAA\r\nCC\r\n",
      "\ufeff>a\nAAAA\nCCCC\nGG\n>b\nTTTT\nAAAA\nCC\n",
      "",
    ]
  ) {
    for (const source of [encode(text), await bgzip(text)]) {
      await assert.rejects(IndexedFasta.open(source, { fai }), { message: /seqs (index|convert)/ });
      await assert.rejects(
        async () => {
          await using fasta = await IndexedFasta.open(source, { fai, verify: false });
          await fasta.sequence("a:6-7");
        },
        { code: "stale-index", message: /seqs index/ },
        text,
      );
    }
  }
});

Deno.test("IndexedFasta lets through no byte but a residue, at any place in a line", async () => {
  const text = encode(">a\nAAAAAAAA\nA\n");
  await using fasta = await IndexedFasta.open(text);
  for (let byte = 0; byte < 256; byte++) {
    for (let at = 3; at < 7; at++) {
      text.fill(65, 3, 7)[at] = byte;
      const fetched = await fasta.bytes("a").then((bytes) => bytes[at - 3], ({ code }) => code);
      assert.equal(
        fetched,
        /[A-Za-z.*=?_~-]/.test(String.fromCharCode(byte)) ? byte : "stale-index",
      );
    }
  }
});

Deno.test("IndexedFasta reads all of a file that is newer than its index", async () => {
  using dir = tempDir();
  const path = dir.at("g.fa");
  Deno.writeTextFileSync(path, GENOME);
  await indexFasta(path);
  // One base gives way to a line end. No byte moves, and every later base has another position.
  Deno.writeTextFileSync(path, `${GENOME.slice(0, 100)}\n${GENOME.slice(101)}`);
  Deno.utimeSync(`${path}.fai`, 1, 1);
  await assert.rejects(IndexedFasta.open(path), { code: "uneven-lines", line: 3 });
  Deno.writeTextFileSync(path, GENOME.replace(">b", ">x"));
  await assert.rejects(IndexedFasta.open(path), { source: `${path}.fai`, line: 2 });
  Deno.writeTextFileSync(path, GENOME);
  await (await IndexedFasta.open(path)).close();
});

Deno.test("IndexedFasta refuses a stale .gzi, plain gzip, and BGZF that is cut short", async () => {
  const [fai, gzi] = [await buildFai(BGZF), await buildGzi(BGZF)];
  for (const key of ["offset", "dataOffset"]) {
    const moved = gzi.with(3, { ...gzi[3], [key]: gzi[3][key] + 61 });
    await assert.rejects(IndexedFasta.open(BGZF, { fai, gzi: moved }), { code: "stale-index" });
    await using fasta = await IndexedFasta.open(BGZF, { fai, gzi: moved, verify: false });
    await assert.rejects(fasta.sequence("a:260000-260100"), /stale|index is of another file/);
  }
  await assert.rejects(IndexedFasta.open(gzipSync(SMALL)), { code: "not-bgzf" });
  await assert.rejects(IndexedFasta.open(BGZF.subarray(0, -28)), { code: "missing-end-marker" });
  await assert.rejects(IndexedFasta.open(BGZF.subarray(0, -99)), { code: "truncated" });
});

Deno.test("IndexedFasta fetches from a URL, moving under 200 KB where Range works", async () => {
  using dir = tempDir();
  for (const [name, bytes] of [["g.fa", encode(GENOME)], ["g.fa.gz", BGZF]]) {
    Deno.writeFileSync(dir.at(name), bytes);
    await indexFasta(dir.at(name));
  }
  const files = Object.fromEntries(dir.names().map((n) => [n, Deno.readFileSync(dir.at(n))]));
  for (const ignoreRange of [false, true]) {
    await using server = serveFiles({ ...files, "bare.fa": SMALL }, { ignoreRange });
    for (const name of ["g.fa", "g.fa.gz"]) {
      for (const [contig, start] of [["a", 256_800], ["b", 150_000]]) {
        const warnings = [];
        const onWarning = ({ code }) => warnings.push(code);
        server.sent = 0;
        await using fasta = await IndexedFasta.open(server.url(name), { onWarning });
        const found = await fasta.sequence({ contig, start, end: start + 100 });
        assert.equal(found, SEQUENCES[contig].slice(start, start + 100));
        assert.deepEqual(warnings, ignoreRange ? ["range-ignored"] : []);
        if (!ignoreRange) assert.ok(server.sent < 200_000, `${name}: ${server.sent}`);
      }
    }
    await assert.rejects(IndexedFasta.open(server.url("bare.fa")), { code: "missing-index" });
    await assert.rejects(IndexedFasta.open(server.url("none.fa")), /404/);
    assert.deepEqual(await findMissingCompanions(server.url("g.fa.gz"), { dict: true }), [
      server.url("g.dict").href,
    ]);
  }
});

Deno.test("findMissingCompanions() lists what is not there", async () => {
  using dir = tempDir();
  const path = dir.at("r.fa.gz");
  const missing = async (options) =>
    (await findMissingCompanions(path, options)).map((name) => name.slice(dir.path.length + 1));
  await assert.rejects(missing(), /no such file/);
  Deno.writeFileSync(path, await bgzip(SMALL));
  assert.deepEqual(await missing({ dict: true }), ["r.fa.gz.fai", "r.fa.gz.gzi", "r.dict"]);
  await indexFasta(path);
  for (const end of ["dict", "amb", "ann", "64.bwt"]) Deno.writeTextFileSync(`${path}.${end}`, "");
  assert.deepEqual(await missing({ dict: true }), []);
  assert.deepEqual(await missing({ bwa: true }), ["r.fa.gz.pac", "r.fa.gz.sa"]);
});

Deno.test("IndexedFasta follows a region's own strand, unless one is asked for", async () => {
  await using fasta = await IndexedFasta.open(encode(">a\nAACG\nTC\n"));
  const on = (strand, start = 0, end = 3) => ({ contig: "a", start, end, strand });
  assert.equal(await fasta.sequence(on("-")), "GTT");
  assert.equal(await fasta.sequence(on(".")), "AAC");
  assert.equal(await fasta.sequence(on("-"), { strand: "+" }), "AAC");
  assert.equal(decode(await fasta.bytes(on("-"))), "GTT");
  assert.equal(await new Response(fasta.stream(on("-"))).text(), "GTT");
  assert.equal(await fasta.splice([on("-"), on("-", 4, 6)]), "GAGTT");
  await assert.rejects(fasta.splice([on("-"), on("+", 4, 6)]), /both strands/);
  await assert.rejects(fasta.sequence(on(-1)), /Cannot use strand: got -1/);
  using dir = tempDir();
  await fasta.write(dir.at("out.fa"), [on("-"), on("+")]);
  assert.equal(Deno.readTextFileSync(dir.at("out.fa")), ">a:1-3/rc\nGTT\n>a:1-3\nAAC\n");
});

Deno.test("IndexedFasta refuses bounds that it would otherwise ignore", async () => {
  await using fasta = await IndexedFasta.open(encode(">a\nAACG\nTC\n"));
  await assert.rejects(fasta.sequence("a", 1, 3), /Cannot use 1 as options/);
  await assert.rejects(fasta.bytes("a", { start: 1, end: 3 }), /expected it in the region/);
  await assert.rejects(fasta.sequence({ contig: "a", start: 1, stop: 3 }), /expected `end`/);
  assert.equal(await fasta.splice("a:2-3"), "AC");
});
