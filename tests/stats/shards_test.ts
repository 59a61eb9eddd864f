import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { END_MARKER } from "../../compress/blocks.ts";
import { seededRandom } from "../../internal/random.ts";
import { workersBeside } from "../../internal/workers.ts";
import { tallyOnThreads } from "../../stats/_pool.ts";
import { toQcResult } from "../../stats/_qc_figures.ts";
import { QcTally } from "../../stats/_qc_tally.ts";
import { qcOnThreads } from "../../stats/_qc_threads.ts";
import { tallyShard } from "../../stats/_shard_tally.ts";
import {
  mergeShards,
  QcAccumulator,
  qualityControl,
  StatsAccumulator,
  summarize,
} from "../../stats/mod.ts";
import { check, encode, fc, ROOT, tempDir } from "../_support.ts";
import { serveFiles } from "../io/_server.ts";

/** Makes texts that are the same on every run. */
function maker(seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const text = (letters, length) =>
    Array.from({ length }, () => letters[below(letters.length)]).join("");
  const many = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");
  const wrap = (line, width) =>
    many(Math.ceil(line.length / width) || 1, (i) => `${line.substr(i * width, width)}\n`);
  return {
    fastq: (count, longest, width = 1e9) =>
      many(count, (i) => {
        const length = below(longest);
        const [bases, quality] = [text("ACGTN", length), text("@@+I", length)];
        return `@r${i}\n${wrap(bases, width)}+\n${wrap(quality, width)}`;
      }),
    fasta: (count, longest, width = 60) =>
      many(
        count,
        (i) => `>c${i} x\n${wrap(text(i % 2 ? "ACGTn-" : "GGCA", below(longest)), width)}`,
      ),
  };
}

/** BGZF with blocks of a chosen size (SAM specification, section 4.1). */
function bgzf(bytes, blockSize = 60_000, level = 1) {
  const blocks = [];
  for (let at = 0; at < bytes.length; at += blockSize) {
    const body = gzipSync(bytes.subarray(at, at + blockSize), { level }).subarray(10);
    const size = body.length + 17;
    blocks.push(END_MARKER.subarray(0, 16), Uint8Array.of(size, size >> 8), body);
  }
  return new Uint8Array(Buffer.concat([...blocks, END_MARKER]));
}

async function shardsOf(source, count, { work = summarize, ...options } = {}) {
  const shards = [];
  for (let index = 1; index <= count; index++) {
    const result = await work(source, { ...options, shard: { index, count } });
    shards.push(JSON.parse(JSON.stringify(result)));
  }
  return shards;
}

async function assertExact(bytes, count, { work = summarize, ...options } = {}) {
  const merged = mergeShards((await shardsOf(bytes, count, { work, ...options })).reverse());
  assert.equal(JSON.stringify(merged), JSON.stringify(await work(bytes, options)));
}

const LAYOUTS = [
  (text) => text,
  (text) => text.replaceAll("\n", "\r\n"),
  (text) => text.replaceAll("\n", "\r"),
  (text) => text.replace(/(?<=\w)\n$/, ""),
  (text) => `\ufeff\n# made today\n${text}\n\n`,
  (text) => text.replace(/\n(?=@r|>)/g, "\n\n"),
  (text) => text.replace(/\n(?=>c\d*[13] )/g, "\n;note\n \ufeff"),
];

for (const [work, most, runs] of [[summarize, 24, 80], [qualityControl, 7, 25]]) {
  Deno.test(`mergeShards() equals ${work.name}() of the whole, for any number of shards`, () =>
    check(
      fc.asyncProperty(
        fc.record({
          seed: fc.nat(),
          format: fc.constantFrom("fasta", "fastq"),
          records: fc.nat(30),
          longest: fc.constantFrom(1, 3, 40, 400),
          layout: fc.constantFrom(...LAYOUTS),
          blockSize: fc.constantFrom(0, 0, 37, 1000),
          count: fc.integer({ min: 1, max: most }),
        }),
        async ({ seed, format, records, longest, layout, blockSize, count }) => {
          const bytes = encode(layout(maker(seed)[format](records, longest)));
          await assertExact(blockSize ? bgzf(bytes, blockSize) : bytes, count, { work });
        },
      ),
      runs,
    ));
}

Deno.test("A shard is not fooled by a quality line, wherever it starts", async () => {
  const bytes = encode("@a\nAC\n+\n@b\n@b\nGT\n+b\n+b\n@\n\n+\n\n@c\nA\n+\n@\n@d\nA\n+\n+\n");
  await assertExact(bytes, bytes.length + 3);
});

Deno.test("A shard without records still knows the format of its file", async () => {
  const shards = await shardsOf(encode("@a\nAC\n+\nII\n"), 2);
  assert.deepEqual(shards.map(({ format, records }) => [format, records]), [["fastq", 1], [
    "fastq",
    0,
  ]]);
});

Deno.test("Shards cut FASTA at every byte", async () => {
  const bytes = encode(";top\n\n>a\nGG\r\n\r\nAT\n>\n>b x\n#c\nG C\nA\n>c");
  await assertExact(bytes, bytes.length, { work: qualityControl });
  await assertExact(encode(">a\n  1 acgt\n  5 gg\n>b\n1 t\n"), 20, { digits: "drop" });
  await assertExact(encode(">a\r\nAC\r\nGT\r\n>b\r\nA\r\n"), 20, { pedantic: true });
});

Deno.test("Shards take reads longer than they are, and colour space", async () => {
  await assertExact(encode(maker(1).fastq(4, 100_000)), 23);
  await assertExact(encode("@r\nT0123\n+\n@III\n".repeat(9)), 11);
});

Deno.test("A shard is not fooled by the bytes of a BGZF header inside a block", async () => {
  const header = END_MARKER.with(9, 3).subarray(0, 18);
  const record = Buffer.concat([encode("@r "), header, encode("\nAC\n+\nII\n")]);
  await assertExact(bgzf(Buffer.concat(Array(60).fill(record)), 500, 0), 17);
});

Deno.test("Shards take BGZF that is joined or padded, and check its end marker", async () => {
  const [reads, genome] = [maker(2).fastq(50, 50), maker(2).fasta(5, 500)].map((text) =>
    bgzf(encode(text), 300)
  );
  await assertExact(Buffer.concat([reads, reads, new Uint8Array(500)]), 19);
  await assertExact(reads.subarray(0, -28), 3);
  await assert.rejects(shardsOf(genome.subarray(0, -28), 3), { code: "missing-end-marker" });
  await assertExact(genome.subarray(0, -28), 3, { lenient: true });
});

for (
  const [name, make] of [
    ["FASTQ", () => maker(3).fastq(2000, 200).repeat(8)],
    ["one wrapped FASTA record", () => `>a\n${bases(60)}`],
    ["a FASTA record on one line", () => `>a\n${bases(1e9)}`],
  ]
) {
  for (const isBgzf of [false, true]) {
    Deno.test(`A shard of ${name}${isBgzf ? " in BGZF" : ""} fetches only its range`, async () => {
      const bytes = isBgzf ? bgzf(encode(make()), 20_000, 0) : encode(make());
      await using server = serveFiles({ file: bytes });
      const [count, shards] = [4, []];
      assert.ok(bytes.length > 3e6);
      for (let index = 1; index <= count; index++) {
        server.sent = 0;
        shards.push(await summarize(server.url("file"), { shard: { index, count } }));
        const extra = server.sent - bytes.length / count;
        assert.ok(extra < (isBgzf ? 350_000 : 110_000), `${extra} bytes more than its share`);
      }
      assert.deepEqual(mergeShards(shards), await summarize(bytes));
    });
  }
}

function bases(width) {
  return width === 60 ? `${"GATTACAGGC".repeat(6)}\n`.repeat(55_000) : "GATTACAGGC".repeat(330_000);
}

Deno.test("Threads divide a shard further, to the same result", async () => {
  using dir = tempDir();
  const [worker] = workersBeside(import.meta.resolve("../../stats/_pool.ts"), 1);
  assert.ok(await worker.started());
  const texts = [maker(4).fastq(1500, 100), maker(4).fasta(9, 40_000)].map(encode);
  const files = Object.fromEntries(
    [...texts, ...texts.map((text) => bgzf(text, 3000, 0))].entries(),
  );
  await using server = serveFiles(files);
  for (const [name, bytes] of Object.entries(files)) {
    Deno.writeFileSync(dir.at(name), bytes);
    const source = name === "1" ? server.url(name) : dir.at(name);
    const options = { threads: 2, shard: { index: 2, count: 3 } };
    const on = (count) =>
      tallyShard(source, options, {
        start: () => assert.fail("The threads gave up"),
        onThreads: (span) => count(span, options, 700),
      });
    assert.deepEqual((await on(tallyOnThreads)).summary(), await summarize(bytes, options));
    const tally = await on(qcOnThreads);
    assert.ok(tally instanceof QcTally);
    assert.deepEqual(toQcResult(tally.qcCounts()), await qualityControl(bytes, options));
  }
});

const READS = maker(5).fastq(300, 100);
const example = (name) => Deno.readFileSync(`${ROOT}examples/${name}`);

for (
  const [name, source, message] of [
    [
      "wrapped FASTQ",
      encode(`@r\nAC\nGT\n+\nII\nII\n${READS}`),
      /wrapped.*`seqs convert --to fastq/,
    ],
    ["FASTQ that is wrapped later", encode(READS + maker(5).fastq(900, 200, 7)), /wrapped/],
    ["plain gzip", gzipSync(READS), /plain gzip.*`seqs compress/],
    ["a tar archive", encode(`${"@r.fq".padEnd(257, "\0")}ustar\x0000`.padEnd(2048, "\0")), /tar/],
    ["UTF-16", Buffer.from(`\ufeff${READS}`, "utf16le"), /UTF-16.*`seqs convert/],
    ["BAM", example("aligned.bam"), /looks like BAM.*Leave out the `shard` option/],
    ["a stream", new Blob([READS]).stream(), /pipe or stream.*Give a file or a URL/],
    ["a device", "/dev/null", /pipe or stream/],
    ["a header that passes for bases", encode(`>a\nAC\n>${"A".repeat(200_000)}\nAC\n`), /header/],
    ["a comment that passes for bases", encode(`>a\nAC\n;${"A".repeat(200_000)}\nAC\n`), /comment/],
  ]
) {
  Deno.test(`Shards refuse ${name}, and name the way out`, () =>
    assert.rejects(shardsOf(source, 5), message));
}

Deno.test("Shards of FASTQ with wrapped records are exact or refused", async () => {
  const outcomes = new Set();
  await check(
    fc.asyncProperty(fc.nat(), fc.integer({ min: 2, max: 12 }), async (seed, count) => {
      const bytes = encode(`@r\nA\n+\nI\n${maker(seed).fastq(12, 5, 1 + seed % 3)}`);
      const outcome = await assertExact(bytes, count).catch((error) => error);
      if (outcome) assert.match(`${outcome.name} ${outcome.message}`, /^ParseError .*wrapped/);
      outcomes.add(outcome?.name);
    }),
  );
  assert.equal(outcomes.size, 2);
});

Deno.test("The only shard of one is the whole, of any input", () =>
  assertExact(gzipSync(READS), 1));

Deno.test("A shard says at which byte of the file a fault lies", async () => {
  const text = `>a\n${"ACGT\n".repeat(100)}AC%T\nACGT\n`;
  await assert.rejects(shardsOf(encode(text), 3), {
    code: "invalid-base",
    line: undefined,
    byteOffset: text.indexOf("%"),
    message: `Cannot parse FASTA: "%" in the sequence (at byte ${text.indexOf("%")})`,
  });
  const damaged = encode(READS.replace("@r250\n", "@r250\nAA"));
  await assert.rejects(shardsOf(damaged, 3, { lenient: true }), /"r250".*neither skip damage/);
  await assert.rejects(shardsOf(encode(READS.slice(0, -5)), 3), { recordId: "r299" });
  const packed = bgzf(encode(READS), 1000, 0);
  packed[20 * 1031 + 500] ^= 1;
  await assert.rejects(shardsOf(packed, 3), { code: "corrupt", message: /20620/ });
});

Deno.test("A shard checks its numbers, reports progress and stops at a signal", async () => {
  const bytes = encode(READS);
  for (const shard of [{ index: 0, count: 2 }, { index: 3, count: 2 }, { index: 1 }, "1/2"]) {
    await assert.rejects(summarize(bytes, { shard }), RangeError);
  }
  const [shard, seen] = [{ index: 2, count: 2 }, []];
  const { fileSize } = await summarize(bytes, { shard, onProgress: (at) => seen.push(at) });
  assert.deepEqual(seen.at(-1), { bytes: fileSize, totalBytes: Math.ceil(bytes.length / 2) });
  const stopper = new AbortController();
  const onProgress = () => stopper.abort(new Error("enough"));
  await assert.rejects(summarize(bytes, { shard, signal: stopper.signal, onProgress }), /enough/);
});

Deno.test("mergeShards() refuses a missing, repeated, foreign or damaged shard", async () => {
  const bytes = encode(READS);
  const [a, b, c] = await shardsOf(bytes, 3);
  const second = async (text, count = 3, options) =>
    (await shardsOf(encode(text), count, options))[1];
  const near = READS.indexOf("@r", bytes.length / 3 + 300);
  const qc = await second(READS, 3, { work: qualityControl });
  for (
    const [shards, code, message] of [
      [[], "missing-shard", /none is given/],
      [[a, c], "missing-shard", /shard 2\/3 is missing/],
      [[b], "missing-shard", /of 3, shards 1, 3 are missing/],
      [[a, b, b, c], "repeated-shard", /shard 2\/3 is given twice/],
      [[a, await second(READS, 4), c], "foreign-shard", /divide the work differently/],
      [[a, b, c, await summarize(bytes)], "foreign-shard", /a whole result/],
      [[a, await second(READS.replace("@r299", "@s299")), c], "foreign-shard", /different files/],
      [
        [a, await second(`${READS.slice(0, near)}@s${READS.slice(near + 2)}`), c],
        "foreign-shard",
        /do not meet/,
      ],
      [[a, await second(READS, 3, { digits: "drop" }), c], "foreign-shard", /different options/],
      [[a, qc, c], "foreign-shard", /mix statistics with quality control/],
      [[a, { ...b, version: 2 }, c], "unknown-version", /version 2/],
      [[{ ...qc, version: 2 }], "unknown-version", /version 2/],
      [[a, { ...b, shard: { ...b.shard, index: 4 } }, c], "corrupt", /"shard"/],
      [[a, { ...b, shard: null }, c], "corrupt", /"shard"/],
      [[a, { ...b, bases: 1 }, c], "corrupt", /"lengthCounts"/],
    ]
  ) assert.throws(() => mergeShards(shards), { code, message });
  assert.throws(() => new StatsAccumulator().merge(a), /`mergeShards`/);
  assert.throws(() => QcAccumulator.fromJSON(qc), /`mergeShards`/);
});

Deno.test("Shards of BGZF with bytes after its end marker warn, as the whole does", async () => {
  for (const text of [maker(1).fastq(60, 90), maker(1).fasta(20, 300)]) {
    const sound = bgzf(encode(text), 700);
    for (const junk of ["junk\n", "x\x1f\x1fy", "\0\0junk".repeat(900)]) {
      const bytes = new Uint8Array(Buffer.concat([sound, encode(junk)]));
      for (const count of [2, 7]) {
        const codes = new Set();
        await assertExact(bytes, count, { onWarning: ({ code }) => codes.add(code) });
        assert.ok(codes.has("trailing-bytes") && !codes.has("missing-end-marker"));
      }
    }
    for (const length of [1, 2, 30]) {
      const cutShort = new Uint8Array(Buffer.concat([sound, sound.subarray(0, length)]));
      await assert.rejects(shardsOf(cutShort, 2), SyntaxError);
    }
  }
});
