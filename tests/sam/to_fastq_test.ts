import assert from "node:assert/strict";
import { readSam, samToFastq, writeSam } from "../../sam/mod.ts";
import { qualityControl, summarize } from "../../stats/mod.ts";
import { check, chunked, fc, tempDir } from "../_support.ts";

const read = (id, flag, more) => ({ id, flag: flag | 4, sequence: "AAC", quality: "#5I", ...more });

async function textOf(records, options) {
  using dir = tempDir();
  await samToFastq([dir.at("out")], records, options);
  return Deno.readTextFileSync(dir.at("out"));
}

Deno.test("samToFastq writes each read as it was sequenced", async () => {
  const tags = { RG: "g", OQ: "ABC", NM: 2 };
  for (
    const [record, options, expected] of [
      [read("r", 0x41), {}, "@r/1\nAAC\n+\n#5I\n"],
      [read("r", 0x91), { mateSuffixes: false }, "@r\nGTT\n+\nI5#\n"],
      [
        { id: "r", flag: 20, sequence: "ACMGRSVTWYHKDBNN" },
        { format: "fasta" },
        ">r\nNNVHMDRWABSYCKGT\n",
      ],
      [read("r", 16, { tags }), { originalQualities: true }, "@r\nGTT\n+\nCBA\n"],
      [read("r", 0, { tags }), { tags: ["NM", "XX", "RG"] }, "@r\tRG:Z:g\tNM:i:2\nAAC\n+\n#5I\n"],
      [
        read("r", 0, { tags }),
        { tags: "all", format: "fasta" },
        ">r\tRG:Z:g\tOQ:Z:ABC\tNM:i:2\nAAC\n",
      ],
      [{ id: "r", sequence: "AC" }, { defaultQuality: 40 }, "@r\nAC\n+\nII\n"],
      [read("r", 0x100), {}, ""],
      [read("r", 0x800), {}, ""],
    ]
  ) assert.equal(await textOf([record], options), expected);
});

Deno.test("samToFastq loses no read and keeps mates in step, in any order", async () => {
  using dir = tempDir();
  const paths = [..."12s0"].map((name) => dir.at(name));
  const flag = fc.constantFrom(0x41, 0x81, 0x41, 0x81, 0, 0xc1, 0x841);
  const reads = fc.array(
    fc.tuple(fc.constantFrom("a", "a1", "a01", "b"), fc.constantFrom("x", "y"), flag),
    { maxLength: 40, size: "max" },
  );
  await check(fc.asyncProperty(reads, fc.constantFrom(1, 500, 1e6), async (reads, maxMemory) => {
    const records = reads.map(([id, RG, flag], XI) => read(id, flag, { tags: { RG, XI } }));
    const options = { orphans: paths[2], unpaired: paths[3], tags: ["XI"], maxMemory };
    const counts = await samToFastq(paths.slice(0, 2), records, options);
    const files = paths.map((path) =>
      Array.from(Deno.readTextFileSync(path).matchAll(/XI:i:(\d+)/g), ([, i]) => Number(i))
    );
    assert.deepEqual(
      files.flat().sort(),
      [...reads.keys()].filter((i) => reads[i][2] < 0x800).sort(),
    );
    assert.deepEqual(files.map(({ length }) => length), [
      counts.pairs,
      counts.pairs,
      counts.orphans,
      counts.unpaired,
    ]);
    const mate = (i) => [reads[i][0], reads[i][1], reads[i][2] ^ 0xc0].join();
    assert.deepEqual(files[0].map(mate), files[1].map((i) => reads[i].join()));
    assert.ok(files[0].every((i) => reads[i][2] === 0x41));
    assert.ok(files[2].every((i) => files[2].every((j) => mate(i) !== reads[j].join())));
  }));
});

Deno.test("samToFastq writes nothing if a read has nowhere to go", async () => {
  using dir = tempDir();
  for (const flag of [0, 0x41]) {
    const records = [read("p", 0x41), read("p", 0x81), read("lone", flag)];
    await assert.rejects(samToFastq([dir.at("1"), dir.at("2")], records), {
      code: "missing-mate",
      recordId: "lone",
    });
    assert.deepEqual([...Deno.readDirSync(dir.path)], []);
  }
});

Deno.test("samToFastq warns once of each thing that a read lacks, and refuses a wrong OQ", async () => {
  const lines = "a 0 c 1 0 1H2M * 0 0 AC II\nb 4 * 0 0 * * 0 0 AC *\nc 4 * 0 0 * * 0 0 * *\n";
  const codes = [];
  const input = new Blob([`@SQ SN:c LN:9\n${lines}${lines}`.replaceAll(" ", "\t")]);
  await textOf(readSam(input), { onWarning: ({ code }) => codes.push(code) });
  assert.deepEqual(codes, ["hard-clipped", "no-qualities", "no-bases"]);
  await assert.rejects(
    textOf([read("r", 0, { tags: { OQ: "A" } })], { originalQualities: true }),
    /OQ/,
  );
});

async function bamOf(records) {
  using dir = tempDir();
  await writeSam(dir.at("a.bam"), records);
  return Deno.readFileSync(dir.at("a.bam"));
}

Deno.test("summarize and qualityControl take BAM, from a stream too", async () => {
  const bam = await bamOf([read("a", 0), read("b", 16), read("b", 0x100)]);
  const expected = await qualityControl(new Blob(["@a\nAAC\n+\n#5I\n@b\nGTT\n+\nI5#\n"]));
  const summary = { ...expected.summary, fileSize: bam.length };
  assert.deepEqual(await summarize(chunked(bam, [3]), { onWarning: assert.fail }), summary);
  assert.deepEqual(await qualityControl(bam), { ...expected, summary });
});

Deno.test("summarize makes up no quality for BAM, and refuses it cut short", async () => {
  const bare = { id: "bare", sequence: "AC" };
  assert.equal((await summarize(await bamOf([bare]))).format, "fasta");
  assert.equal((await summarize(await bamOf([]))).records, 0);
  await assert.rejects(summarize(await bamOf([read("a", 0), bare])), /"bare": it has no qualities/);
  const bam = await bamOf([read("a", 0)]);
  await assert.rejects(summarize(bam.subarray(0, -28)), { name: "ParseError" });
  await assert.rejects(summarize(bam, { encoding: "phred64" }), /Cannot read BAM as phred64/);
});

Deno.test("summarize gives the same figures of SAM, BAM and CRAM", async () => {
  const figures = async (source, options) => ({ ...await summarize(source, options), fileSize: 0 });
  const expected = await figures("examples/aligned.bam");
  using dir = tempDir();
  for (const omitHeader of [false, true]) {
    await writeSam(dir.at("a.sam"), readSam("examples/aligned.bam"), { omitHeader });
    assert.deepEqual(await figures(dir.at("a.sam")), expected);
  }
  const marked = new Response(`\ufeff${Deno.readTextFileSync(dir.at("a.sam"))}`);
  assert.deepEqual(await figures(marked), expected);
  const reference = "examples/genome.fa";
  assert.deepEqual(await figures("examples/aligned.cram", { reference }), expected);
  await assert.rejects(summarize("examples/aligned.cram"), { code: "missing-reference" });
});
