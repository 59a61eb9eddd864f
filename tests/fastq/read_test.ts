import assert from "node:assert/strict";
import { readFastq } from "../../fastq/mod.ts";
import { summarize } from "../../stats/mod.ts";
import { tempDir } from "../_support.ts";
import { fastq, latin1, letters, read, utf16, wrap, WRONG_THINGS } from "./_ways.ts";

const A = "@r1 5µm\nACGT\n+\n@II#\n";
const B = "@r2\nggN\n+\n+5~\n";
const CLEAN = A + B;
const RECORDS = [read("r1", "ACGT", "@II#", "5µm"), read("r2", "ggN", "+5~")];

const SAME = {
  "LF": CLEAN,
  "CRLF": CLEAN.replaceAll("\n", "\r\n"),
  "CR": CLEAN.replaceAll("\n", "\r"),
  "mixed line ends": "@r1 5µm\r\nACGT\n+\r@II#\r\n@r2\rggN\r\n+\n+5~\r",
  "no final line end": CLEAN.trimEnd(),
  "a byte-order mark": `\ufeff${CLEAN}`,
  "the marks of joined files": `\ufeff${A}\ufeff${B}`,
  "UTF-16LE": utf16(`\ufeff${CLEAN.replaceAll("\n", "\r\n")}`, "le"),
  "UTF-16BE": utf16(`\ufeff${CLEAN}`, "be"),
  "UTF-16 with no mark": utf16(CLEAN, "le"),
  "blank lines": `\n \n${A}\n\t\n${B}\n\n`,
  "comments": `#made\n;by hand\n${A}# next one\n${B}; the end\n`,
  "trailing spaces": "@r1 5µm\nACGT \n+ \n@II#  \n@r2\nggN\t\n+r2 \n+5~ ",
  "titles on the + lines": "@r1 5µm\nACGT\n+r1 5µm\n@II#\n@r2\nggN\n+r2\n+5~\n",
  "wrapping": "@r1 5µm\nAC\nGT\n+\n@I\nI#\n@r2\ngg\nN\n+\n+\n5\n~\n",
};
for (const [name, input] of Object.entries(SAME)) {
  Deno.test(`readFastq() gives the clean file's records despite ${name}`, () =>
    fastq.reads(input, RECORDS));
}

const ODD = {
  "an empty file": ["", []],
  "only blank lines": ["\n\r\n", []],
  "an empty ID": ["@\nA\n+\nI\n", [read("", "A", "I")]],
  "empty reads": ["@a\n\n+\n\n@b\n+\n@c\n\n+", [
    read("a", "", ""),
    read("b", "", ""),
    read("c", "", ""),
  ]],
  "SAM tags": ["@r\tMM:Z:C+m\tML:B:C\nA\n+\nI\n", [read("r", "A", "I", "MM:Z:C+m\tML:B:C")]],
  "a second @ or >": ["@r@1 >x @y\nA\n+\nI\n", [read("r@1", "A", "I", ">x @y")]],
  "a Latin-1 header": [latin1("@\xb5 5\xb5m\nA\n+\nI\n"), [read("\udcb5", "A", "I", "5\udcb5m")]],
  "scores of 0 and 93": ["@r\nAC\n+\n!~\n", [read("r", "AC", "!~")]],
  "colour space with and without a primer quality": [
    "@a\nT01.3\n+\n@III\n@b\nT012\n+\n!III\n@c\nG3\n+\nI",
    [read("a", "T01.3", "@III"), read("b", "T012", "!III"), read("c", "G3", "I")],
  ],
  "wrapped qualities that look like a record": [
    "@r\nACGTACGTAC\n+\nII\n@r\nAC\n+r\nII\n",
    [read("r", "ACGTACGTAC", "II@rAC+rII")],
  ],
  "a comment after a quality line that starts with @": [
    `@r\nACGT\n+\nII\n@I\n# a note\n${B}`,
    [read("r", "ACGT", "II@I"), RECORDS[1]],
  ],
  "a byte-order mark after a quality line that starts with @": [
    `@r\nACGT\n+\nII\n@I\n\ufeff${B}`,
    [read("r", "ACGT", "II@I"), RECORDS[1]],
  ],
};
for (const [name, [input, records]] of Object.entries(ODD)) {
  Deno.test(`readFastq() reads ${name}`, () => fastq.reads(input, records));
}

// Each follows one sound record, so its header is on line 5.
const FAULTS = {
  "a short quality": [`@x\nACGT\n+\nIII\n${B}`, "quality-length", 8, /length is 3, expected 4/],
  "a short last quality": ["@x\nACGT\n+\nIII\n", "quality-length", 8, /is 3, expected 4/],
  "a quality padded with a space": ["@x\nACGT\n+\nIII \n", "quality-length", 8, /is 3, expected 4/],
  "a long quality": ["@x\nACGT\n+\nIIIII\n", "quality-length", 8, /is 5, expected 4/],
  "colour space two qualities short": ["@x\nT012\n+\nII\n", "quality-length", 8, /is 2/],
  "a quality short by the next header": [`@x\nACGT\n+\nI\n${B}`, "quality-length", 8, /is 1/],
  "a quality short by three lines": [
    "@x\nACGTACGT\n+\nI\n@r2\nACG\n+\n@II\n",
    "quality-length",
    8,
    /is 1, expected 8/,
  ],
  "a quality short by a whole record": [
    `@x\nACGTACGTACG\n+\nI\n${B}`,
    "quality-length",
    8,
    /is 1, expected 11/,
  ],
  "no quality, where the next record would fill it": [
    `@x\nACGTACGTAC\n+\n${B}`,
    "quality-length",
    7,
    /is 0, expected 10/,
  ],
  "no bases before a quality that starts with @": [
    `@x\n+\n@III\n${B}`,
    "quality-length",
    7,
    /is 4, expected 0/,
  ],
  "no quality, where the next header and bases would fill it": [
    `@x\nACGTAC\n+\n${B}`,
    "quality-length",
    7,
    /is 0, expected 6/,
  ],
  "a space in the qualities": ["@x\nACGT\n+\nI II\n", "invalid-quality", 8, /a space.*column 2/],
  "DEL in the qualities": ["@x\nACGT\n+\nIII\x7f\n", "invalid-quality", 8, /0x7f/],
  "a space in the bases": ["@x\nAC GT\n+\nIIIII\n", "invalid-base", 6, /a space.*column 3/],
  "another title": ["@x\nACGT\n+y\nIIII\n", "plus-mismatch", 7, /says "y"/],
  "no + line": [`@x\nACGT\nIIII\n${B}`, "missing-plus", 8, /"\+" line is missing/],
  "an end in the header": ["@x", "truncated", 5, /truncated/],
  "an end in the bases": ["@x\nAC", "truncated", 6, /truncated/],
  "an end after the + line": ["@x\nACGT\n+\n", "truncated", 7, /0 of 4/],
  "an end in the qualities": ["@x\nACGT\n+\nII", "truncated", 8, /2 of 4/],
};
for (const [name, [text, code, line, message]] of Object.entries(FAULTS)) {
  Deno.test(`readFastq() refuses ${name}, with line and ID`, async () => {
    for (const end of ["\n", "\r\n", "\r"]) {
      await fastq.refuses((A + text).replaceAll("\n", end), { code, line, message, recordId: "x" });
    }
  });
}

Deno.test("readFastq() quotes text that stands where a header should", async () => {
  const code = "missing-header";
  await fastq.refuses(`\nMy reads\n${A}`, { code, line: 2, message: /"My reads"/ });
  await fastq.refuses(`${A}#II#\n${B}`, { code, line: 5, message: /after record "r1".*"#II#"/ });
});

Deno.test("readFastq() counts a byte-order mark in byteOffset", () =>
  fastq.refuses("\ufeff@x\nA!\n+\nII\n", { line: 2, byteOffset: 7 }));

for (const [input, message] of WRONG_THINGS) {
  Deno.test(`readFastq() says that the wrong thing looks like ${message.source}`, () =>
    fastq.refuses(input, { message }, {}, { summary: !/^[SB]AM$/.test(message.source) }));
}

Deno.test("readFastq() names FASTA and a folder", async () => {
  await fastq.refuses(">a\nAC\n", { code: "wrong-format", message: /like FASTA/ }, {}, {
    summary: false,
  });
  using dir = tempDir();
  await assert.rejects(Array.fromAsync(readFastq(dir.path)), /folder|directory/);
  await assert.rejects(summarize(dir.path), /folder|directory/);
});

Deno.test("readFastq() finds no records in an empty gzip, and summarize() no NaN", async () => {
  const gzip = await new Response(new Blob([]).stream().pipeThrough(new CompressionStream("gzip")))
    .bytes();
  assert.deepEqual(await Array.fromAsync(readFastq(gzip)), []);
  const { records, meanLength, gc, q20, meanQuality } = await summarize(gzip);
  assert.deepEqual([records, meanLength, gc, q20, meanQuality], [0, 0, 0, 0, 0]);
});

Deno.test("readFastq() reads a 4 Mb read, wrapped or not", async () => {
  const [sequence, quality] = [letters(4e6), letters(4e6, "@+I5")];
  for (const width of [4e6, 800]) {
    const text = `${A}@long\n${wrap(sequence, width)}\n+\n${wrap(quality, width)}\n${B}`;
    await fastq.reads(text, [RECORDS[0], read("long", sequence, quality), RECORDS[1]]);
  }
});

Deno.test("readFastq() refuses what passes a limit, names the option, and is not lenient", async () => {
  // The header has 10 bytes, and the record 23 without its last line end.
  const text = `${B}@0123456789\nACGT\n+\nIIII\n`;
  const records = [RECORDS[1], read("0123456789", "ACGT", "IIII")];
  for (const [option, enough] of [["maxHeaderBytes", 10], ["maxRecordBytes", 23]]) {
    await fastq.reads(text, records, { [option]: enough });
    const error = { code: "limit", line: 5, message: new RegExp(option) };
    await fastq.refuses(text, error, { [option]: enough - 1, lenient: true });
  }
});

Deno.test("readFastq() stops reading a line that never ends", async () => {
  for (const [start, option] of [["@", "maxHeaderBytes"], ["@r\n", "maxRecordBytes"]]) {
    const endless = (async function* () {
      yield latin1(start);
      for (let i = 0; i < 100; i++) yield new Uint8Array(50_000).fill(65);
      assert.fail("read far past the limit");
    })();
    await assert.rejects(Array.fromAsync(readFastq(endless, { [option]: 300_000 })), {
      code: "limit",
    });
  }
});
