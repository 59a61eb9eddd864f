import assert from "node:assert/strict";
import { parseQual, readQual, stringifyQual, writeQual } from "../../fasta/mod.ts";
import { readFastx } from "../../fastx/mod.ts";
import { check, chunked, encode, fc, outcome, tempDir } from "../_support.ts";
import { asText, reads } from "../fastx/_records.ts";

const CLEAN = ">a one two\n40 7\n-1\n>empty\n>b\n100\n";
const RECORDS = [
  { id: "a", description: "one two", scores: [40, 7, -1] },
  { id: "empty", description: "", scores: [] },
  { id: "b", description: "", scores: [100] },
];
const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (c) => c.charCodeAt(0)).buffer);

Deno.test("parseQual() and readQual() read untidy files as the clean one", async () => {
  for (
    const bytes of [
      ...[
        CLEAN,
        CLEAN.trimEnd(),
        CLEAN.replaceAll("\n", "\r\n"),
        CLEAN.replaceAll("\n", "\r"),
        CLEAN.replaceAll("\n", "  \n\n"),
        CLEAN.replace("40 7", " 40\t 07"),
        `\ufeff# Title: run\n${CLEAN.replace(">b", "\ufeff>b")}`,
      ].map(encode),
      utf16(`\ufeff${CLEAN}`),
    ]
  ) {
    assert.deepEqual(parseQual(bytes), RECORDS);
    for (const size of [1, 3, 1000]) {
      assert.deepEqual(await Array.fromAsync(readQual(chunked(bytes, [size]))), RECORDS);
    }
  }
  assert.deepEqual([parseQual(""), await Array.fromAsync(readQual(new Blob([])))], [[], []]);
});

Deno.test("readQual() reads a record that is larger than its buffer", async () => {
  const scores = Array.from({ length: 300_000 }, (_, i) => i % 94);
  const [record] = await Array.fromAsync(readQual(new Blob([`>a\n${scores.join(" ")}`])));
  assert.equal(record.scores.join(), scores.join());
});

Deno.test("parseQual() and readQual() say what is wrong, and on which line", async () => {
  for (
    const [text, code, line, message, options] of [
      ["40 40\n", "missing-header", 1, /found "40 40"/],
      ["@r\nAC\n+\nII\n", "wrong-format", 1, /looks like FASTQ/],
      [">a\nACGT\n", "invalid-score", 2, /Is this the FASTA file\?/],
      [">a\n1\n2.5\n", "invalid-score", 3, /record "a": found "2.5"/],
      [">a\n1 - 2\n", "invalid-score", 2, /found "-"/],
      [">a\n1,2\n", "invalid-score", 2, /found "1,2"/],
      [">a\n1 2>b\n3\n", "joined-records", 2, /joined without a line end/],
      [">abcdef\n1\n", "limit", 1, /maxHeaderBytes/, { maxHeaderBytes: 5 }],
      [">a\n1 2\n3 4\n", "limit", 3, /maxRecordBytes/, { maxRecordBytes: 24 }],
    ]
  ) {
    assert.throws(() => parseQual(text, options), { code, line, message });
    const { error } = await outcome(readQual(chunked(encode(text), [1000]), options));
    assert.deepEqual([error.code, error.line], [code, line]);
  }
});

Deno.test("readQual() releases its source when the loop is left", async () => {
  let cancelled = false;
  const source = new ReadableStream({
    pull: (controller) => controller.enqueue(encode(CLEAN.repeat(1000))),
    cancel: () => void (cancelled = true),
  });
  for await (const _ of readQual(source)) break;
  assert.ok(cancelled);
});

Deno.test("writeQual() compresses by extension, and a cut file is an error", async () => {
  using dir = tempDir();
  assert.equal(await writeQual(dir.at("a.qual.gz"), RECORDS), 3);
  assert.deepEqual(await Array.fromAsync(readQual(dir.at("a.qual.gz"))), RECORDS);
  const { error } = await outcome(readQual(Deno.readFileSync(dir.at("a.qual.gz")).slice(0, 40)));
  assert.match(error.message, /truncated|cut short|ends/);
});

Deno.test("stringifyQual() wraps between numbers", () => {
  const records = [{ id: "a", scores: [40, 7, 12, 3] }];
  assert.deepEqual([0, 1, 4, 7].map((lineWidth) => stringifyQual(records, { lineWidth })), [
    ">a\n40 7 12 3\n",
    ">a\n40\n7\n12\n3\n",
    ">a\n40 7\n12 3\n",
    ">a\n40 7 12\n3\n",
  ]);
});

Deno.test("stringifyQual() writes batches as it writes records, and they read back", () =>
  check(fc.asyncProperty(reads, fc.nat(20), async (records, lineWidth) => {
    const text = stringifyQual(records, { lineWidth });
    const batches = await Array.fromAsync(readFastx(encode(asText(records))).batches());
    assert.equal(stringifyQual(batches, { lineWidth }), text);
    const expected = records.map(({ id, description, quality }) => (
      { id, description, scores: [...encode(quality)].map((byte) => byte - 33) }
    ));
    assert.deepEqual(parseQual(text), expected);
  })));

Deno.test("stringifyQual() refuses a record that would not read back", () => {
  for (
    const record of [
      { id: "a b", scores: [1] },
      { id: "a", scores: [1.5] },
      { id: "a", scores: "12" },
      { id: "a", quality: "I I" },
      { id: "a", sequence: "AC" },
    ]
  ) assert.throws(() => stringifyQual([record]), TypeError);
});

Deno.test("parseQual() refuses comments and blank lines by option", () => {
  const text = "# one\n; two\n>a\n1 2\n\n3\n";
  assert.deepEqual(parseQual(text)[0].scores, [1, 2, 3]);
  assert.throws(() => parseQual(text, { hashComments: false }), { code: "comment", line: 1 });
  assert.throws(() => parseQual(text, { semicolonComments: false }), { code: "comment", line: 2 });
  assert.throws(() => parseQual(text, { pedantic: true }), { code: "comment", line: 1 });
  assert.throws(() => parseQual(">a\n1\n\n", { pedantic: true }), { code: "blank-line", line: 3 });
  assert.deepEqual(parseQual(">a\r\n1 2\r\n", { pedantic: true })[0].scores, [1, 2]);
});
