import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { copy, writeLines } from "../../io/mod.ts";
import { join, member } from "../compress/_fixtures.ts";
import { check, chunked, encode, fc, tempDir } from "../_support.ts";
import { linesOf } from "./_fixtures.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");

const TEXTS = {
  "mixed line ends": ["a\r\nb\rc\n\r\nd", ["a", "b", "c", "", "d"]],
  "a last CR": ["abcd\r", ["abcd"]],
  "one line end": ["\n", [""]],
  "a byte-order mark": ["\ufeffa\n\ufeffb", ["a", "b"]],
  "only a byte-order mark": ["\ufeff", []],
  "UTF-16LE": [utf16("\ufeffa🧬\r\nb"), ["a🧬", "b"]],
  "UTF-16BE": [utf16("\ufeffa🧬\r\nb").swap16(), ["a🧬", "b"]],
  "UTF-16 with no mark": [utf16("ab\nc"), ["ab", "c"]],
  "Latin-1": [[0x35, 0xb5, 10], ["5\udcb5"]],
};

for (const [title, [input, expected]] of Object.entries(TEXTS)) {
  Deno.test(`readLines reads ${title} in any chunks`, async () => {
    for (const size of [1, 2, 3, 99]) {
      assert.deepEqual(await linesOf(chunked(join(input), [size])), expected);
    }
    assert.deepEqual(await linesOf(member(input)), expected);
  });
}

Deno.test("readLines reads lines longer than its buffer, in UTF-16 too", async () => {
  const lines = ["a", "€".repeat(150_000), "b", "c".repeat(65_530)];
  for (const bytes of [encode(lines.join("\r\n")), utf16(`\ufeff${lines.join("\r\n")}`)]) {
    assert.deepEqual(await linesOf(chunked(bytes, [70_001])), lines);
  }
});

Deno.test("readLines allows a line of maxRecordBytes and refuses a longer one", async () => {
  for (const size of [1, 99]) {
    const read = (text) => linesOf(chunked(encode(text), [size]), { maxRecordBytes: 5 });
    assert.deepEqual(await read("12345\r\n12345"), ["12345", "12345"]);
    const expected = { code: "limit", line: 2, byteOffset: 2, message: /maxRecordBytes/ };
    for (const end of ["", "\n"]) await assert.rejects(read(`a\n123456${end}`), expected);
  }
  const endless = new ReadableStream({ pull: (controller) => controller.enqueue("x".repeat(999)) });
  await assert.rejects(linesOf(endless, { maxRecordBytes: 1e5 }), { code: "limit" });
});

Deno.test("readLines refuses wrong options", async () => {
  for (
    const options of [{ maxRecordBytes: 0 }, { maxBytes: -1 }, { maxBytes: NaN }, { threads: 0 }]
  ) {
    await assert.rejects(linesOf(encode("a"), options), RangeError);
  }
});

Deno.test("readLines reads back what writeLines wrote", async () => {
  using dir = tempDir();
  const line = fc.string({ unit: fc.constantFrom("a", " ", "\t", "µ", "🧬", "\udcb5") });
  const property = fc.asyncProperty(fc.array(line), fc.boolean(), async (lines, compressed) => {
    const path = dir.at(compressed ? "a.gz" : "a");
    assert.equal(await writeLines(path, ReadableStream.from(lines)), lines.length);
    assert.deepEqual(await linesOf(path), lines);
  });
  await check(property, 40);
});

Deno.test("writeLines takes numbers, and refuses what is not a list of lines", async () => {
  using dir = tempDir();
  for (const lines of ["abc", undefined, [null], ["a", {}]]) {
    await assert.rejects(writeLines(dir.at("a"), lines), TypeError);
  }
  assert.deepEqual(dir.names(), []);
  await writeLines(dir.at("a"), [1, 2.5]);
  assert.equal(Deno.readTextFileSync(dir.at("a")), "1\n2.5\n");
});

Deno.test("copy joins its sources byte for byte, or writes nothing", async () => {
  using dir = tempDir();
  assert.equal(await copy([member("\ufeffa\r"), join([0xb5])], dir.at("a")), 6);
  assert.deepEqual(Deno.readFileSync(dir.at("a")), join("\ufeffa\r", [0xb5]));
  const cut = member("b").subarray(0, -1);
  await assert.rejects(copy([member("a"), cut], dir.at("b")), { code: "truncated" });
  assert.deepEqual(dir.names(), ["a"]);
});
