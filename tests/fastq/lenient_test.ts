import assert from "node:assert/strict";
import { summarize } from "../../stats/mod.ts";
import { check, encode, fc } from "../_support.ts";
import { chunkSizes, qualities, textFrom } from "./_arbitraries.ts";
import { fastq, read, wrap } from "./_ways.ts";

const lenient = { lenient: true };
const linesOf = ({ id, sequence, quality }) => [`@${id}`, sequence, "+", quality];

const DAMAGE = {
  "a short quality": (lines) => lines.with(3, lines[3].slice(0, -1)),
  "half a quality": (lines) => lines.with(3, lines[3].slice(0, 5)),
  "a long quality": (lines) => lines.with(3, `${lines[3]}II`),
  "an illegal quality": (lines) => lines.with(3, `${lines[3].slice(0, -1)}\x7f`),
  "a space in the bases": (lines) => lines.with(1, `A ${lines[1].slice(2)}`),
  "no @": (lines) => lines.with(0, lines[0].slice(1)),
  "no bases": (lines) => lines.toSpliced(1, 1),
  "no + line": (lines) => lines.toSpliced(2, 1),
  "no quality": (lines) => lines.toSpliced(3, 1),
};

const body = fc.integer({ min: 12, max: 40 }).chain((length) =>
  fc.tuple(textFrom("ACGTN", length, length), qualities(length))
);

async function assertSkips(entries, sizes) {
  const records = entries.map(([[sequence, quality]], i) => read(`r${i}`, sequence, quality));
  const lines = records.flatMap((record, i) =>
    (DAMAGE[entries[i][1]] ?? Array.from)(linesOf(record))
  );
  const bytes = encode(`${lines.join("\n")}\n`);
  const sound = records.filter((_, i) => !entries[i][1]);
  const seen = await fastq.observe(bytes, sizes, lenient);
  assert.deepEqual([seen.records, seen.error], [sound, undefined]);
  const damaged = records.length - sound.length;
  assert.deepEqual([seen.skipped, seen.warnings.length], [damaged, damaged]);
  assert.equal((await summarize(bytes, lenient)).skipped, damaged);
}

Deno.test("readFastq() with lenient skips and counts exactly the damaged records", () => {
  const pair = fc.tuple(body, fc.constantFrom(...Object.keys(DAMAGE)), body);
  return check(
    fc.asyncProperty(
      fc.array(pair, { minLength: 1, maxLength: 5 }),
      chunkSizes,
      (pairs, sizes) =>
        assertSkips(pairs.flatMap(([bad, kind, good]) => [[good], [bad, kind], [good]]), sizes),
    ),
    300,
  );
});

Deno.test("readFastq() with lenient counts each of two damaged records in a row", async (t) => {
  for (const second of Object.keys(DAMAGE)) {
    await t.step(second, async () => {
      for (const first of Object.keys(DAMAGE)) {
        // With "@" this pair has the very lines of an empty read and a damaged one.
        for (const mark of first === "no bases" && second === "no @" ? "I#" : "I@#") {
          const same = ["ACGTACGTACGTAC", `${mark}IIII5555#####`];
          await assertSkips([[same], [same, first], [same, second], [same]], [1000])
            .catch((cause) => assert.fail(`after ${first}, with ${mark}: ${cause.message}`));
        }
      }
    });
  }
});

Deno.test("readFastq() with lenient counts a damaged wrapped record once", async () => {
  const good = read("good", "ACGT", "IIII");
  for (const quality of ["@IIIACGTACGT@III", "IIII@III+5", "IIII@IIIACGT"]) {
    const bad = `@bad\n${wrap("A!".padEnd(quality.length, "C"), 4)}\n+\n${wrap(quality, 4)}\n`;
    const text = `${bad}${linesOf(good).join("\n")}\n`;
    const { records, skipped } = await fastq.observe(encode(text), [7], lenient);
    assert.deepEqual({ records, skipped }, { records: [good], skipped: 1 }, quality);
  }
});

Deno.test("readFastq() with lenient keeps a record whose + line differs", async () => {
  const text = "@a\nAC\n+b\nII\n";
  await fastq.reads(text, [read("a", "AC", "II")], lenient);
  assert.equal((await fastq.observe(encode(text), [99], lenient)).skipped, 0);
});

Deno.test("readFastq() with lenient warns of a last record that is cut short", async () => {
  const seen = await fastq.observe(encode("@a\nAC\n+\nII\n@b\nACG\n+\nI"), [99], lenient);
  assert.deepEqual([seen.records, seen.skipped], [[read("a", "AC", "II")], 1]);
  assert.match(seen.warnings[0][0], /^Line 8: .*"b".*truncated.*Skipped/);
});

Deno.test("readFastq() with lenient refuses an input that is all damage", () =>
  fastq.refuses("@a\nAC\n+\nI\n@b\nA C\n+\nIII\n", { code: "quality-length", line: 4 }, lenient));

Deno.test("readFastq() and summarize() with lenient skip a first record that has lost its start", () =>
  fastq.reads("CGT\n+\nIIII\n@b\nAC\n+\nII\n", [read("b", "AC", "II")], lenient));
