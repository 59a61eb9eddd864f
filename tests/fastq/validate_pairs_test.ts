import assert from "node:assert/strict";
import { BASES, brief, record, records, validate } from "./_findings.ts";

const damaged = (id) => record(id, BASES, "5");
const many = (count, prefix = "r") => Array.from({ length: count }, (_, i) => prefix + i);

/** Two texts or an interleaved one, the findings, and the options. */
const CASES = {
  "/1 and /2": [[records("a/1 b/1"), records("a/2 b/2")], []],
  "equal names": [[records("a b"), records("a b")], []],
  "Casava names": [[record("a 1:N:0:AC"), record("a 2:N:0:AC")], []],
  "one mate twice": [[record("a/1"), record("a/1")], ["1 same-mate"]],
  "a read lost from the second file": [[records("a b c d"), records("a c d")], ["5 missing-mate"]],
  "reads lost from the first file": [[records("a d"), records("a b c d")], ["5 missing-mate"]],
  "a file that ends early": [[records("a b c"), records("a")], ["5 missing-mate"]],
  "a stranger": [[records("a b c"), records("a x c")], ["5 not-mates"]],
  "unrelated files": [[records("a b c"), records("x y z")], ["1 not-mates"]],
  "a damaged mate": [[records("a b c"), record("a") + damaged("b") + record("c")], [
    "8 quality-length",
  ]],
  "a damaged last mate": [[records("a b"), record("a") + damaged("b")], ["8 quality-length"]],
  "a mate with no ID": [[records("a b c"), records(["a", "", "c"])], ["5 empty-id"]],
  "a file that is not FASTQ": [[records("a b"), ">a\nA\n"], ["1 wrong-format"]],
  "ignored names": [[records("a b"), records("x y")], [], { ignoreNames: true }],
  "ignored names and unequal counts": [[records("a b"), records("x")], ["- missing-mate"], {
    ignoreNames: true,
  }],
  "interleaved mates": [records("a/1 a/2 b b"), []],
  "an interleaved orphan": [records("a a b c c d d"), ["9 missing-mate"]],
  "an interleaved last orphan": [records("a a b"), ["9 missing-mate"]],
  "a file that is not interleaved": [records("a b c d"), ["1 missing-mate"]],
  "an interleaved pair twice": [records("a a b b a a"), ["17 duplicate-id", "21 duplicate-id"]],
  "an interleaved damaged first mate": [damaged("a") + records("a b b"), ["4 quality-length"]],
  "an interleaved damaged second mate": [record("a") + damaged("a") + records("b b"), [
    "8 quality-length",
  ]],
  "an interleaved mate with no ID": [records(["a", "", "b", "b"]), ["5 empty-id"]],
  "an odd count, with names ignored": [records("a b c"), ["- missing-mate"], { ignoreNames: true }],
};
for (const [name, [input, expected, options]] of Object.entries(CASES)) {
  Deno.test(`validateFastq() judges pairs with ${name}`, async () => {
    for (const lowMemory of [false, true]) {
      const interleaved = !Array.isArray(input);
      const report = await validate(input, { ...options, interleaved, lowMemory });
      assert.deepEqual(brief(report), expected);
    }
  });
}

Deno.test("validateFastq() finds its footing again in files of many batches", async () => {
  const ids = many(25_000);
  const report = await validate([records(ids.toSpliced(24_000, 1)), records(ids.toSpliced(7, 50))]);
  assert.deepEqual(report.findings.map(({ source, message }) => [source, message]), [
    ["input 1", 'Read "r7" and the 49 after it have no mate in input 2'],
    ["input 2", 'Read "r24000" has no mate in input 1'],
  ]);
});

Deno.test("validateFastq() gives one finding for large files that never agree", async () => {
  const ids = many(25_000);
  assert.deepEqual(brief(await validate([records(ids), records(many(25_000, "x"))])), [
    "1 not-mates",
  ]);
  assert.deepEqual(brief(await validate([records(ids), records("r0")])), ["- missing-mate"]);
});

Deno.test("validateFastq() suggests `interleaved` for a repeat in the next read", async () => {
  const { findings } = await validate(records("a a b a"));
  assert.deepEqual(findings.map(({ message }) => message.includes("interleaved")), [true, false]);
});
