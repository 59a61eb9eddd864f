// People store digests. A change that fails these tests needs a new version, not new values here.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { asPairs, digest, interleave, readFastx } from "../../fastx/mod.ts";
import { loadPortableHash } from "../../internal/hash.ts";
import { check, chunked, encode, fc } from "../_support.ts";
import { asText, basesOf, contigs, FORMS, GENOME, reads } from "./_records.ts";

/** Version 1 as docs/duplicates.md defines it. */
function defined(groups, { by = "record", ignoreCase = false } = {}, mates = 1) {
  const upper = ignoreCase && by !== "id";
  let sum = 0n;
  for (const group of groups) {
    const fields = [group].flat().flatMap(({ id, description = "", sequence, quality = "" }) => {
      if (upper) sequence = sequence.replace(/[a-z]+/g, (run) => run.toUpperCase());
      return { record: [id, description, sequence, quality], id: [id], sequence: [sequence] }[by];
    });
    sum += BigInt(`0x${createHash("sha256").update(`${fields.join("\n")}\n`).digest("hex")}`);
  }
  const label = [by, upper && "upper", mates > 1 && `mates=${mates}`].filter(Boolean).join();
  return `seqs1:${label}:${(sum % 2n ** 256n).toString(16).padStart(64, "0")}`;
}

const OPTIONS = ["record", "id", "sequence"]
  .flatMap((by) => [{ by }, { by, ignoreCase: true }]);
const anyOptions = fc.constantFrom(...OPTIONS);
const ofText = (text, options) => digest(readFastx(encode(text)), options);

Deno.test("digest gives the worked values of its definition", async () => {
  const text = "@r1 one\nACgt\n+\nII5#\n@r2\nTT\n+\nII\n";
  for (
    const [options, expected] of [
      [{}, "seqs1:record:b87fd4002e4bae0ae25466a514fa10d21256fad56011f9704c6718c8380825cf"],
      [{ by: "id" }, "seqs1:id:8333d7ce2876d7ebeebdc96758725945544993335033829affb641d89c627a6f"],
      [
        { by: "sequence", ignoreCase: true },
        "seqs1:sequence,upper:0042106f45c04369e6bafcee2c9867a2f3443f5e77030e89741623bcd94be4cd",
      ],
    ]
  ) assert.equal(await ofText(text, options), expected);
  assert.equal(
    await digest(asPairs(readFastx(encode(text)), { ignoreNames: true })),
    "seqs1:record,mates=2:0fe8ab22557b666b9a31622f0e212502497e0f78f411464d9fa02ae496824578",
  );
  assert.equal(await ofText(""), `seqs1:record:${"0".repeat(64)}`);
});

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`digest follows its definition, given ${name}`, async () => {
    await check(
      fc.asyncProperty(fc.oneof(reads, contigs), anyOptions, async (all, options) => {
        assert.equal(await digest(form(all), options), defined(all, options));
      }),
      40,
    );
    for (const options of OPTIONS) {
      assert.equal(await digest(form(GENOME), options), defined(GENOME, options));
    }
  });
}

Deno.test("digest follows its definition for records of every size around 16 KiB", async () => {
  const bases = basesOf(16_400);
  const all = Array.from({ length: 30 }, (_, i) => ({ id: "r", sequence: bases.slice(i) }));
  for (const options of OPTIONS) assert.equal(await digest(all, options), defined(all, options));
});

Deno.test("digest hashes a header once, wherever a chunk ends after it", async () => {
  const all = [{ id: "a", description: "x".repeat(300_000), sequence: "ACGT" }, GENOME[1]];
  const source = chunked(encode(asText(all, 60)), [300_004, 1, 1, 1, 1, 1, 6, 1, 100_000]);
  assert.equal(await digest(readFastx(source)), defined(all));
});

Deno.test("digest hashes mates together", () =>
  check(fc.asyncProperty(reads, anyOptions, fc.constantFrom(2, 3), async (all, options, mates) => {
    const parts = [all, all.toReversed(), all].slice(0, mates);
    const groups = all.map((_, i) => parts.map((part) => part[i]));
    const found = await digest(interleave(parts, { ignoreNames: true }), options);
    assert.equal(found, defined(groups, options, mates));
  })));

Deno.test("digest ignores order, layout and compression", async () => {
  const [a, b] = ["@a x\nACGT\n+\nII5#\n", "@b\nT\n+\nI\n"];
  const expected = await ofText(a + b);
  for (
    const text of [
      b + a,
      `@a\tx\nAC\nGT\n+a\tx\nII\n5#\n\n${b.trim()}`,
      `\ufeff${a}${b}`.replaceAll("\n", "\r\n"),
    ]
  ) assert.equal(await ofText(text), expected, text);
  assert.equal(await digest(readFastx(gzipSync(a + b))), expected);
  assert.equal(await ofText(";note\n>a x\nAC GT \nA\n"), await ofText(">a x\nACGTA\n"));
});

Deno.test("digest differs for a record that is changed, lost or repeated", async () => {
  const texts = [
    ...[">a\nAC\n>b\nG\n", ">a\nG\n>b\nAC\n", ">a\nA\n>b\nCG\n", ">a\nac\n>b\nG\n"],
    ...[0, 1, 2, 3].map((times) => ">a\nAC\n".repeat(times)),
    ...[">aA\nC\n", ">a A\nC\n", ">a  A\nC\n", ">a A \nC\n", "@a\nAC\n+\nII\n", "@a\nAC\n+\nI#\n"],
  ];
  assert.equal(new Set(await Promise.all(texts.map((text) => ofText(text)))).size, texts.length);
});

Deno.test("digest hashes the bytes of a header that is not UTF-8", async () => {
  const hash = createHash("sha256").update(Uint8Array.of(0xb5, 10)).digest("hex");
  const source = Uint8Array.of(0x3e, 0xb5, 10, 0x41, 10);
  assert.equal(await digest(readFastx(source), { by: "id" }), `seqs1:id:${hash}`);
});

Deno.test("digest holds no FASTA record whole", async () => {
  const reader = readFastx(encode(asText(GENOME, 60)), { maxRecordBytes: 1000 });
  assert.equal(await digest(reader), defined(GENOME));
});

Deno.test("digest fails on a wrong option, damage and an abort", async () => {
  await assert.rejects(digest([], { by: "name" }), /Cannot use by: got "name"/);
  await assert.rejects(ofText("@a\nAC\n+\nI"), { name: "ParseError", recordId: "a" });
  await assert.rejects(digest(GENOME, { signal: AbortSignal.abort() }), { name: "AbortError" });
});

Deno.test("the SHA-256 for hosts without one agrees with the host's", async () => {
  const sha256 = await loadPortableHash("sha256");
  const hasher = sha256.start();
  for (const part of ["ab", "c"]) hasher.update(encode(part));
  const expected = createHash("sha256").update("abc").digest("hex");
  assert.deepEqual([hasher.hex(), sha256.hex(encode("abc"))], [expected, expected]);
});
