import assert from "node:assert/strict";
import { zipSync } from "fflate";
import * as z from "npm:zod@4.6.7";
import { parseTable, readTable, TableParseStream } from "../../table/mod.ts";

const schema = z.object({ sampleName: z.string(), reads: z.number() });
const ROWS = [{ sampleName: "µ 1", reads: 12 }, { sampleName: "#2", reads: 7 }];
const CLEAN = "sampleName\treads\nµ 1\t12\n#2\t7\n";
const encode = (text) => new TextEncoder().encode(text);

for (
  const [kind, text, warned = []] of [
    ["a clean file", CLEAN],
    ["a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
    ["CR and no last line end", CLEAN.trim().replaceAll("\n", "\r")],
    ["UTF-16", new Uint8Array(Uint16Array.from(`\ufeff${CLEAN}`, (c) => c.charCodeAt(0)).buffer)],
    ["semicolons, stated", `sep=;\n${CLEAN.replaceAll("\t", ";")}`],
    ["quotes and padding", '"sampleName", "reads"\n µ 1 , "12"\n"#2",7\n'],
    ["blank rows and columns", ",,,\n,sampleName,reads,\n,µ 1,12,\n,,,\n\n,#2,7,,\n"],
    ["other header case", CLEAN.replace("sampleName\treads", "Sample name\tREADS ")],
    ["comments", `# a\n\n## b\tc\n${CLEAN}# the end\n`],
    ["a header written as a comment", `##made by hand\n#${CLEAN}`],
    ["a title", `Run 7, lane 2;\n\n${CLEAN.replaceAll("\t", ";")}`, ["sheet-title"]],
    ["joined files", CLEAN.replace("#2", "sampleName\treads\n#2"), ["repeated-header"]],
  ]
) {
  Deno.test(`Every way to read gives the same rows with ${kind}`, async () => {
    const codes = [];
    assert.deepEqual(parseTable(text, { schema, onWarning: ({ code }) => codes.push(code) }), ROWS);
    assert.deepEqual(codes, warned);
    assert.deepEqual(await Array.fromAsync(readTable(new Blob([text]), { schema })), ROWS);
    const bytes = Array.from(
      typeof text === "string" ? encode(text) : text,
      (b) => Uint8Array.of(b),
    );
    const stream = ReadableStream.from(bytes).pipeThrough(new TableParseStream({ schema }));
    assert.deepEqual(await Array.fromAsync(stream), ROWS);
  });
}

Deno.test("What cannot be read for sure is refused at its line, with the cause", async () => {
  for (
    const [text, code, line, message] of [
      ["sampleName\traeds\na\t1\n", "missing-column", 1, /"raeds" misspelt/],
      ["a\t1\nb\t2\n", "missing-column", 1, /no header give `columns`/],
      ["a\t1\nsampleName\treads\nz\t2\n", "header", 1, /looks like a row/],
      ["sampleName,Reads,READS\n", "duplicate-column", 1, /"reads"/],
      [`${CLEAN}c\n`, "cell-count", 4, /1 cell, expected 2/],
      ["sampleName,reads\na,1,234\n", "cell-count", 2, /needs quotes/],
      [`${CLEAN}"c\t1\nd\t2\n`, "quote", 4, /never closed/],
      [`${CLEAN}"c"d\t1\n`, "quote", 4, /quotes: false/],
      [`${CLEAN}"c\n\nd"\t1\ne\tx\n`, "invalid-cell", 7, /"x"/],
      ["sampleName;reads\na;1.234\n", "invalid-cell", 2, /`decimal`/],
      ["<!DOCTYPE html>\n<p>Not found\n", "wrong-format", 1, /HTML/],
      ["@r\nA\n+\nI\n", "wrong-format", 1, /FASTQ/],
    ]
  ) {
    assert.throws(() => parseTable(text, { schema }), { code, line, message });
    await assert.rejects(Array.fromAsync(readTable(new Blob([text]), { schema })), { code, line });
  }
  const workbook = zipSync({ "xl/workbook.xml": encode("<workbook/>") });
  await assert.rejects(readTable(workbook).header(), /workbook.*Save it as CSV/);
});

Deno.test("With no schema, cells are text under the file's own names", () => {
  for (
    const [text, rows, options] of [
      ["", []],
      ["# nothing\n", []],
      ["a\n", []],
      ["a\n1\n2", [{ a: "1" }, { a: "2" }]],
      ["a, b\tc\n1\t2", [{ "a, b": "1", c: "2" }]],
      ["Title,\na,b\n1,2", [{ a: "1", b: "2" }]],
      [",a\n0,1", [{ column1: "0", a: "1" }]],
      ["__proto__,constructor\n1,2", [JSON.parse('{"__proto__":"1","constructor":"2"}')]],
      ['a\tq\n1\t"II', [{ a: "1", q: '"II' }], { quotes: false }],
      ["a\tb\n 1\t2 ", [{ a: " 1", b: "2 " }], { trim: false }],
      ["a   b\n  1 2 \n", [{ a: "1", b: "2" }], { delimiter: " " }],
      ["#a\tb\n1\t2", [{ "#a": "1", b: "2" }], { comment: "" }],
      ["name\nDoe, Jane", [{ name: "Doe, Jane" }], { delimiter: "\t" }],
    ]
  ) assert.deepEqual(parseTable(text, options), rows, text);
  assert.throws(() => parseTable("name\nDoe, Jane\n"), /title or the only column/);
  assert.throws(() => parseTable("#chrom\tstart\nchr1\t5\nchr2\t6\n"), /comment: ""/);
});

Deno.test("readTable gives the header and preamble, and reads no further than it must", async () => {
  let pulls = 0;
  let cancelled = false;
  const source = new ReadableStream({
    pull: (c) => c.enqueue(pulls++ ? "a\t1\n".repeat(1000) : "# run 7\n\nSampleName\treads\n"),
    cancel: () => cancelled = true,
  });
  const reader = readTable(source, { schema });
  const header = { columns: ["SampleName", "reads"], delimiter: "\t", preamble: ["# run 7", ""] };
  assert.deepEqual(await reader.header(), header);
  for await (const [row] of reader.batches()) {
    assert.deepEqual(row, { sampleName: "a", reads: 1 });
    break;
  }
  assert.ok(cancelled && pulls < 10);
});

Deno.test("readTable refuses compressed data that is cut short", async () => {
  const text = "sampleName\treads\n" + Array.from({ length: 9000 }, (_, i) => `a\t${i}\n`).join("");
  const gzip = new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = await new Response(gzip).bytes();
  assert.equal((await Array.fromAsync(readTable(bytes, { schema }))).length, 9000);
  await assert.rejects(Array.fromAsync(readTable(bytes.subarray(0, 5000))), { code: "truncated" });
});

Deno.test("A code page is never guessed", () => {
  const latin = Uint8Array.from(CLEAN, (c) => c.charCodeAt(0));
  assert.throws(() => parseTable(latin, { schema }), { code: "encoding", line: 2 });
  const options = { schema, encoding: "windows-1252" };
  assert.deepEqual(parseTable(latin, options), ROWS);
  assert.deepEqual(parseTable(`\ufeff${CLEAN}`, options), ROWS);
  assert.equal(parseTable(latin, { encoding: "bytes" })[0].sampleName, "\udcb5 1");
  // In Shift JIS the second byte of this character is a bar.
  const japanese = Uint8Array.of(...encode("a|b\n"), 0x83, 0x7c, ...encode("|1"));
  assert.deepEqual(parseTable(japanese, { encoding: "shift_jis" }), [{ a: "ポ", b: "1" }]);
});
