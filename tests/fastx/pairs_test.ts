import assert from "node:assert/strict";
import {
  asPairs,
  checkPairs,
  concat,
  deinterleave,
  filter,
  head,
  interleave,
  readFastx,
  readPairs,
  revcomp,
} from "../../fastx/mod.ts";
import { check, chunked, encode, fc, outcome, tempDir } from "../_support.ts";
import { asText, basesOf, contigs, FORMS, GENOME, reads, written } from "./_records.ts";

const mates = (records, mate) =>
  records.map((record, i) => ({ ...record, id: `r${i}/${mate}`, description: "" }));
const fasta = (names, sequence = "AC") =>
  encode(names.split(",").filter(Boolean).map((name) => `>${name}\n${sequence}\n`).join(""));
const ids = async (records) => (await Array.fromAsync(records)).map(({ id }) => id).join(",");

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`interleave() and deinterleave() lose and double nothing of ${name}`, async () => {
    using dir = tempDir();
    const paths = ["1", "2"].map(dir.at);
    await check(
      fc.asyncProperty(fc.oneof(reads, contigs), async (records) => {
        const parts = [mates(records, 1), mates(records.toReversed(), 2)];
        const inTurn = parts[0].flatMap((first, i) => [first, parts[1][i]]);
        assert.deepEqual(await Array.fromAsync(interleave(parts.map(form))), inTurn);
        assert.equal(await deinterleave(paths, form(inTurn), { lineWidth: 0 }), records.length);
        assert.deepEqual(
          paths.map((path) => Deno.readTextFileSync(path)),
          parts.map((p) => asText(p)),
        );
      }),
      25,
    );
  });
}

Deno.test("interleave() and asPairs() keep step over many batches and long records", async () => {
  const many = (size) =>
    Array.from({ length: 9000 }, (_, i) => ({ id: "", sequence: basesOf(1 + i % size) }));
  for (const parts of [[many(7), many(90)], [GENOME, GENOME.toReversed()]]) {
    const named = parts.map((part, i) => mates(part, i + 1));
    const expected = asText(named[0].flatMap((first, i) => [first, named[1][i]]), 60);
    const readers = named.map((part) => readFastx(encode(asText(part, 60))));
    assert.ok(await written(interleave(readers)) === expected);
    assert.ok(await written(asPairs(readFastx(chunked(encode(expected), [50_001])))) === expected);
  }
});

for (
  const [title, inputs, pairs, code, line] of [
    ["names part", ["a/1,b/1,c/1", "a/2,c/2"], 1, "not-mates", 3],
    ["the second ends early", ["a,b", "a"], 1, "missing-mate", 3],
    ["the first is empty", ["", "a"], 0, "missing-mate", 1],
    ["the third parts", ["a,b", "a,b", "a,x"], 1, "not-mates", 3],
    ["an interleaved file is odd", ["a/1,a/2,b/1"], 1, "missing-mate", 5],
    ["an interleaved file slips", ["a/1,a/2,b/1,c/1,c/2"], 1, "not-mates", 7],
    ["spots of a run follow each other", ["SRR1.1,SRR1.2"], 0, "not-mates", 3],
  ]
) {
  Deno.test(`readPairs() and checkPairs() fail where ${title}`, async () => {
    const sources = inputs.map((names) => fasta(names));
    const { records, error } = await outcome(readPairs(sources));
    assert.deepEqual([records.length, error.code, error.line], [pairs, code, line]);
    await assert.rejects(checkPairs(sources), { code, line });
  });
}

Deno.test("checkPairs() takes every way of naming mates", async () => {
  const first = fasta("a/1,SRR1.7.1,b 1:N:0:AC,c,SRR1.2 len=9");
  assert.equal(await checkPairs([first, fasta("a/2,SRR1.7.2,b 2:Y:0:AC,c,SRR1.2 len=8")]), 5);
});

Deno.test("The same mate twice is a warning in reading and an error in checking", async () => {
  const [sources, codes] = [[fasta("a/1,b/1"), fasta("a/1,b/1")], []];
  await Array.fromAsync(readPairs(sources, { onWarning: ({ code }) => codes.push(code) }));
  assert.deepEqual(codes, ["same-mate"]);
  await assert.rejects(checkPairs(sources), { code: "same-mate" });
});

Deno.test("ignoreNames pairs by place, but counts and formats must agree", async () => {
  const options = { ignoreNames: true };
  assert.equal(await checkPairs([fasta("a,b"), fasta("x,y")], options), 2);
  await assert.rejects(checkPairs([fasta("a,b"), fasta("x")], options), { code: "missing-mate" });
  await assert.rejects(checkPairs([fasta("a"), encode("@a\nA\n+\nI\n")], options), /FASTQ with/);
});

const PAIRS = [["AAAA", "CCCC"], ["AAAA", "G"], ["T", "GGGG"], ["ACGT", "ACGT"]];
const pairs = () =>
  interleave([1, 2].map((m) => mates(PAIRS.map((pair) => ({ sequence: pair[m - 1] })), m)));

for (
  const [title, change, expected] of [
    ["filter() needs both to be long", (r) => filter(r, { minLength: 2 }), [0, 3]],
    ["filter() inverts by pair", (r) => filter(r, { minLength: 2, invert: true }), [1, 2]],
    ["filter() needs a motif in one", (r) => filter(r, { motif: "CCC" }), [0, 2]],
    ["filter() takes an ID with or without its mark", (r) => filter(r, { ids: ["r1", "r3/2"] }), [
      1,
      3,
    ]],
    ["head() counts pairs, through a chain", (r) => head(revcomp(concat([r])), 3), [0, 1, 2]],
  ]
) {
  Deno.test(`On pairs, ${title}`, async () => {
    assert.equal(await ids(change(pairs())), expected.map((i) => `r${i}/1,r${i}/2`).join(","));
  });
}

Deno.test("deinterleave() leaves both files as they were if the input fails", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir.at("1"), "old");
  await assert.rejects(deinterleave(["1", "2"].map(dir.at), readFastx(fasta("a,a,b"))), {
    code: "missing-mate",
  });
  assert.deepEqual([dir.names(), Deno.readTextFileSync(dir.at("1"))], [["1"], "old"]);
});

for (
  const [names, listed, expected, unmatched] of [
    ["S.7.1,S.7.2,S.8.1,S.8.2", "S.8", "S.8.1,S.8.2", 0],
    ["a/1,a/2,b/1,b/2", "b,b/1,b/2", "b/1,b/2", 0],
    ["S.1,S.1,S.2,S.2", "S.2", "S.2,S.2", 0],
    ["S.1,S.1,S.2,S.2", "S", "", 1],
  ]
) {
  Deno.test(`filter() looks for the IDs ${listed} in the pairs ${names}`, async () => {
    const codes = [];
    const options = { ids: listed.split(","), onWarning: ({ code }) => codes.push(code) };
    assert.equal(await ids(filter(asPairs(readFastx(fasta(names))), options)), expected);
    assert.deepEqual(codes, Array(unmatched).fill("unmatched-ids"));
  });
}

Deno.test("checkPairs() warns once if the second mates come first", async () => {
  for (
    const [inputs, expected] of [
      [["a/2,b/2", "a/1,b/1"], ["swapped-mates"]],
      [["a 2:N:0:A,a 1:N:0:A,b 2:N:0:A,b 1:N:0:A"], ["swapped-mates"]],
      [["a/1,b/1", "a/2,b/2"], []],
    ]
  ) {
    const codes = [];
    const sources = inputs.map((names) => fasta(names));
    assert.equal(await checkPairs(sources, { onWarning: ({ code }) => codes.push(code) }), 2);
    assert.deepEqual(codes, expected);
  }
});
