import assert from "node:assert/strict";
import { seededRandom } from "../../internal/random.ts";
import { workersBeside } from "../../internal/workers.ts";
import { tallyOnThreads } from "../../stats/_pool.ts";
import { summarize } from "../../stats/mod.ts";
import { tempDir } from "../_support.ts";

const random = seededRandom(7);
const below = (limit) => Math.floor(random() * limit);
const text = (letters, length) =>
  Array.from({ length }, () => letters[below(letters.length)]).join("");
const wrap = (line, width) => line.replace(new RegExp(`.{${width}}(?=.)`, "g"), "$&\n");
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");

const fastq = (width = 1000) =>
  many(2000, (i) => {
    const length = below(120);
    const [bases, quality] = [text("ACGTN", length), text("@+I5", length)];
    return `@r${i}\n${wrap(bases, width)}\n+\n${wrap(quality, width)}\n`;
  });
const fasta = (count, longest, width) =>
  many(count, (i) => `>c${i} x\n${wrap(text("ACGTn-", below(longest)), width)}\n`);

/** Counts in ranges of 2 KB, with a worker that is known to be running. */
async function inRanges(content, options = {}) {
  using dir = tempDir();
  Deno.writeTextFileSync(dir.at("in"), content);
  const [worker] = workersBeside(import.meta.resolve("../../stats/_pool.ts"), 1);
  assert.ok(await worker.started());
  const tally = await tallyOnThreads(dir.at("in"), { threads: 2, ...options }, 2048);
  return tally?.summary();
}

for (
  const [name, content] of [
    ["FASTQ whose qualities start with @ and +", fastq()],
    ["FASTQ with CRLF", fastq().replaceAll("\n", "\r\n")],
    ["short FASTA records", fasta(3000, 100, 60)],
    ["FASTA records that span many ranges", fasta(30, 20_000, 60)],
    ["FASTA lines longer than a range", fasta(30, 20_000, 5000)],
    [
      "FASTA with comments and blank lines",
      fasta(300, 2000, 60).replaceAll("\nAA", "\n\n;note\nAA"),
    ],
  ]
) {
  Deno.test(`summarize() on threads equals one thread for ${name}`, async () => {
    assert.deepEqual(await inRanges(content), await summarize(new Blob([content])));
  });
}

Deno.test("summarize() on threads is right or gives up for wrapped FASTQ", async () => {
  for (const width of [1, 2, 7, 60]) {
    const content = fastq(width);
    const expected = await summarize(new Blob([content]));
    assert.deepEqual(await inRanges(content) ?? expected, expected);
  }
});

Deno.test("summarize() on threads leaves a damaged file to one thread", async () => {
  const content = fastq().replace("@r1500\n", "@r1500\nA");
  assert.equal(await inRanges(content), undefined);
  assert.equal(await inRanges(content, { lenient: true }), undefined);
});

Deno.test("summarize() on threads stops at a signal", async () => {
  const stopper = new AbortController();
  const options = { signal: stopper.signal, onProgress: () => stopper.abort(new Error("enough")) };
  await assert.rejects(inRanges(fastq(), options), /enough/);
});
