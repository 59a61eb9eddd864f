import assert from "node:assert/strict";
import { assertFails, assertPrints, READ, workspace } from "./_workspace.ts";

const FILES = {
  "a.fq": READ,
  "old.fq": "@r1 one\nAACG\n+r1 one\nhhTB\n",
  "a.fa": ">r1 one\nAACG\n",
  "a.csfasta": "# Title: run\n>r1\nT0123\n",
  "a.qual": ">r1 one\n40 40 20 2\n",
  "1.fq": "@p/1\nAC\n+\nhB\n",
  "2.fq": "@p/2\nG\n+\nT\n",
};

Deno.test("seqs convert writes each target", async () => {
  using dir = workspace(FILES);
  for (
    const [words, expected] of [
      ["--to fastq --from-encoding phred64 --bare-plus old.fq", READ],
      ["--to fastq --shift=-31 --bare-plus old.fq", READ],
      ["--to fastq --qual a.qual a.fa", READ],
      ["--to fastq --digits keep --qual a.qual a.csfasta", "@r1\nT0123\n+\nII5#\n"],
      ["--to qual --from-encoding phred64 -w 5 old.fq", ">r1 one\n40 40\n20 2\n"],
      ["--to tsv --no-header --to-encoding phred64 a.fq", "r1\tone\tAACG\thhTB\n"],
      ["--to jsonl a.fa", '{"id":"r1","description":"one","sequence":"AACG"}\n'],
    ]
  ) assertPrints(await dir.seqs(`convert ${words}`), expected);
});

Deno.test("seqs convert takes the target from the output's name, unless --to is given", async () => {
  using dir = workspace(FILES);
  assertPrints(await dir.shell("seqs convert a.fq -o b.FA.gz && gzip -dc b.FA.gz"), FILES["a.fa"]);
  assertPrints(await dir.shell("seqs convert a.fq --to qual -o b.fa && cat b.fa"), FILES["a.qual"]);
});

Deno.test("seqs convert keeps pairs in their two files", async () => {
  using dir = workspace(FILES);
  assertPrints(
    await dir.seqs("convert --from-encoding phred64 -1 1.fq -2 2.fq -o x.fq -O y.fq"),
    "",
  );
  assert.deepEqual(["x.fq", "y.fq"].map(dir.text), ["@p/1\nAC\n+\nI#\n", "@p/2\nG\n+\n5\n"]);
});

Deno.test("seqs convert warns of an old encoding, and names the flag", async () => {
  using dir = workspace(FILES);
  const { code, stdout, stderr } = await dir.seqs("convert --to fastq old.fq");
  assert.deepEqual([code, stdout], [0, FILES["old.fq"]]);
  assert.match(stderr, /^seqs: warning: old.fq: .* like phred64 .*--from-encoding/);
});

Deno.test("seqs convert and seqs list refuse what they cannot do, and leave no file", async () => {
  using dir = workspace(FILES);
  for (
    const [words, code, message] of [
      ["convert a.fq -o out.fa.txt", 2, /--to/],
      ["convert a.fq --bare-plus -o out.fa", 2, /--bare-plus with --to fasta/],
      ["convert a.fa --qual a.qual --to qual -o a.qual", 2, /a\.qual/],
      ["convert a.qual -o out.fq", 1, /a\.qual:2: .* holds scores, not bases/],
      ["convert a.fa -o out.fq", 1, /is FASTA.*--qual/],
      ["convert a.fa a.fa --qual a.qual -o out.fq", 1, /the scores end before it/],
      ["list -c id,mean-quality a.fq -o out", 2, /Did you mean "meanQuality"/],
      ["list -c q20 a.fa -o out", 1, /is FASTA/],
    ]
  ) assertFails(await dir.seqs(words), code, message);
  assert.deepEqual(dir.names(), Object.keys(FILES).sort());
});

Deno.test("seqs list prints the chosen columns", async () => {
  using dir = workspace(FILES);
  for (
    const [words, expected] of [
      ["a.fa", "id\tlength\tgc\nr1\t4\t0.5\n"],
      ["-c file,mate -c count:A --no-header -1 1.fq -2 2.fq", "1.fq\t1\t1\n2.fq\t2\t0\n"],
      ["-c medianScore --encoding phred64 --to jsonl old.fq", '{"medianScore":30}\n'],
    ]
  ) assertPrints(await dir.seqs(`list ${words}`), expected);
});
