import assert from "node:assert/strict";
import { constants } from "node:zlib";
import { check, decode, encode, fc } from "../_support.ts";
import { block, EOF, flipped, inflate, join, member, noise, same } from "./_fixtures.ts";

const CHUNKINGS = [[1], [7, 2], [1 << 16]];
const [A, B] = [member("one\n"), member("two\n")];
const ALL_FIELDS = { extra: [88, 89, 1, 0, 7], name: "a.fq", comment: "hi", headerCrc: true };

const SOUND = {
  "nothing": [[], ""],
  "plain text": ["one\n", "one\n"],
  "plain text of one byte": ["a", "a"],
  "plain text that starts like bzip2": ["BZhang_1\n", "BZhang_1\n"],
  "an empty member": [member(""), ""],
  "several members": [join(A, member(""), B), "one\ntwo\n"],
  "every header field": [join(member("one\n", ALL_FIELDS), B), "one\ntwo\n"],
  "an empty extra field": [member("one\n", { extra: [] }), "one\n"],
  "a long name": [member("one\n", { name: "n".repeat(700), headerCrc: true }), "one\n"],
  "stored blocks": [join(member("one\n", { level: 0 }), B), "one\ntwo\n"],
  "an end marker alone": [EOF, ""],
  "end markers in the middle": [join(block("one\n"), EOF, EOF, block("two\n"), EOF), "one\ntwo\n"],
  "BGZF with another subfield": [join(block("one\n", [88, 89, 1, 0, 7]), EOF), "one\n"],
  "gzip after BGZF": [join(block("one\n"), EOF, B), "one\ntwo\n"],
  "zero padding": [join(A, new Uint8Array(600)), "one\n"],
  "a member after zero padding": [join(A, [0, 0, 0], B), "one\ntwo\n"],
};

for (const [title, [input, text]] of Object.entries(SOUND)) {
  Deno.test(`DecompressStream reads ${title}`, async () => {
    for (const sizes of CHUNKINGS) {
      const expected = { bytes: encode(text), warnings: [], error: undefined };
      assert.deepEqual(await inflate(join(input), sizes), expected);
    }
  });
}

const DAMAGED = {
  "a wrong CRC": [join(A, flipped(B, -8), A), "corrupt", A.length, /CRC-32/],
  "a wrong length": [join(A, flipped(B, -1)), "corrupt", A.length, /length check/],
  "an unknown method": [join(A, B.with(2, 7)), "corrupt", A.length, /header/],
  "a reserved flag": [A.with(3, 0x20), "corrupt", 0, /header/],
  "a wrong header CRC": [flipped(member("a", ALL_FIELDS), 4), "corrupt", 0, /header checksum/],
  "a reserved block type": [join(A, B.with(10, 7)), "corrupt", A.length, /inflated/],
  "a wrong BGZF size": [join(flipped(block("one\n"), 16), EOF), "corrupt", 0, /size/],
  "other bytes before a member": [join(A, "junk\x1f", B), "corrupt", A.length, /members follow/],
  "a damaged magic number": [join(A, flipped(B, 1), A), "corrupt", A.length, /members follow/],
  "BGZF with no end marker": [block("one\n"), "missing-end-marker", undefined, /lenient/],
  "lz4": [join([0x04, 0x22, 0x4d, 0x18, 0]), "wrong-format", 0, /lz4/],
  "7z": [join("7z", [0xbc, 0xaf]), "wrong-format", 0, /7z/],
};

for (const [title, [input, code, byteOffset, message]] of Object.entries(DAMAGED)) {
  Deno.test(`DecompressStream refuses ${title}`, async () => {
    for (const sizes of CHUNKINGS) {
      const { error } = await inflate(input, sizes, { name: "in.gz" });
      assert.deepEqual([error?.code, error?.byteOffset], [code, byteOffset]);
      assert.match(error.message, message);
      assert.match(error.message, /^in\.gz: /);
    }
  });
}

Deno.test("DecompressStream warns of trailing bytes, with their offset", async () => {
  for (const junk of ["x", "\n\n", "some \x1f longer text"]) {
    for (const sizes of CHUNKINGS) {
      const { bytes, warnings, error } = await inflate(join(A, junk), sizes);
      assert.deepEqual([decode(bytes), error], ["one\n", undefined]);
      assert.deepEqual(warnings.map((w) => [w.code, w.byteOffset]), [["trailing-bytes", A.length]]);
      assert.match(warnings[0].message, new RegExp(`Ignored ${junk.length} byte`));
    }
  }
});

Deno.test("DecompressStream with lenient only warns of a missing end marker", async () => {
  const { bytes, warnings, error } = await inflate(block("one\n"), [5], { lenient: true });
  assert.deepEqual([decode(bytes), error], ["one\n", undefined]);
  assert.deepEqual(warnings.map((w) => w.code), ["missing-end-marker"]);
});

Deno.test("DecompressStream refuses a file cut at any byte inside a member", async () => {
  const data = noise(300, "ACGT");
  const members = [
    member(data, ALL_FIELDS),
    member(data.subarray(0, 20), { level: 0 }),
    member(data.subarray(0, 20), { strategy: constants.Z_FIXED }),
    block(data),
    EOF,
  ];
  for (const [index, last] of members.entries()) {
    for (let kept = 1; kept < last.length; kept++) {
      const cut = join(...members.slice(0, index), last.subarray(0, kept));
      const { error } = await inflate(cut, [1 << 16], { lenient: true });
      assert.deepEqual([error?.code, error?.byteOffset], ["truncated", cut.length]);
    }
  }
});

Deno.test("DecompressStream reads members that end exactly where its buffer does", async () => {
  for (const size of [2 ** 18 - 1, 2 ** 18, 2 ** 18 + 1]) {
    const data = new Uint8Array(size).fill(65);
    const { bytes, error } = await inflate(join(member(data), member(data)));
    assert.ok(!error && same(bytes, join(data, data)));
  }
});

Deno.test("DecompressStream gives one result for any chunking of damaged data", async () => {
  const data = noise(400, "ACGT\n");
  const file = join(member(data, ALL_FIELDS), [0, 0], block(data), EOF);
  const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 });
  await check(
    fc.asyncProperty(fc.integer({ min: 2, max: file.length - 1 }), sizes, async (at, s) => {
      const [whole, parts] = [
        await inflate(flipped(file, at)),
        await inflate(flipped(file, at), s),
      ];
      assert.deepEqual([parts.error, parts.warnings], [whole.error, whole.warnings]);
      // zlib does not say how much it wrote in the step that failed.
      if (!/inflated/.test(whole.error?.message)) assert.deepEqual(parts.bytes, whole.bytes);
      if (!whole.error) assert.deepEqual(whole.bytes, join(data, data));
    }),
  );
});

Deno.test("DecompressStream gives exactly maxBytes, and fails only past it", async () => {
  for (const input of [join(A, B), encode("one\ntwo\n")]) {
    for (const [maxBytes, code] of [[0, "limit"], [7, "limit"], [8], [9]]) {
      const { bytes, error } = await inflate(input, [3], { maxBytes });
      assert.deepEqual([decode(bytes), error?.code], ["one\ntwo\n".slice(0, maxBytes), code]);
    }
  }
});
