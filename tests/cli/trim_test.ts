import assert from "node:assert/strict";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const FILES = {
  "1.fq": "@a/1\nCCTTAGATT\n+a/1\nIIIIIIII#\n@b/1\nCCCCC\n+\nIIIII\n",
  "2.fq": "@a/2\nTTAGATGGCC\n+\nIIIIIIIIII\n@b/2\nCGGCC\n+\nIIIII\n",
  "g.fa": ">g\nACGT\nRYKM\nSW\n",
  "colours.fq": "@c\nT0123\n+\nIIII\n",
};

Deno.test("seqs trim cuts pairs, drops them whole and says what it did", async () => {
  using dir = workspace(FILES);
  const { code, stderr } = await dir.seqs(
    "trim -q 20 -a AGAT -A GGCC --min-length 2 -1 1.fq -2 2.fq -o a.fq -O b.fq",
  );
  assert.deepEqual(stderr.split("\n"), [
    "seqs: quality: cut 1 base in 1 record",
    "seqs: adapter: cut 12 bases in 3 records",
    "seqs: too short: dropped 6 bases in 2 records",
    "seqs: kept 2 of 4 records (50%) and 10 of 29 bases (34.4%)",
    "",
  ]);
  assert.equal(code, 0);
  assert.equal(dir.text("a.fq"), "@a/1\nCCTT\n+a/1\nIIII\n");
  assert.equal(dir.text("b.fq"), "@a/2\nTTAGAT\n+\nIIIIII\n");
});

for (
  const [words, expected] of [
    ["--range 2-7 g.fa", ">g\nCGTR\nYK\n"],
    ["--range 9- g.fa", ">g\nSW\n"],
    ["--range 1-1,000 -w 0 g.fa", ">g\nACGTRYKMSW\n"],
    ["--range=-3:-2 g.fa", ">g\nMS\n"],
    ["--range=-3:-1 g.fa", ">g\nMSW\n"],
    ["--length 0 g.fa", ">g\n"],
  ]
) {
  Deno.test(`seqs trim ${words} keeps the right bases`, async () => {
    using dir = workspace(FILES);
    assertPrints(await dir.seqs(`trim --quiet ${words}`), expected);
  });
}

Deno.test("seqs trim -A none leaves second mates alone", async () => {
  using dir = workspace(FILES);
  await dir.seqs("trim -a AGAT -A none -1 1.fq -2 2.fq -o a.fq -O b.fq");
  assert.match(dir.text("a.fq"), /^CCTT$/m);
  assert.equal(dir.text("b.fq"), FILES["2.fq"]);
});

for (
  const [words, code, message] of [
    ["1.fq", 2, /Nothing to trim/],
    ["--range 0-5 1.fq", 2, /--range: got "0-5", expected FROM-TO, counted from 1/],
    ["--range 5-4 1.fq", 2, /--range: it ends before/],
    ["-A ACGT 1.fq", 2, /--adapter2: got single reads/],
    ["--min-tail 5 1.fq", 2, /--min-tail: it does nothing without --poly-a or --poly-g/],
    ["-q 20 g.fa", 1, /g\.fa.*FASTA, which has none/],
    ["--cut-start 1 colours.fq", 1, /colours\.fq:1: Cannot trim record "c": it is in colour space/],
  ]
) {
  Deno.test(`seqs trim ${words} fails and writes nothing`, async () => {
    using dir = workspace(FILES);
    assertFails(await dir.seqs(`trim ${words} -o out`), code, message);
    assert.deepEqual(dir.names(), Object.keys(FILES).sort());
  });
}
