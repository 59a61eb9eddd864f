import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { decode } from "../_support.ts";
import { assertPrints, READ, workspace } from "./_workspace.ts";

Deno.test("seqs leaves header bytes, case, the + line and line widths alone", async () => {
  const fasta = ">a\t5 \xb5l  > x \nAcg\ntN\n>b\nacGTa\nC\n>c\n";
  const fastq = "@a\t\xb5 \nAcg\n+a\t\xb5 \nII#\n@b\nA\n+\n@\n";
  for (const text of [fasta, fastq]) {
    using dir = workspace({ a: Buffer.from(text, "latin1") });
    const { bytes } = await dir.shell("seqs head a | seqs filter | seqs revcomp | seqs revcomp");
    assert.equal(Buffer.from(bytes).toString("latin1"), text);
  }
});

Deno.test("seqs convert wraps as -w says, and unwraps what was FASTQ", async () => {
  using dir = workspace({ fa: ">a\nACG\nTA\n", fq: "@a b\nAC\nGT\n+\nII\nII\n" });
  for (
    const [words, expected] of [
      ["fa fq", ">a\nACG\nTA\n>a b\nACGT\n"],
      ["-w 0 fa", ">a\nACGTA\n"],
      ["-w 2 fa fq", ">a\nAC\nGT\nA\n>a b\nAC\nGT\n"],
    ]
  ) assertPrints(await dir.seqs(`convert --to fasta ${words}`), expected);
});

Deno.test("seqs filter passes each flag on", async () => {
  using dir = workspace({
    reads: "@a 1:N:0:A\nAAAC\n+\nIII#\n@b 1:Y:0:A\nGGTTNN\n+\n555555\n@c 1:N:0:A\nGC\n+\nII\n",
    ids: "\uFEFFID;Note\r\n@c;x\r\n>a;y\r\n",
  });
  for (
    const [flags, expected] of [
      ["--min-length 3 --max-length 5", "a"],
      ["--min-quality 25", "c"],
      ["--min-quality 25 --arithmetic", "ac"],
      ["--min-base-quality 20 --max-n 1", "c"],
      ["--min-gc 0.3 --max-gc 50", "b"],
      ["--casava-pass --invert", "b"],
      ["--ids ids", "ac"],
      ["--name ^[bc]$", "bc"],
      ["--motif AAC", "ab"],
      ["--motif AAC --motif GC --forward", "ac"],
      ["--motif TN --literal", "b"],
    ]
  ) {
    const result = await dir.seqs(`filter reads ${flags}`);
    assertPrints({ ...result, stdout: result.stdout.match(/(?<=^@)./gm)?.join("") }, expected);
  }
});

Deno.test("seqs filter keeps a record that is just on a percentage", async () => {
  const record = `>a\n${"G".repeat(333).padEnd(1000, "A")}\n`;
  using dir = workspace({ a: record });
  assertPrints(await dir.seqs("filter --min-gc 33.3 --max-gc 33.3 a"), record);
});

Deno.test("seqs filter reports the IDs that matched nothing", async () => {
  using dir = workspace({ a: READ });
  const { code, stdout, stderr } = await dir.seqs("filter --ids - a", { stdin: "r1\nr9\n" });
  assert.deepEqual([code, stdout], [0, READ]);
  assert.equal(stderr, 'seqs: warning: 1 of 2 IDs matched no record: "r9"\n');
});

Deno.test("seqs stats --tsv has seqkit's columns, and keeps names as text", async () => {
  const name = "a\tb\x1b[2J";
  using dir = workspace({ [name]: "@a\nGCN-\n+\n++++\n@b\nA\n+\n+\n", "empty.fa": "" });
  const rows = [
    "file format type num_seqs sum_len min_len avg_len max_len Q1 Q2 Q3 sum_gap N50 N50_num " +
    "Q20(%) Q30(%) AvgQual GC(%) sum_n",
    "a\\tb\\x1b[2J FASTQ DNA 2 5 1 2.5 4 1 2.5 4 1 4 1 0.00 0.00 10.00 40.00 1",
    "empty.fa FASTA  0 0 0 0.0 0 0 0 0 0 0 0 0.00 0.00 0.00 0.00 0",
  ];
  const expected = `${rows.join("\n").replaceAll(" ", "\t")}\n`;
  assertPrints(await dir.seqs(["stats", "--tsv", name, "empty.fa"]), expected);
  assert.match((await dir.seqs(["stats", name])).stdout, /\na\\tb\\x1b\[2J {2}FASTQ/);
  const [saved] = JSON.parse((await dir.seqs(["stats", "--json", name])).stdout);
  assert.deepEqual([saved.file, saved.kind, saved.bases], [name, "seqs-stats", 5]);
});

Deno.test("seqs compress writes BGZF, or with --gzip one plain member", async () => {
  using dir = workspace({ a: READ });
  for (const [flags, hasExtraField] of [["", true], [" --gzip", false]]) {
    const { bytes } = await dir.seqs(`compress a a${flags}`);
    assert.deepEqual([decode(gunzipSync(bytes)), bytes[3] === 4], [READ + READ, hasExtraField]);
  }
});

Deno.test("seqs shows progress on a terminal only, and not with --quiet", async () => {
  using dir = workspace({ a: READ.repeat(10_000) });
  // The first part is more than a pipe holds, so the pause starts when the work has.
  const slowly = "(cat a; sleep 0.5; cat a)";
  const [shown, quiet, piped] = await Promise.all([
    dir.onTerminal("revcomp -o 1", slowly),
    dir.onTerminal("revcomp -o 2 --quiet", slowly),
    dir.shell(`${slowly} | seqs revcomp -o 3`),
  ]);
  assert.match(shown.stdout, /B\/s/);
  assert.ok(shown.stdout.endsWith("\r\x1b[K"));
  assertPrints(quiet, "");
  assertPrints(piped, "");
});

Deno.test("seqs neither waits for input from a terminal nor writes gzip to one", async () => {
  using dir = workspace({ a: READ });
  for (const [words, message] of [["stats", /No input/], ["compress a", /use -o FILE/]]) {
    const { code, stdout } = await dir.onTerminal(words);
    assert.match(stdout, message);
    assert.equal(code, 2);
  }
});
