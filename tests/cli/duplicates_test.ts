import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const FILES = {
  "1.fa": ">a 1:N:0:A\nAC\n>b 1:N:0:A\nAC\n>c 1:N:0:A\nAC\n",
  "2.fa": ">a 2:N:0:A\nGG\n>b 2:N:0:A\nT\n>c 2:N:0:A\nGG\n",
  "one.fa": ">a\nac\n",
  "empty.fq": "",
  "cut.fq": "@a\nAC\n+\nII\n@b\nAC\n",
};
const sha256 = (text) => createHash("sha256").update(text).digest("hex");

Deno.test("seqs dedupe drops pairs whole and says how many", async () => {
  using dir = workspace(FILES);
  const { code, stderr } = await dir.seqs("dedupe --by sequence -1 1.fa -2 2.fa -o a.fa -O b.fa");
  assert.deepEqual([code, stderr], [0, "seqs: dropped 2 of 6 records as duplicates\n"]);
  assert.equal(dir.text("a.fa"), ">a 1:N:0:A\nAC\n>b 1:N:0:A\nAC\n");
  assert.equal(dir.text("b.fa"), ">a 2:N:0:A\nGG\n>b 2:N:0:A\nT\n");
});

Deno.test("seqs dedupe warns of mates given as two plain files", async () => {
  using dir = workspace(FILES);
  const { stdout, stderr } = await dir.seqs("dedupe 1.fa 2.fa");
  assert.equal(stdout, FILES["1.fa"]);
  assert.match(stderr, /^seqs: warning: 2.fa:1: Mate 2 of "a" /);
});

for (
  const [words, expected] of [
    ["dedupe empty.fq", ""],
    ["dedupe -v -i --by sequence one.fa 2.fa 1.fa", `>c 2:N:0:A\nGG\n${FILES["1.fa"]}`],
    ["count empty.fq", "sequence\tcount\tpercent\n"],
    ["count -1 1.fa -2 2.fa", "sequence\tcount\tpercent\nAC+GG\t2\t66.6667\nAC+T\t1\t33.3333\n"],
    ["count -i -n 2 --to fasta 2.fa 1.fa one.fa", ">seq1;size=4\nAC\n>seq2;size=2\nGG\n"],
    [
      "digest --by id one.fa empty.fq",
      `seqs1:id:${sha256("a\n")}\tone.fa\nseqs1:id:${"0".repeat(64)}\tempty.fq\n`,
    ],
    [
      "digest --combine -i empty.fq one.fa",
      `seqs1:record,upper:${sha256("a\n\nAC\n\n")}\tempty.fq\tone.fa\n`,
    ],
  ]
) {
  Deno.test(`seqs ${words} prints its result`, async () => {
    using dir = workspace(FILES);
    assertPrints(await dir.seqs(`${words} --quiet`), expected);
  });
}

Deno.test("seqs digest is the same for pairs in two files and interleaved", async () => {
  using dir = workspace(FILES);
  const { stdout } = await dir.shell(
    "seqs digest -1 1.fa -2 2.fa; seqs pair interleave 1.fa 2.fa | seqs digest --interleaved",
  );
  assert.match(stdout, /^(seqs1:record,mates=2:[0-9a-f]{64})\t1.fa\t2.fa\n\1\t-\n$/);
});

for (const command of ["dedupe", "count", "digest"]) {
  Deno.test(`seqs ${command} leaves no output for a file that is cut short`, async () => {
    using dir = workspace(FILES);
    assertFails(await dir.seqs(`${command} cut.fq -o out`), 1, /cut.fq:\d+: .*"b"/);
    assert.deepEqual(dir.names(), Object.keys(FILES).sort());
  });
}

Deno.test("seqs count refuses to write pairs as FASTA", async () => {
  using dir = workspace(FILES);
  assertFails(await dir.seqs("count --to fasta -1 1.fa -2 2.fa"), 2, /Cannot write pairs/);
});
