import assert from "node:assert/strict";
import { parseFastq } from "../../fastq/mod.ts";
import { demultiplex, interleave, readFastx } from "../../fastx/mod.ts";
import { check, encode, fc, tempDir } from "../_support.ts";
import { asText, basesOf, FORMS, GENOME, textOf, written } from "./_records.ts";

const samplesOf = (barcodes) =>
  Object.entries(barcodes).map(([name, barcode]) => ({ name, barcode }));
const TWO = samplesOf({ a: "AAAA", b: "CCCC" });
const read = (id, sequence, description = "") => (
  { id, description, sequence, quality: basesOf(sequence.length, "!5?@I") }
);
const from = (record, start) => (
  { ...record, sequence: record.sequence.slice(start), quality: record.quality?.slice(start) }
);
const contents = (dir) =>
  Object.fromEntries(dir.names().map((name) => [name, Deno.readTextFileSync(dir.at(name))]));

/** Returns the counts, and the text of each file by its name. */
async function split(records, samples, { output = "{sample}", ...options } = {}) {
  using dir = tempDir();
  const counts = await demultiplex(records, samples, {
    ...options,
    output: [output].flat().map(dir.at),
  });
  return { counts, files: contents(dir) };
}

Deno.test("demultiplex puts every read in one file, in order: none is lost or doubled", async () => {
  const samples = samplesOf({ a: "AAAAA", b: "CCCCC", c: "ACGTG" });
  const start = fc.oneof(
    textOf("ACGTN", { maxLength: 7 }),
    fc.tuple(fc.constantFrom(...samples), fc.nat(6), textOf("ACGTN", { maxLength: 2 }))
      .map(([{ barcode }, at, slip]) =>
        barcode.slice(0, at) + slip + barcode.slice(at + slip.length) + "GATTACA"
      ),
  );
  const setting = fc.record({
    mismatches: fc.nat(1),
    mates: fc.constantFrom(1, 2),
    umi: fc.boolean(),
    maxMemory: fc.constantFrom(1, undefined),
    form: fc.constantFrom(...Object.values(FORMS)),
  });
  const starts = fc.array(start, { minLength: 1, maxLength: 120, size: "max" });
  await check(
    fc.asyncProperty(starts, setting, async (starts, { mates, umi, form, ...options }) => {
      const inputs = [starts, starts.toReversed()].slice(0, mates)
        .map((all) => all.map((bases, i) => read(`r${i}`, bases)));
      const expected = {};
      for (const name of ["a", "b", "c", "unmatched"]) {
        for (let mate = 1; mate <= mates; mate++) expected[`${name}_R${mate}`] = "";
      }
      const cut = umi ? 7 : 5;
      starts.forEach((bases, i) => {
        const sample = bases.length >= cut &&
          samples.find(({ barcode }) =>
            [...barcode].filter((base, at) => base !== bases[at]).length <= options.mismatches
          );
        inputs.forEach(({ [i]: record }, mate) => {
          if (sample && mate === 0) record = from(record, cut);
          if (sample && umi) record = { ...record, id: `r${i}:${bases.slice(5, 7)}` };
          expected[`${sample ? sample.name : "unmatched"}_R${mate + 1}`] += asText([record]);
        });
      });
      const { counts, files } = await split(
        mates > 1 ? interleave(inputs.map(form)) : form(inputs[0]),
        samples,
        { ...options, readStructure: umi ? "5B2M+T" : "5B+T", output: "{sample}_{read}" },
      );
      assert.deepEqual(files, expected);
      assert.equal(counts.total, starts.length);
      for (const { name, reads } of counts.samples) {
        assert.equal(reads, parseFastq(expected[`${name}_R1`]).length);
      }
    }),
    60,
  );
});

Deno.test("demultiplex leaves the batches that it was given as they were", async () => {
  const text = asText([read("r", "AAAAGT")]);
  const batches = await Array.fromAsync(readFastx(encode(text)).batches());
  await split(batches, TWO, { inline: true });
  assert.equal(await written(batches), text);
});

Deno.test("demultiplex compresses the same bytes with any threads, past many batches", async () => {
  const bases = basesOf(5000, "ACGT");
  const records = Array.from(
    { length: 12_000 },
    (_, i) => read(`r${i}`, TWO[i % 2].barcode + bases.substr(i % 4000, 100)),
  );
  using dir = tempDir();
  for (const threads of [1, 2]) {
    const output = dir.at(`{sample}${threads}.fq.gz`);
    await demultiplex(records, TWO, { inline: true, output, threads, maxMemory: 100_000 });
  }
  assert.deepEqual(Deno.readFileSync(dir.at("b1.fq.gz")), Deno.readFileSync(dir.at("b2.fq.gz")));
  const expected = asText(records.filter((_, i) => i % 2).map((record) => from(record, 4)));
  assert.ok(await written(readFastx(dir.at("b2.fq.gz"))) === expected);
});

Deno.test("demultiplex takes FASTA records of any size", async () => {
  const records = GENOME.map((record) => ({ ...record, sequence: `CCCC${record.sequence}` }));
  const options = { inline: true, output: "{sample}.{ext}", lineWidth: 0 };
  const { files } = await split(FORMS["a reader"](records), TWO, options);
  assert.deepEqual(Object.keys(files), ["a.fa", "b.fa", "unmatched.fa"]);
  assert.ok(files["b.fa"] === asText(GENOME));
});

Deno.test("demultiplex finds the index in a name, with mismatches in each part", async () => {
  const dual = samplesOf({ a: "AAAA+GGTT", b: "AAAA+CCAA" });
  for (
    const [id, description, samples, expected, options] of [
      ["r", "1:N:0:CCCC", TWO, ["b", 1]],
      ["r", "1:N:0:CCNC", TWO, ["b", 0]],
      ["r", "1:N:0:CCNC", TWO, undefined, { mismatches: 0 }],
      ["r", "1:N:0:CCNN", TWO, undefined],
      ["r", "1:N:0:CCC", TWO, undefined],
      ["r", "1:N:0:CCCCAT+GG", TWO, ["b", 1]],
      ["M:6:73:941:1973#aaaa/1", "", TWO, ["a", 1]],
      ["r", "1:N:0:AATA+GGTA", dual, ["a", 0]],
      ["r", "1:N:0:AAAA+GGCC", dual, undefined],
      ["r", "1:N:0:AAAA+TTGG", dual, ["b", 1], { revcompIndex2: true }],
      ["r", "1:N:0:GNAT", samplesOf({ a: "RNAT" }), ["a", 1]],
    ]
  ) {
    const counts = await demultiplex([read(id, "ACGT", description)], samples, options);
    const found = counts.samples.find(({ reads }) => reads);
    assert.deepEqual(found && [found.name, found.exact], expected, description);
  }
  await assert.rejects(demultiplex([read("r", "A", "1:N:0:1")], TWO), { code: "no-barcode" });
  await assert.rejects(demultiplex([read("r", "A", "1:N:0:AAAA")], dual), { code: "no-barcode" });
});

Deno.test("demultiplex cuts inline barcodes of any lengths", async () => {
  const records = [read("r", "AAAAGT"), read("s", "CCCCCAGT"), read("t", "GGGGGG")];
  const samples = samplesOf({ a: "AAAA", b: "CCCCCC" });
  assert.deepEqual((await split(records, samples, { inline: true })).files, {
    a: asText([from(records[0], 4)]),
    b: asText([from(records[1], 6)]),
    unmatched: asText([records[2]]),
  });
});

Deno.test("demultiplex takes index reads, and keeps those of the unmatched", async () => {
  const [reads, indexes] = [["GT", "TG"], ["AAAA", "GGGG"]].map((all) =>
    all.map((bases, i) => read(`r${i}`, bases))
  );
  const { files } = await split(interleave([reads, indexes]), TWO, { readStructure: ["+T", "+B"] });
  assert.deepEqual(files, {
    a: asText([reads[0]]),
    b: "",
    unmatched: asText([reads[1]]),
    unmatched_I1: asText([indexes[1]]),
  });
});

Deno.test("demultiplex pools the barcodes of a sample, and takes a repeated row once", async () => {
  const samples = ["AAAA", "AAAT", "GGGG", "GGGG"].map((barcode) => ({ name: "a", barcode }));
  const records = ["AAAT", "GGGC"].map((bases) => read("r", bases));
  assert.deepEqual((await demultiplex(records, samples, { inline: true, pool: true })).samples, [
    { name: "a", barcodes: ["AAAA", "AAAT", "GGGG"], reads: 2, exact: 1 },
  ]);
  await assert.rejects(demultiplex(records, samples, { inline: true }), { code: "sample-name" });
});

Deno.test("demultiplex refuses up front what could put a read in the wrong file", async () => {
  for (
    const [barcodes, options, error] of [
      [{ a: "AAAA", b: "AATT" }, {}, /differ in only 2 places. Set the `mismatches` option to 0/],
      [{ a: "AAAA", b: "AAAA" }, { mismatches: 0 }, { code: "ambiguous-barcodes" }],
      [{ a: "AAAA", b: "AAAACC" }, { mismatches: 0 }, { code: "ambiguous-barcodes" }],
      [{ a: "AARA", b: "AAGA" }, { mismatches: 0 }, { code: "ambiguous-barcodes" }],
      [{ a: "AAAA+CCCC", b: "AATT+CCGG" }, {}, { code: "ambiguous-barcodes" }],
      [{ a: "AAAA", A: "CCCC" }, {}, { code: "sample-name" }],
      [{ Unmatched: "AAAA" }, {}, { code: "sample-name" }],
      [{ a: "AAAA" }, { readStructure: "5B+T" }, { code: "barcode-length" }],
      [{ a: "AAXA" }, {}, TypeError],
      [{}, {}, /there are no samples/],
      [{ a: "AAAA" }, { output: "all.fq" }, /expected a path with \{sample\}/],
      [{ a: "AAAA" }, { tag: true }, /Cannot use tag/],
    ]
  ) {
    const unread = { [Symbol.asyncIterator]: () => ({ next: () => assert.fail("it was read") }) };
    await assert.rejects(split(unread, samplesOf(barcodes), options), error);
  }
});

Deno.test("demultiplex warns of short reads, and when nothing matches", async () => {
  const codes = [];
  const options = { readStructure: "4B+T", onWarning: ({ code }) => codes.push(code) };
  const counts = await demultiplex([read("r", "AA"), read("s", "GGGGG")], TWO, options);
  assert.deepEqual([counts.unmatched, codes], [2, ["too-short", "no-match"]]);
});

Deno.test("demultiplex keeps sample names text in file names", async () => {
  for (
    const [name, file] of [
      ["../x", "%2E.%2Fx"],
      ["..", "%2E%2E"],
      ["a\\b:c", "a%5Cb%3Ac"],
      ["-rf", "%2Drf"],
      ["a\x1b[0m\t", "a%1B[0m%09"],
      ["%2F", "%252F"],
      ["NUL", "%4EUL"],
      ["x.gz", "x%2Egz"],
      ["x.bz2", "x%2Ebz2"],
      ["{read}$&", "{read}$&"],
      ["__proto__", "__proto__"],
      ["liver 1.5 µl", "liver 1.5 µl"],
    ]
  ) {
    const record = read("r", "A", "1:N:0:AAAA");
    const { files } = await split([record], [{ name, barcode: "AAAA" }]);
    assert.deepEqual(files, { [file]: asText([record]), unmatched: "" });
  }
});

Deno.test("demultiplex leaves old files and no new ones when it fails or is aborted", async () => {
  const text = asText([read("r", "AAAA" + "G".repeat(1000))]).repeat(1000);
  for (const output of ["{sample}.fq", "new/{sample}/reads.fq.gz"]) {
    for (const aborts of [false, true]) {
      using dir = tempDir();
      Deno.writeTextFileSync(dir.at("a.fq"), "old");
      const stopper = new AbortController();
      const chunks = async function* () {
        for (let i = 0; i < 3; i++) yield encode(text);
        assert.ok(dir.names().length > 1, "nothing was being written");
        if (aborts) stopper.abort();
        yield encode("@cut\nAAAA\n+\nI");
      };
      const options = { inline: true, output: dir.at(output), signal: stopper.signal };
      const running = demultiplex(readFastx(chunks()), TWO, options);
      await assert.rejects(running, { name: aborts ? "AbortError" : "ParseError" });
      assert.deepEqual(contents(dir), { "a.fq": "old" });
    }
  }
});
