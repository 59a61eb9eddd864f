import assert from "node:assert/strict";
import * as sam from "../../sam/mod.ts";
import { encode } from "../_support.ts";
import { assertFails, assertPrints, workspace } from "../cli/_workspace.ts";
import { randomSam, written } from "./_coverage.ts";

const HEADER = "@SQ\tSN:a\tLN:12\n@SQ\tSN:b\tLN:2\n";
const line = (id, flag, position, cigar, bases, mate = 0) =>
  [id, flag, "a", position, 60, cigar, "=", mate, 0, bases, "5".repeat(bases.length)].join("\t") +
  "\n";
// Position  1 2 3 4 5 6 7 8 9
// x           A C * G > > T     with TT inserted after the C
// y             C A A
const [X, Y] = [line("x", 0, 2, "2M2I1D1M2N1M", "ACTTGT"), line("y", 16, 3, "3M", "CAA")];
const read = (text = HEADER + X + Y) => sam.readSam(encode(text));
const all = Array.fromAsync;

Deno.test("samDepth counts bases, and deletions if asked", async () => {
  for (const [countDeletions, atGap] of [[false, 1], [true, 2]]) {
    assert.deepEqual(await all(sam.samDepth(read(), { countDeletions })), [
      { contig: "a", start: 1, end: 8, depths: [Uint32Array.of(1, 2, atGap, 2, 0, 0, 1)] },
    ]);
  }
});

Deno.test("Depth in regions is that part of the whole, across windows", async () => {
  const options = { positions: "all", countOverlapsOnce: true };
  const whole = (await written(sam.writeDepth, read(randomSam(3)), options)).split("\n");
  const regions = ["a:32760-32790", "a:20-30", "a:25-40", "a:66700-66900"];
  assert.equal(
    await written(sam.writeDepth, read(randomSam(3)), { ...options, regions }),
    [...whole.slice(19, 40), ...whole.slice(32759, 32790), ...whole.slice(66699, 66900), ""].join(
      "\n",
    ),
  );
});

Deno.test("pileup tells bases, insertions, deletions and skips apart", async () => {
  const columns = await all(sam.pileup(read()));
  assert.deepEqual(
    columns.map(({ reads: [x] }) => [x.base ?? x.kind, x.offset, x.insertion, x.deletion]),
    [
      ["A", 0, "", 0],
      ["C", 1, "TT", 1],
      ["deletion", undefined, "", 0],
      ["G", 4, "", 0],
      ["skip", undefined, "", 0],
      ["skip", undefined, "", 0],
      ["T", 5, "", 0],
    ],
  );
});

Deno.test("pileup counts overlapping mates once, and leaves their records alone", async () => {
  const pair = HEADER + line("p", 99, 1, "2M", "AC", 1) + line("p", 147, 1, "2M", "AG", 1);
  const columns = await all(sam.pileup(read(pair)));
  assert.deepEqual(
    columns.map(({ reads }) => reads.map(({ quality, record }) => [quality, record.quality])),
    [[[40, "55"]], [[16, "55"]]],
  );
});

Deno.test("findLowCoverage finds where any input is low, or has no read", async () => {
  const low = await all(sam.findLowCoverage([read(), read(HEADER + X)], { minDepth: 1 }));
  assert.deepEqual(low.map(Object.values), [["a", 0, 1], ["a", 3, 4], ["a", 5, 7], ["a", 8, 12], [
    "b",
    0,
    2,
  ]]);
});

Deno.test("summarizeCoverage answers regions as given, though they overlap", async () => {
  const regions = ["b", "a:2-5", "a", "a:3-3"];
  const rows = await sam.summarizeCoverage(read(), { regions, atLeast: [2] });
  assert.deepEqual(rows.map((s) => [s.covered, s.mean, s.median, s.min, s.max, ...s.atLeast]), [
    [0, 0, 0, 0, 0, 0],
    [4, 1.5, 1.5, 1, 2, 2],
    [5, 7 / 12, 0, 0, 2, 2],
    [1, 2, 2, 2, 2, 1],
  ]);
});

Deno.test("Disorder is refused where it is, even past the regions", async () => {
  for (const stream of [sam.samDepth, sam.samBaseCounts, sam.pileup, sam.findLowCoverage]) {
    await assert.rejects(all(stream([read(), read(HEADER + Y + X)], { regions: "a:2-2" })), {
      code: "unsorted",
      recordId: "x",
      message: /^input 2: .*"a:2", after one at "a:3"/,
    });
  }
});

Deno.test("Inputs with other contigs, unknown regions and wrong options are refused", async () => {
  await assert.rejects(all(sam.samDepth([read(), read("@SQ\tSN:a\tLN:9\n")])), /"a" of 9 bases/);
  await assert.rejects(sam.summarizeCoverage(read(), { regions: "chra" }), /Did you mean "a"/);
  assert.throws(() => sam.pileup([], { region: "a" }), /`regions`/);
  assert.throws(() => sam.samDepth([], { minBaseQuality: -1 }), RangeError);
});

Deno.test("No records give zeros", async () => {
  assert.deepEqual(new Set(Object.values(await sam.summarizeSam([]))), new Set([0]));
  assert.deepEqual(await all(sam.samDepth([])), []);
});

Deno.test("seqs sam depth counts its -a, and coverage and stats print their figures", async () => {
  using dir = workspace({ "a.sam": HEADER + Y, "bad.sam": HEADER + Y + X });
  const used = "a\t0\t2\t0\na\t2\t5\t1\na\t5\t12\t0\n";
  assertPrints(await dir.seqs("sam depth -a --bedgraph a.sam"), used);
  assertPrints(await dir.seqs("sam depth -aa --bedgraph a.sam"), `${used}b\t0\t2\t0\n`);
  assertPrints(await dir.seqs("sam coverage --below 1 -r a a.sam"), "a\t0\t2\na\t5\t12\n");
  assert.match((await dir.seqs("sam stats a.sam")).stdout, /^mapped bases +3$/m);
  assertFails(await dir.seqs("sam pileup bad.sam"), 1, /bad.sam: .*"x".*seqs sam sort/);
});
