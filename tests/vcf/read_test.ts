import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { parseVcf, readVcf, VcfHeader, VcfParseStream, writeVcf } from "../../vcf/mod.ts";
import { check, chunked, encode, fc, outcome, ROOT, tempDir } from "../_support.ts";
import { HEADER, LINES, tabbed, TEXT } from "./_example.ts";

const linesOf = (records) => Array.fromAsync(records, String);
const utf16 = (text) =>
  new Uint8Array(Uint16Array.from(`\ufeff${text}`, (unit) => unit.charCodeAt(0)).buffer);

Deno.test("readVcf() reads the same records from text as people save it, cut anywhere", async () => {
  for (
    const bytes of [
      ...[
        TEXT.trimEnd(),
        TEXT.replaceAll("\n", "\r\n"),
        TEXT.replaceAll("\n", "\r"),
        `\ufeff${TEXT}`,
        `\n# note\n${TEXT.replaceAll("\n", "\n \n")}# end\n`,
        TEXT.replaceAll("\n", "\t\t\n"),
        `; note\n${TEXT}; end\n`,
        TEXT.replaceAll("\n", " \n"),
      ].map(encode),
      utf16(TEXT),
      gzipSync(TEXT),
    ]
  ) {
    for (const sizes of [[1], [7, 64], [1e6]]) {
      const reader = readVcf(chunked(bytes, sizes));
      assert.deepEqual((await reader.header()).samples, ["a", "b", "c"]);
      assert.deepEqual(await linesOf(reader), LINES);
    }
    assert.deepEqual(await linesOf(chunked(bytes, [5]).pipeThrough(new VcfParseStream())), LINES);
  }
});

Deno.test("readVcf() says where text is bad, after the records before it", async () => {
  for (
    const [tail, code, message] of [
      ["20 5 . A C . . . GT 0/0 0/0\n", "column-count", /11 columns, expected 12/],
      ["20 5 . A C . . . GT 0/0 0/0 0/0 0/0\n", "column-count", /13 columns/],
      ["20 5 . A C . . . GT 0/0", "truncated", /cut short/],
      ["20 5e3 . A C . . . GT 0/0 0/0 0/0\n", "invalid-record", /POS is "5e3"/],
      ["20 5 .  C . . . GT 0/0 0/0 0/0\n", "invalid-record", /REF is empty/],
      ["#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a c b\n", "repeated-header", /joined/],
    ]
  ) {
    const { records, error } = await outcome(readVcf(encode(TEXT + tabbed(tail))));
    assert.deepEqual([records.length, error.code, error.line, error.byteOffset], [
      4,
      code,
      18,
      TEXT.length,
    ]);
    assert.match(error.message, message);
  }
});

Deno.test("readVcf() names the wrong kind of input, and a header that is absent or cut short", async () => {
  for (
    const [source, code, message] of [
      [`${ROOT}examples/aligned.bam`, "wrong-format", /BAM/],
      [encode("<html>404</html>"), "wrong-format", /HTML/],
      [encode("##gff-version 3\n"), "wrong-format", /GFF/],
      [encode(LINES[0]), "invalid-header", /#CHROM/],
      [encode(HEADER.slice(0, 90)), "truncated", /#CHROM/],
      [encode(HEADER.replaceAll("\t", " ")), "invalid-header", /13: .*tabs/],
    ]
  ) await assert.rejects(linesOf(readVcf(source)), { code, message });
  for (const option of ["maxHeaderBytes", "maxRecordBytes"]) {
    await assert.rejects(linesOf(readVcf(encode(TEXT), { [option]: 50 })), {
      code: "limit",
      message: RegExp(option),
    });
  }
});

Deno.test("readVcf() takes empty input, bare records under a header, and joined files", async () => {
  assert.deepEqual(await linesOf(readVcf(new Uint8Array())), []);
  const [header, bare] = [new VcfHeader(HEADER), encode(LINES.join("\n"))];
  assert.deepEqual(await linesOf(readVcf(bare, { header })), LINES);
  const codes = [];
  assert.equal(parseVcf(TEXT + TEXT, { onWarning: ({ code }) => codes.push(code) }).length, 8);
  assert.deepEqual(codes, ["repeated-header"]);
});

Deno.test("readVcf() refuses BGZF without its end marker, unless lenient", async () => {
  using dir = tempDir();
  await writeVcf(dir.at("a.vcf.gz"), parseVcf(TEXT));
  const cut = Deno.readFileSync(dir.at("a.vcf.gz")).slice(0, -28);
  await assert.rejects(linesOf(readVcf(cut)), { name: "ParseError" });
  assert.deepEqual(await linesOf(readVcf(cut, { lenient: true })), LINES);
});

Deno.test("readVcf() keeps records of lines longer than its buffer, and of very many short ones", async () => {
  for (const [samples, sites] of [[80_000, 3], [0, 30_000]]) {
    const header = new VcfHeader({ samples: Array.from({ length: samples }, (_, i) => `s${i}`) });
    const tail = samples ? `\tGT${"\t0|1".repeat(samples)}` : "";
    const lines = Array.from({ length: sites }, (_, i) => tabbed(`1 ${i + 1} . A C . . .`) + tail);
    const records = await Array.fromAsync(readVcf(encode(header.text + lines.join("\n"))));
    assert.deepEqual(records.map(String), lines);
  }
});

Deno.test("A VcfBatch gives what its records do, and a reused one expires", async () => {
  const [batch] = await Array.fromAsync(readVcf(encode(TEXT)).batches());
  parseVcf(TEXT).forEach((record, i) => {
    assert.deepEqual(batch.record(i), record);
    for (const field of ["contig", "start", "end", "quality"]) {
      assert.equal(batch[field](i), record[field]);
    }
    assert.deepEqual(batch.genotypeArrays(i), record.genotypeArrays());
  });
  assert.throws(() => batch.start(4), RangeError);
  const [lent] = await Array.fromAsync(readVcf(encode(TEXT)).batches({ reuse: true }));
  assert.throws(() => lent.start(0), /after the next/);
});

Deno.test("Damaged text gives the same records or ParseError however it is cut", () => {
  const edit = fc.tuple(
    fc.nat(TEXT.length - 1),
    fc.constantFrom(...encode("\t\n\r:;,=./|#<\0"), 0xb5),
  );
  return check(fc.asyncProperty(fc.array(edit, { maxLength: 3 }), async (edits) => {
    const bytes = encode(TEXT);
    for (const [at, byte] of edits) bytes[at] = byte;
    const values = async function* (source) {
      for await (const record of readVcf(source)) {
        yield [record.toObject(), record.end, record.genotypeArrays()];
      }
    };
    assert.deepEqual(await outcome(values(chunked(bytes, [13]))), await outcome(values(bytes)));
  }));
});

Deno.test("readVcf warns of a last record that may be cut inside its last column", async () => {
  for (const [text, expected] of [[TEXT, []], [TEXT.slice(0, -2), ["missing-newline"]]]) {
    const codes = [];
    const reader = readVcf(chunked(encode(text), [7]), {
      onWarning: ({ code }) => codes.push(code),
    });
    assert.equal((await linesOf(reader)).length, LINES.length);
    assert.deepEqual(codes, expected);
  }
});
