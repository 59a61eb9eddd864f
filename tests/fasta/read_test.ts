import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { parseFasta, readFasta, readFastaPieces } from "../../fasta/mod.ts";
import { summarize } from "../../stats/mod.ts";
import { encode, tempDir } from "../_support.ts";
import { contig, fasta, latin1, letters, utf16, wrap, WRONG_THINGS } from "../fastq/_ways.ts";

const A = ">a 5µm\nACGT\nac\n";
const B = ">b\nNN-*\n";
const CLEAN = A + B;
const RECORDS = [contig("a", "ACGTac", "5µm"), contig("b", "NN-*")];

const SAME = {
  "LF": CLEAN,
  "CRLF": CLEAN.replaceAll("\n", "\r\n"),
  "CR": CLEAN.replaceAll("\n", "\r"),
  "mixed line ends": ">a 5µm\r\nACGT\rac\n>b\rNN-*\r\n",
  "no final line end": CLEAN.trimEnd(),
  "a byte-order mark": `\ufeff${CLEAN}`,
  "the marks of joined files": `\ufeff${A}\ufeff${B}`,
  "UTF-16LE": utf16(`\ufeff${CLEAN.replaceAll("\n", "\r\n")}`, "le"),
  "UTF-16BE": utf16(`\ufeff${CLEAN}`, "be"),
  "UTF-16 with no mark": utf16(CLEAN, "le"),
  "blank lines": `\n \n>a 5µm\n\nACGT\n\t\nac\n\n${B}\n\n`,
  "a megabyte of spaces first": `${" ".repeat(1e6)}\n${CLEAN}`,
  "trailing spaces": CLEAN.replaceAll("\n", " \t\n"),
  "comments": `#made\n;by hand\n>a 5µm\n;one\nACGT\n#two >\nac\n${B};end`,
  "bases in blocks": ">a 5µm\n AC GT\tac\n>b\nN N - *\n",
};
for (const [name, input] of Object.entries(SAME)) {
  Deno.test(`readFasta() gives the clean file's records despite ${name}`, () =>
    fasta.reads(input, RECORDS));
}

const NUMBERED = ">a\n  1 acgt ac\n  7 gg 8\n";
const ODD = {
  "an empty file": ["", []],
  "only comments": ["; nothing\n", []],
  "empty records and IDs": [">a\n>\nA\n> x\n>b", [
    contig("a", ""),
    contig("", "A"),
    contig("", "", "x"),
    contig("b", ""),
  ]],
  "a tab or a second > in a header": [">a>1\tx >y\tz\nA\n", [contig("a>1", "A", "x >y\tz")]],
  "a Latin-1 header": [latin1(">\xb5 5\xb5m\nA\n"), [contig("\udcb5", "A", "5\udcb5m")]],
  "the symbols of alignments": [">a\n?A=_~.\n", [contig("a", "?A=_~.")]],
  "position numbers with digits: drop": [NUMBERED, [contig("a", "acgtacgg")], { digits: "drop" }],
  "colour space with digits: keep": [">a\nT01\n.23\n", [contig("a", "T01.23")], { digits: "keep" }],
  "; comments when # is off": [">a\n;x\nA\n", [contig("a", "A")], { hashComments: false }],
  "# comments when ; is off": [">a\n#x\nA\n", [contig("a", "A")], { semicolonComments: false }],
  "plain letters with pedantic": [`${A}>b\r\nN`, [RECORDS[0], contig("b", "N")], {
    pedantic: true,
  }],
  "comments into their records with keepComments": [
    "#1\n>a\n;2\nAC\n#3\nGT\n;4\n>b\nA\n>c\nA\n>d\nA\n#5",
    [
      { ...contig("a", "ACGT"), comments: ["#1", ";2", "#3"] },
      { ...contig("b", "A"), comments: [";4"] },
      contig("c", "A"),
      { ...contig("d", "A"), comments: ["#5"] },
    ],
    { keepComments: true },
  ],
  "a kept comment before rare symbols or digits": [
    ">a\n;1\n??\n>b\n;2\n01\n>c\n",
    [
      { ...contig("a", "??"), comments: [";1"] },
      { ...contig("b", "01"), comments: [";2"] },
      contig("c", ""),
    ],
    { keepComments: true, digits: "keep" },
  ],
};
for (const [name, [input, records, options]] of Object.entries(ODD)) {
  Deno.test(`readFasta() reads ${name}`, () => fasta.reads(input, records, options));
}

const pedantic = { pedantic: true };
const FAULTS = {
  "position numbers": [NUMBERED, "digits", 2, /position numbers.*`digits`.*"drop"/],
  "files joined with no line end": [">a\nAC\nGT>b\nAC\n", "joined-records", 3, /joined/],
  "a control byte": [">a\nAC\n\nG\0\n", "invalid-base", 4, /0x00/],
  "a letter that is not ASCII": [">a\nAC\n\uff21\n", "invalid-base", 3, /0xef/],
  "a comment mark within a line": [">a\nAC;x\n", "invalid-base", 2, /";"/],
  "# when it is off": [">a\n#x\n", "comment", 2, /hashComments/, { hashComments: false }],
  "; when it is off": [">a\n;x\n", "comment", 2, /semicolonComments/, { semicolonComments: false }],
  "a comment with pedantic": [">a\nA\n;x\n", "comment", 3, /pedantic/, pedantic],
  "a blank line with pedantic": [">a\nA\n\nC\n", "blank-line", 3, /pedantic/, pedantic],
  "a gap with pedantic": [">a\nA\nA-\n", "invalid-base", 3, /pedantic/, pedantic],
  "a space with pedantic": [">a\nA \n", "invalid-base", 2, /pedantic/, pedantic],
};
for (const [name, [text, code, line, message, options]] of Object.entries(FAULTS)) {
  Deno.test(`readFasta() refuses ${name}, with line and ID`, async () => {
    for (const end of ["\n", "\r\n", "\r"]) {
      await fasta.refuses(
        text.replaceAll("\n", end),
        { code, line, message, recordId: "a" },
        options,
      );
    }
  });
}

Deno.test("readFasta() quotes text before the first record, however long", async () => {
  const code = "missing-header";
  await fasta.refuses(`#x\n\nMy genes\n${A}`, {
    code,
    line: 3,
    byteOffset: 4,
    message: /"My genes"/,
  });
  await fasta.refuses("ACGT".repeat(999), { code, line: 1, message: /"ACGTACGT/ }, {
    maxHeaderBytes: 1000,
  });
});

Deno.test("readFasta() counts a byte-order mark in byteOffset", () =>
  fasta.refuses("\ufeff>a\nA!\n", { line: 2, byteOffset: 7 }));

Deno.test("parseFasta() refuses an unknown value of digits", () => {
  assert.throws(() => parseFasta("", { digits: true }), TypeError);
});

for (const [input, message] of WRONG_THINGS) {
  Deno.test(`readFasta() says that the wrong thing looks like ${message.source}`, () =>
    fasta.refuses(input, { message }, {}, { summary: !/^[SB]AM$/.test(message.source) }));
}

Deno.test("readFasta() names FASTQ, compressed BAM and a folder", async () => {
  await fasta.refuses("@a\nA\n+\nI\n", { message: /like FASTQ/ }, {}, { summary: false });
  await assert.rejects(Array.fromAsync(readFasta(gzipSync("BAM\x01\0\0\0\0"))), /like BAM/);
  using dir = tempDir();
  await assert.rejects(Array.fromAsync(readFasta(dir.path)), /folder|directory/);
});

Deno.test("readFasta() finds no records in an empty gzip", async () => {
  assert.deepEqual(await Array.fromAsync(readFasta(gzipSync(""))), []);
});

Deno.test("readFasta() reads a chromosome, on one line or wrapped", async () => {
  const sequence = letters(4e6);
  for (const width of [4e6, 60]) {
    await fasta.reads(`${A}>chr\n${wrap(sequence, width)}\n${B}`, [
      RECORDS[0],
      contig("chr", sequence),
      RECORDS[1],
    ]);
  }
});

Deno.test("readFasta() keeps the comments of a long record", async () => {
  const half = letters(3e5);
  const records = [{ ...contig("a", half + half), comments: ["#1", "#2"] }, RECORDS[1]];
  await fasta.reads(`#1\n>a\n${half}\n#2\n${half}\n${B}`, records, { keepComments: true });
});

Deno.test("readFasta() refuses a header past maxHeaderBytes", async () => {
  const text = `${B}>0123456789\nA\n`;
  await fasta.reads(text, [RECORDS[1], contig("0123456789", "A")], { maxHeaderBytes: 10 });
  await fasta.refuses(text, { code: "limit", line: 3, message: /maxHeaderBytes/ }, {
    maxHeaderBytes: 9,
  });
});

Deno.test("readFasta() refuses a record past maxRecordBytes, which summarize() never holds", async () => {
  for (const length of [100, 600_000]) {
    const text = `${B}>c\n${letters(length)}\n`;
    await fasta.reads(text, [RECORDS[1], contig("c", letters(length))], {
      maxRecordBytes: length + 1,
    });
    const options = { maxRecordBytes: length };
    const error = { code: "limit", line: 3, recordId: "c", message: /maxRecordBytes/ };
    await fasta.refuses(text, error, options, { summary: false });
    assert.equal((await summarize(encode(text), options)).maxLength, length);
  }
});

Deno.test("readFastaPieces() gives small pieces that join up to the records", async () => {
  const records = [
    contig("a", letters(150_000)),
    contig("long-header", letters(900_000, "ACGT", 2), "x".repeat(70_000)),
    contig("empty", ""),
    contig("longer-header", letters(300_000, "ACGT", 3), "y".repeat(300_000)),
  ];
  const small = Array.from({ length: 30 }, (_, i) => contig(`s${i}`, letters(4000, "ACGT", i)));
  for (const all of [records, [...small, records[1]]]) {
    const text = all.map((r) => `>${r.id} ${r.description}\n${r.sequence}\n`).join("");
    const joined = [];
    let sequence = "";
    for await (const piece of readFastaPieces(encode(text), { maxRecordBytes: 1000 })) {
      assert.equal(piece.start, sequence.length);
      assert.ok(piece.sequence.length <= 256 * 1024, `${piece.sequence.length} bases`);
      sequence += piece.sequence;
      if (!piece.last) continue;
      joined.push(contig(piece.id, sequence, piece.description));
      sequence = "";
    }
    assert.deepEqual(joined, all);
    await fasta.reads(text, all);
  }
});
