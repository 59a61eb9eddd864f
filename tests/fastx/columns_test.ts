import assert from "node:assert/strict";
import { qualityStats } from "../../fastq/mod.ts";
import { readFastx, tabulate, writeColumns } from "../../fastx/mod.ts";
import { captured, check, encode, fc, tempDir } from "../_support.ts";
import { contigs, FORMS, GENOME, reads } from "./_records.ts";

const from = (text, options) => readFastx(encode(text), options);
const rows = (...args) => Array.fromAsync(tabulate(...args));
const countOf = (text, pattern) => text.match(pattern)?.length ?? 0;

async function table(records, options) {
  const blob = await captured((sink) => writeColumns(sink, records, options));
  return await blob.text();
}

function baseColumns({ id, sequence }) {
  const share = (pattern) => countOf(sequence, pattern) / (sequence.length || 1);
  return {
    id,
    length: sequence.length,
    gc: share(/[GC]/gi),
    at: share(/[ATU]/gi),
    "count:n-": countOf(sequence, /[N-]/gi),
    "share:AG": share(/[AG]/gi),
  };
}

function readColumns(read) {
  const { quality } = read;
  const stats = qualityStats(quality);
  return {
    ...read,
    ...baseColumns(read),
    q20: countOf(quality, /[5-~]/g) / (quality.length || 1),
    q30: countOf(quality, /[?-~]/g) / (quality.length || 1),
    meanQuality: stats.meanQuality,
    expectedErrors: stats.expectedErrors,
    minScore: stats.min,
    maxScore: stats.max,
    meanScore: stats.mean,
    medianScore: stats.median,
    scoreVariance: stats.variance,
  };
}

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`tabulate() gives the figures of each read in ${name}`, () =>
    check(
      fc.asyncProperty(reads.filter((records) => records.length > 0), async (records) => {
        const expected = records.map(readColumns);
        const actual = await rows(form(records), Object.keys(expected[0]));
        assert.equal(actual.length, expected.length);
        expected.forEach((row, i) => {
          for (const [key, value] of Object.entries(row)) {
            assert.ok(actual[i][key] === value || Math.abs(actual[i][key] - value) < 1e-9, key);
          }
        });
      }),
      20,
    ));

  Deno.test(`tabulate() carries figures across the pieces of long records in ${name}`, async () => {
    for (const more of [() => ({}), ({ sequence }) => ({ sequence })]) {
      const expected = GENOME.map((contig) => ({ ...baseColumns(contig), ...more(contig) }));
      assert.deepEqual(await rows(form(GENOME), Object.keys(expected[0])), expected);
    }
  });
}

Deno.test("tabulate() gives the parts of a name, and null where it does not say", async () => {
  const header = "M7:12:FC3:1:2304:15:19:ACGT 2:Y:18:AC+GT ch=7";
  const expected = {
    header,
    instrument: "M7",
    run: 12,
    flowCell: "FC3",
    lane: 1,
    tile: 2304,
    surface: "bottom",
    swath: 3,
    tileNumber: 4,
    x: 15,
    y: 19,
    umi: "ACGT",
    mate: 2,
    filtered: true,
    control: 18,
    index: "AC+GT",
    "field:ch": "7",
  };
  const columns = Object.keys(expected);
  const nothing = Object.fromEntries(columns.map((name) => [name, null]));
  assert.deepEqual(await rows(from(`>${header}\nA\n>r/1\nA\n>SRR1.2\nA\n`), columns), [
    expected,
    { ...nothing, header: "r/1", mate: 1 },
    { ...nothing, header: "SRR1.2" },
  ]);
  const [row] = await rows(from(">a\nA\n", { name: "x.fa" }), ["file", "quality"]);
  assert.deepEqual(row, { file: "x.fa", quality: null });
});

Deno.test("tabulate() reads scores by the encoding it is given, and never guesses", async () => {
  const [old, columns] = ["@r\nACG\n+\nhTB\n", ["minScore", "q30"]];
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  const asOld = await rows(from(old), columns, { encoding: "phred64", onWarning });
  assert.deepEqual([asOld, warnings], [[{ minScore: 2, q30: 1 / 3 }], []]);
  const asNew = await rows(from(old), columns, { onWarning });
  assert.deepEqual([asNew, warnings], [[{ minScore: 33, q30: 1 }], ["encoding"]]);
  const outside = rows(from(`${old}@s\nA\n+\n5\n`), columns, { encoding: "solexa" });
  await assert.rejects(outside, { code: "encoding", line: 5 });
  await assert.rejects(rows(from(">a\nA\n"), columns), { code: "wrong-format" });
});

Deno.test("tabulate() refuses wrong columns at once", () => {
  for (
    const [columns, message] of [
      [["lenght"], /Did you mean "length"/],
      [["count:"], /no column/],
      [["constructor"], /no column/],
      [["id", "id"], /twice/],
      [[], /one or more/],
      ["id", /a list/],
    ]
  ) assert.throws(() => tabulate([], columns), { name: "TypeError", message });
});

Deno.test("writeColumns() escapes names in TSV, but not qualities", async () => {
  const text = '@a\\b x\ty\x1b[0m µ\nACG\n+\n"\\!\n';
  assert.equal(
    await table(from(text)),
    'id\tdescription\tsequence\tquality\na\\\\b\tx\\ty\\x1b[0m µ\tACG\t"\\!\n',
  );
  assert.deepEqual(JSON.parse(await table(from(text), { format: "jsonl" })), {
    id: "a\\b",
    description: "x\ty\x1b[0m µ",
    sequence: "ACG",
    quality: '"\\!',
  });
  await assert.rejects(table([{ id: "a", sequence: 'A"\t' }], { format: "jsonl" }), TypeError);
});

Deno.test("writeColumns() rounds in TSV alone, and leaves what is unknown empty", async () => {
  const columns = ["gc", "lane", "expectedErrors"];
  const records = [{ id: "a", sequence: "ACG", quality: "III" }];
  assert.equal(await table(records, { columns, omitHeader: true }), "0.666667\t\t0.0003\n");
  const json = await table(records, { columns: ["gc", "lane"], format: "jsonl" });
  assert.equal(json, `{"gc":${2 / 3},"lane":null}\n`);
  assert.equal(await table([], { columns }), "gc\tlane\texpectedErrors\n");
});

Deno.test("writeColumns() writes each record as a line of JSON", () =>
  check(
    fc.asyncProperty(fc.oneof(reads, contigs), async (records) => {
      const lines = (await table(FORMS["a reader"](records), { format: "jsonl" })).split("\n");
      assert.deepEqual(lines.slice(0, -1).map((line) => JSON.parse(line)), records);
    }),
    40,
  ));

Deno.test("writeColumns() takes its format from the extension, and quotes CSV", async () => {
  using dir = tempDir();
  const text = '@a say "x"\nAC\n+\n,I\n';
  const columns = ["description", "quality", "length"];
  for (
    const [name, expected] of [
      ["t.csv", 'description,quality,length\n"say ""x""",",I",2\n'],
      ["t.jsonl", '{"description":"say \\"x\\"","quality":",I","length":2}\n'],
      ["t.txt", 'description\tquality\tlength\nsay "x"\t,I\t2\n'],
    ]
  ) {
    await writeColumns(dir.at(name), from(text), { columns });
    assert.equal(Deno.readTextFileSync(dir.at(name)), expected);
  }
});
