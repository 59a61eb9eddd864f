import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { buildFai, buildGzi, readFai, readGzi, writeFai, writeGzi } from "../../fasta/mod.ts";
import { check, chunked, encode, fc, tempDir } from "../_support.ts";

const columns = (entries) => entries.map((entry) => Object.values(entry).join(" ")).join("; ");

/** The example of the `faidx` manual page. */
const EXAMPLE = `>one\n${"ATGC".repeat(7)}AT\n${"GCAT".repeat(7)}GC\nATGCAT\n` +
  ">two another chromosome\nATGCATGCATGCAT\nGCATGCATGCATGC\n";

Deno.test("buildFai() places each record, wherever the chunks end", async () => {
  for (
    const [text, expected] of [
      [EXAMPLE, "one 66 5 30 31; two 28 98 14 15"],
      [EXAMPLE.replaceAll("\n", "\r\n"), "one 66 6 30 32; two 28 103 14 16"],
      [EXAMPLE.replaceAll("\n", "\r"), "one 66 5 30 31; two 28 98 14 15"],
      ["\ufeff>a\nAC\n\ufeff>b\nA\n", "a 2 6 2 3; b 1 15 1 2"],
      [">a\nACG", "a 3 3 3 4"],
      [">a\nACG \nACG \nA\n", "a 7 3 3 5"],
      ["> a b\nACG\n\n\n>b\nA\n", "a 3 6 3 4; b 1 15 1 2"],
      ["#c\n>a\tb\n;c\n\nA-*\n?=A\n;c\n", "a 6 12 3 4"],
      [">a\nACGTA\nACGTA\nAC\n>b\nACGTA\n", "a 12 3 5 6; b 5 21 5 6"],
      ["", ""],
    ]
  ) {
    for (const size of [1, 2, 7, 1000]) {
      assert.equal(columns(await buildFai(chunked(encode(text), [size]))), expected, text);
    }
  }
});

Deno.test("buildFai() refuses what cannot be indexed, naming the line and the fix", async () => {
  for (
    const [data, code, line, message] of [
      [">a\nACG\nAC\nACG\n", "uneven-lines", 3, /2 bases, expected 3.*seqs convert/],
      [">a\nACG\nACGT\n", "uneven-lines", 3, /4 bases, expected 3/],
      [">a\nACG\nACG\nA\nC\nACG\n", "uneven-lines", 4, /1 bases/],
      [">a\nACG\n\nACG\n", "uneven-lines", 3, /0 bases/],
      [">a\nACG\n;cc\nACG\n", "uneven-lines", 3, /0 bases/],
      [">a\nACG\nACG\r\nA\n", "uneven-lines", 3, /5 bytes/],
      [">a\nACG\nAC\r\nACG\n", "uneven-lines", 3, /2 bases/],
      [">a\nA\n>a b\nC\n", "duplicate-id", 3, /line 1 .*seqs dedupe/],
      [">a\nACG\nA>b\nACG\n", "joined-records", 3, /joined/],
      [">a\n1 ACG\n", "digits", 2, /--digits drop/],
      [">a\nACG\nA\0G\n", "invalid-base", 3, /0x00/],
      [`>a\n${"ACGT ".repeat(300)}\n`, "space", 2, /seqs convert/],
      ["hello\n>a\nA\n", "missing-header", 1, /"hello"/],
      ["@r\nA\n+\nI\n", "wrong-format", 1, /FASTQ/],
      [Uint8Array.of(255, 254, 62, 0, 97, 0, 10, 0), "utf-16", 1, /UTF-16.*seqs convert/],
      [gzipSync(">a\nA\n"), "not-bgzf", undefined, /seqs compress/],
    ]
  ) await assert.rejects(buildFai(new Blob([data])), { code, line, message });
});

Deno.test("buildFai() accepts lines only if all but the last are equal", () =>
  check(
    fc.asyncProperty(fc.array(fc.constantFrom(5, 5, 5, 5, 2, 11, 4, 6), { minLength: 1 }), (
      widths,
    ) => {
      const built = buildFai(encode(`>a\n${widths.map((n) => `${"A".repeat(n)}\n`).join("")}`));
      const even = widths.slice(0, -1).every((n) => n === widths[0]) && widths.at(-1) <= widths[0];
      return even
        ? built.then(([{ length }]) => assert.equal(length, widths.reduce((a, b) => a + b)))
        : assert.rejects(built, { code: "uneven-lines" });
    }),
    300,
  ));

Deno.test("buildFai() warns of empty records and of spaces", async () => {
  const warnings = [];
  const onWarning = ({ code, line }) => warnings.push([code, line]);
  const entries = await buildFai(encode(">e\n>a\nAC G\nAC G\n>z"), { onWarning });
  assert.equal(columns(entries), "a 6 6 3 5");
  assert.deepEqual(warnings, [["empty-record", 1], ["space", 3], ["empty-record", 5]]);
});

Deno.test("writeFai() and writeGzi() keep numbers past 2^32", async () => {
  using dir = tempDir();
  const fai = [{ name: "a", length: 2 ** 33, offset: 2 ** 40, lineBases: 60, lineBytes: 61 }];
  await writeFai(dir.at("fai"), fai);
  assert.equal(Deno.readTextFileSync(dir.at("fai")), "a\t8589934592\t1099511627776\t60\t61\n");
  assert.deepEqual(await readFai(dir.at("fai")), fai);
  await assert.rejects(writeFai(dir.at("fai"), [...fai, ...fai]), /earlier entry/);
  // So many entries that the count starts as gzip does.
  const gzi = Array.from(
    { length: 0x8b1f },
    (_, i) => ({ offset: i + 1, dataOffset: i * 2 ** 20 }),
  );
  await writeGzi(dir.at("gzi"), gzi);
  assert.deepEqual(await readGzi(dir.at("gzi")), gzi);
});

Deno.test("readFai(), readGzi() and buildGzi() refuse what is not theirs", async () => {
  for (
    const line of ["b\t4\t3\t3", "b\t4\t3\t0\t1", "b\t4\t3\t3\t3", "b\t\t3\t3\t4", "a\t1\t9\t1\t2"]
  ) {
    const text = encode(`a\t4\t3\t3\t4\r\n${line}\r\n`);
    await assert.rejects(readFai(text), { code: "invalid-index", line: 2 });
  }
  for (const numbers of [[], [1n], [2n ** 60n], [2n, 9n, 9n, 8n, 10n]]) {
    await assert.rejects(readGzi(BigUint64Array.from(numbers).buffer), { code: "invalid-index" });
  }
  await assert.rejects(buildGzi(encode(EXAMPLE)), { code: "not-bgzf" });
});
