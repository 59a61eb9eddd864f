import assert from "node:assert/strict";
import { Xxh64 } from "../../compress/_xxh64.ts";
import { readFastq, writeFastq } from "../../fastq/mod.ts";
import { FileSet } from "../../io/file_set.ts";
import { detectFormat, readLines, writeLines } from "../../io/mod.ts";
import { decode, encode, tempDir } from "../_support.ts";
import { A, B, PACKED, uint, XZ_SHA256 } from "./_containers.ts";
import { deflate, flipped, inflate, inflatePortably, join, noise, same } from "./_fixtures.ts";

const skippable = (kind, text) => join([0x50 + kind, 0x2a, 0x4d, 0x18], uint(4, text.length), text);
const WAYS = [
  ...Object.entries(PACKED).map(([name, files]) => [name, files, inflate]),
  ["zstd without the host's", PACKED.zstd, inflatePortably],
];

for (const [name, [a, b, empty], unpack] of WAYS) {
  Deno.test(`DecompressStream reads every stream of ${name}, in any chunks`, async () => {
    for (const sizes of [[1], [7], [1 << 16]]) {
      const { bytes, error } = await unpack(
        join(empty, a, uint(8, 0), empty, b, uint(4, 0)),
        sizes,
      );
      assert.deepEqual([decode(bytes), error], [A + B, undefined]);
    }
  });

  Deno.test(`DecompressStream refuses ${name} cut anywhere inside a stream`, async () => {
    const file = join(a, b);
    for (let kept = 4; kept < file.length; kept++) {
      const { error } = await unpack(file.subarray(0, kept));
      if (kept !== a.length) {
        assert.deepEqual([error?.code, error?.byteOffset], ["truncated", kept]);
      }
    }
  });

  Deno.test(`DecompressStream gives an error or the right data for damaged ${name}`, async () => {
    for (let at = 4; at < a.length + b.length; at++) {
      for (const mask of [1 << at % 8, 0xff]) {
        const file = join(a, b);
        file[at] ^= mask;
        const { bytes, error } = await unpack(file);
        if (error) assert.match(error.code, /^(corrupt|truncated|limit|unsupported)$/);
        else assert.equal(decode(bytes), A + B, `byte ${at}`);
      }
    }
  });

  Deno.test(`DecompressStream refuses other bytes after ${name}`, async () => {
    const { error } = await unpack(join(a, "something else"));
    assert.deepEqual([error.code, error.byteOffset], ["corrupt", a.length]);
  });
}

for (const [compression, [a, b]] of Object.entries(PACKED)) {
  Deno.test(`readFastq reads two ${compression} files at once, within maxBytes`, async () => {
    const readers = [a, b].map((file) => readFastq(file)[Symbol.asyncIterator]());
    const ids = [];
    for (const side of [0, 1, 0, 1, 0]) ids.push((await readers[side].next()).value?.id);
    assert.deepEqual(ids, ["a1", "b1", "a2", undefined, undefined]);
    assert.deepEqual(await detectFormat(a), { format: "fastq", compression });
    assert.equal((await inflate(a, [9], { maxBytes: A.length - 1 })).error.code, "limit");
  });

  Deno.test(`readFastq takes no more ${compression} than it needs, and releases it`, async () => {
    let [pulled, cancelled] = [0, false];
    const many = join(...Array(1000).fill(a));
    const endless = new ReadableStream({
      pull: (controller) => (pulled += many.length, controller.enqueue(many)),
      cancel: () => void (cancelled = true),
    });
    for await (const _ of readFastq(endless)) break;
    assert.ok(cancelled && pulled < 4e6);
  });
}

Deno.test("DecompressStream steps over skippable zstd frames", async () => {
  const [a, b] = PACKED.zstd;
  for (const unpack of [inflate, inflatePortably]) {
    const file = join(skippable(0, "size"), a, skippable(15, ""), b, skippable(14, "seek table"));
    assert.equal(decode((await unpack(file, [3])).bytes), A + B);
    assert.equal((await unpack(join(a, skippable(0, "size")))).error.code, "truncated");
  }
});

Deno.test("DecompressStream names what a zstd frame needs and cannot have", async () => {
  const frame = (...header) => join(uint(4, 0xfd2fb528), header, [1, 0, 0]);
  assert.match((await inflate(frame(1, 0, 7))).error.message, /needs a dictionary/);
  assert.equal((await inflate(frame(0, 21 << 3))).error.code, "limit");
});

Deno.test("DecompressStream verifies the SHA-256 check of xz", async () => {
  assert.equal(decode((await inflate(XZ_SHA256, [5])).bytes), B);
  assert.equal((await inflate(flipped(XZ_SHA256, XZ_SHA256.length - 30))).error.code, "corrupt");
});

Deno.test("DecompressStream refuses a bzip2 run whose length overflows", async () => {
  const table = "00010" + "000";
  const head = "0".repeat(32 + 1 + 24) + "1".padEnd(16, "0").repeat(2) + "010" +
    "1".padStart(15, "0");
  // 32 times RUNA, then the end of the block.
  const bits = head + "0" + table + table + "00".repeat(32) + "10" + "0".repeat(80);
  const body = bits.match(/.{8}/g).map((byte) => parseInt(byte, 2));
  assert.equal((await inflate(join("BZh11AY&SY", body))).error.code, "corrupt");
});

Deno.test("Xxh64 gives the reference's value for nothing, and one value in any chunks", () => {
  assert.equal(new Xxh64().digest(), 0xef46db3751d8e999n);
  const [whole, parts] = [new Xxh64(), new Xxh64()];
  whole.update(encode(A));
  for (const byte of encode(A)) parts.update(Uint8Array.of(byte));
  assert.equal(parts.digest(), whole.digest());
});

Deno.test("CompressStream writes zstd with a checksum, the same in any chunks", async () => {
  for (const size of [0, 1, 31, 32, 45, 700_000]) {
    const data = noise(size, size > 45 ? undefined : "ACGT");
    const file = await deflate(data, [1 << 20], { compression: "zstd" });
    assert.ok(same(file, await deflate(data, [9001], { compression: "zstd" })));
    for (const unpack of [inflate, inflatePortably]) {
      const { bytes, error } = await unpack(file);
      assert.ok(!error && same(bytes, data), error);
      assert.match((await unpack(flipped(file, file.length - 1))).error.message, /checksum/);
    }
  }
});

Deno.test("Writers give a .zst name zstd, and append only the same", async () => {
  using folder = tempDir();
  const path = `${folder.path}/a.zst`;
  await writeFastq(path, readFastq(encode(B)));
  await writeLines(path, ["more"], { append: true });
  assert.equal((await detectFormat(path)).compression, "zstd");
  assert.equal((await Array.fromAsync(readLines(path))).join("\n"), `${B}more`);
  await assert.rejects(writeLines(path, [], { append: true, compression: "gzip" }), /holds zstd/);

  const data = noise(600_000, "ACGT\n");
  await FileSet.writing({}, (set) => set.write(set.add(path), data));
  assert.equal((await detectFormat(path)).compression, "zstd");
  assert.ok(same((await inflate(Deno.readFileSync(path))).bytes, data));
});
