// The fixtures are our simulated reads, written as CRAM by samtools 1.16.

import assert from "node:assert/strict";
import { loadCrc32 } from "../../compress/whole.ts";
import { IndexedFasta } from "../../fasta/mod.ts";
import { ParseError } from "../../io/mod.ts";
import { openSource } from "../../io/source.ts";
import { METHODS, unpack } from "../../sam/_cram/block.ts";
import { ContainerReader } from "../../sam/_cram/container.ts";
import { Cursor, Damage } from "../../sam/_cram/cursor.ts";
import { Bits, Series } from "../../sam/_cram/encoding.ts";
import { readContents } from "../../sam/_cram/slice.ts";
import { readSam } from "../../sam/mod.ts";
import { chunked, encode, outcome, ROOT } from "../_support.ts";
import { mutated, seeded, textOf } from "./_cram.ts";

const fixture = (name) => Deno.readFileSync(`${ROOT}tests/sam/fixtures/${name}`);
const GENOME = Deno.readTextFileSync(`${ROOT}examples/genome.fa`);
const reference = encode(GENOME);
const CRAM = fixture("few-3.0.cram");
const END_MARKER_SIZE = 38;
const joined = (...parts) => Uint8Array.from(parts.flatMap((part) => [...part]));

/** CRAM keeps no order among tags. */
async function linesOf(reader) {
  return (await textOf(reader, { omitHeader: true })).split("\n").map((line) => {
    const fields = line.split("\t");
    return [...fields.slice(0, 11), ...fields.slice(11).filter((tag) => !/^MD/.test(tag)).sort()];
  });
}
const EXPECTED = await linesOf(readSam(fixture("few.sam")));
const assertReads = async (source, options) =>
  assert.deepEqual(await linesOf(readSam(source, { fillMd: true, ...options })), EXPECTED);

Deno.test("readSam gives CRAM's records back, in chunks of any size", async () => {
  for (const name of ["3.0", "2.1", "many-contigs"]) {
    for (const sizes of [[1], [7, 300], [1 << 20]]) {
      await assertReads(chunked(fixture(`few-${name}.cram`), sizes), { reference });
    }
  }
  await assertReads(fixture("few-embedded.cram"));
});

Deno.test("readSam takes a reference in any form and case, and leaves an open one open", async () => {
  await using open = await IndexedFasta.open(reference);
  const lower = encode(GENOME.replace(/^[A-Z]+$/gm, (line) => line.toLowerCase()));
  for (const given of [`${ROOT}examples/genome.fa`, new Blob([GENOME]), lower, open]) {
    await assertReads(CRAM, { reference: given });
  }
  assert.equal((await open.sequence("chr1:1-4")).length, 4);
});

Deno.test("readSam adds NM and MD to CRAM's records only when asked", async () => {
  assert.doesNotMatch(await textOf(readSam(CRAM, { reference })), /\t(NM|MD):/);
  assert.match(await textOf(readSam(CRAM, { reference, fillMd: true })), /\tMD:Z:100\tNM:i:0/);
});

Deno.test("readSam says that a reference is missing or wrong, before any record", async () => {
  const changed = GENOME.replace(
    /(\n.{30})(.)/,
    (_, start, base) => start + (base === "A" ? "C" : "A"),
  );
  for (const name of ["3.0", "many-contigs"]) {
    for (
      const [text, code, message] of [
        [undefined, "missing-reference", /`reference` option.*"chr1", MD5/],
        [changed, "wrong-reference", /"chr1:\d+-\d+" has the MD5 \w{32}, expected \w{32}/],
        [GENOME.replace(">chr1", ">1"), "wrong-reference", /has "1", "plasmid", expected "chr1"/],
        [">chr1\nACGT\n", "wrong-reference", /chr1/],
      ]
    ) {
      const reader = readSam(fixture(`few-${name}.cram`), { reference: text && encode(text) });
      assert.equal((await reader.header()).dictionary.size, 2);
      const { records, error } = await outcome(reader);
      assert.deepEqual([records.length, error.code], [0, code]);
      assert.match(error.message, message);
    }
  }
});

Deno.test("readSam refuses CRAM without its end marker, unless lenient", async () => {
  const cut = CRAM.subarray(0, -END_MARKER_SIZE);
  const { records, error } = await outcome(readSam(cut, { reference }));
  assert.deepEqual([records.length, error.code], [40, "missing-end-marker"]);
  const codes = [];
  await assertReads(cut, { reference, lenient: true, onWarning: ({ code }) => codes.push(code) });
  assert.deepEqual(codes, ["missing-end-marker"]);
});

Deno.test("readSam ignores padding after CRAM, warns of other bytes, and refuses more CRAM", async () => {
  for (
    const [tail, expected] of [[new Uint8Array(50_000), []], [encode("hi\n"), ["trailing-bytes"]]]
  ) {
    const codes = [];
    await assertReads(joined(CRAM, tail), { reference, onWarning: ({ code }) => codes.push(code) });
    assert.deepEqual(codes, expected);
  }
  await assert.rejects(textOf(readSam(joined(CRAM, CRAM), { reference })), /samtools cat/);
});

Deno.test("readSam notices a cut or a changed byte anywhere in CRAM 3", async () => {
  await using open = await IndexedFasta.open(reference);
  for (let at = 26; at < CRAM.length; at += 13) {
    const cut = await outcome(readSam(CRAM.subarray(0, at), { reference: open }));
    assert.match(cut.error?.code, /^(truncated|missing-end-marker)$/, `cut at ${at}`);
    const changed = await outcome(readSam(CRAM.with(at, CRAM[at] ^ 16), { reference: open }));
    assert.match(changed.error?.code, /^(corrupt|truncated)$/, `changed at ${at}`);
  }
});

Deno.test("readSam names the limit that CRAM passes, and a version that it does not know", async () => {
  for (
    const [option, value] of [["maxHeaderBytes", 50], ["maxRecordBytes", 500], ["maxBytes", 6000]]
  ) {
    const reading = textOf(readSam(fixture("codecs-normal.cram"), { reference, [option]: value }));
    await assert.rejects(reading, { code: "limit", message: new RegExp(option) });
  }
  await assert.rejects(textOf(readSam(CRAM.with(4, 4))), { code: "unsupported", message: /4\.0/ });
});

Deno.test("Mutations of CRAM that has no CRCs end in records or a ParseError", async () => {
  await using open = await IndexedFasta.open(reference);
  const [bytes, below, codes] = [fixture("few-2.1.cram"), seeded(1), new Set()];
  for (let run = 0; run < 600; run++) {
    const from = below(bytes.length);
    const changed = bytes.slice();
    changed.set(mutated(bytes.subarray(from, from + 200), below), from);
    const options = { reference: open, fillMd: true, maxRecordBytes: 1 << 22 };
    codes.add((await outcome(readSam(changed, options))).error?.code);
  }
  assert.ok(codes.has("corrupt") && codes.has(undefined));
});

Deno.test("Mutations of compressed CRAM blocks end in bytes or a known fault", async () => {
  const [below, methods] = [seeded(2), new Set()];
  for (const name of ["few-3.0", "codecs-normal", "codecs-archive"]) {
    const containers = new ContainerReader(openSource(fixture(`${name}.cram`)));
    await containers.definition();
    await containers.next();
    const { slices } = readContents(await containers.next(), await loadCrc32());
    for (const block of slices[0].blocks.filter(({ method }) => method > 0)) {
      methods.add(METHODS[block.method]);
      for (let run = 0; run < 40; run++) {
        await unpack({ ...block, data: mutated(block.data, below) }).then(
          (bytes) => assert.equal(bytes.length, block.size),
          (error) => assert.ok(error instanceof Damage || error instanceof ParseError, error),
        );
      }
    }
  }
  const expected = ["rANS 4x8", "rANS Nx16", "arithmetic", "name tokeniser"];
  assert.deepEqual(expected.filter((name) => !methods.has(name)), []);
});

Deno.test("CRAM's integers decode as the specification spells them", () => {
  const cursor = (...bytes) => new Cursor(Uint8Array.from(bytes), "a test");
  assert.equal(cursor(0x80, 0xc8).itf8(), 200);
  assert.equal(cursor(0xe0, 0x45, 0x4f, 0x46).itf8(), 4542278);
  assert.equal(cursor(0xff, 0xff, 0xff, 0xff, 0x0f).itf8(), -1);
  assert.equal(cursor(0xf1, 0, 0, 0, 2).ltf8(), 2 ** 32 + 2);
  assert.equal(cursor(0xff, 0, 1, 0, 0, 0, 0, 0, 3).ltf8(), 2 ** 48 + 3);
});

Deno.test("CRAM's bit codes give the specification's worked values", () => {
  for (
    const [codec, parameters, words, values] of [
      [3, [6, 0, 1, 2, 3, 4, 5, 6, 1, 3, 3, 3, 4, 4], "0 100 110 1110 1111", [0, 1, 3, 4, 5]],
      [6, [255, 255, 255, 255, 6, 3], "000 011 101", [10, 13, 15]],
      [7, [0, 0], "0 10 1101 11110010", [0, 1, 3, 10]],
      [7, [0, 2], "001 1000 110010", [1, 4, 10]],
      [9, [0], "1 010 011 00100", [1, 2, 3, 4]],
      [2, [0, 10], "0000 0100 10000 1101100 11110010", [0, 4, 10, 26, 42]],
      [8, [0, 2], "011 11001", [3, 9]],
    ]
  ) {
    const bytes = words.replaceAll(" ", "").match(/.{1,8}/g).map((b) =>
      parseInt(b.padEnd(8, "0"), 2)
    );
    const encoding = { codec, parameters: Uint8Array.from(parameters) };
    const series = new Series("XX", encoding, { core: new Bits(Uint8Array.from(bytes)) });
    assert.deepEqual(values.map(() => series.integer()), values, `codec ${codec}`);
  }
});
