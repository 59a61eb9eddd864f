import assert from "node:assert/strict";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const reads = (names) => names.split(" ").map((name) => `@${name}\nACGT\n+\nIIII\n`).join("");
const FILES = {
  "1.fq": reads("a/1 b/1 c/1"),
  "2.fq": reads("a/2 b/2 c/2"),
  "slipped.fq": reads("c/2 x/2 a/2"),
  "both.fq": reads("a/1 a/2 b/1 b/2 c/1 c/2"),
};

for (
  const [line, expected] of [
    ["pair check -1 1.fq -2 2.fq", "3 pairs, all in step\n"],
    ["pair check 1.fq 2.fq", "3 pairs, all in step\n"],
    ["pair check both.fq", "3 pairs, all in step\n"],
    ["pair interleave 1.fq 2.fq", FILES["both.fq"]],
    ["pair deinterleave both.fq -O /dev/null", FILES["1.fq"]],
    ["head -n 1 -1 1.fq -2 2.fq", reads("a/1 a/2")],
    ["filter --name ^b --interleaved both.fq", reads("b/1 b/2")],
    ["sample -p 1 -1 1.fq -2 2.fq -o /dev/null -O -", FILES["2.fq"]],
    ["pair repair --quiet 1.fq slipped.fq", reads("a/1 a/2 c/1 c/2")],
  ]
) {
  Deno.test(`seqs ${line}`, async () => {
    using dir = workspace(FILES);
    assertPrints(await dir.seqs(line), expected);
  });
}

for (
  const [line, code, message] of [
    ["pair check 1.fq slipped.fq", 1, /slipped.fq:1: Cannot pair "c\/2" with "a\/1" \(1.fq:1\)/],
    ["pair check 1.fq 1.fq", 1, /same mate/],
    ["pair interleave 1.fq", 2, /two files/],
    ["pair deinterleave 1.fq -o x -O y", 1, /1.fq:5: Cannot pair/],
    ["pair deinterleave both.fq -o x -O x", 2, /two outputs/],
    ["pair repair 1.fq 2.fq -o x", 2, /need -O/],
    ["pair repair 1.fq 2.fq --orphans 2.fq", 2, /also the input/],
    ["pair repair 1.fq 2.fq --max-memory 3G", 2, /up to 2G/],
    ["pair repair 1.fq 2.fq --temp-folder none", 1, /none/],
    ["revcomp -1 1.fq", 2, /-1 and -2 go together/],
    ["revcomp 1.fq -O x", 2, /-O is for second mates/],
    ["sample 1.fq", 2, /-n or -p/],
  ]
) {
  Deno.test(`seqs ${line} fails and writes nothing`, async () => {
    using dir = workspace(FILES);
    assertFails(await dir.seqs(line), code, message);
    assert.deepEqual(dir.names(), Object.keys(FILES).sort());
  });
}

Deno.test("seqs pair repair writes pairs and orphans, and says where the reads went", async () => {
  using dir = workspace(FILES);
  const line = "pair repair -1 1.fq -2 slipped.fq -o a -O b -m 100";
  const { stderr } = await dir.seqs(`${line} --orphans c --orphans2 d`);
  assert.equal(stderr, "seqs: 2 pairs; orphans: 1 first and 1 second mates\n");
  assert.deepEqual([..."abcd"].map(dir.text), ["a/1 c/1", "a/2 c/2", "b/1", "x/2"].map(reads));
  assert.match((await dir.seqs(line)).stderr, /warning: 2 orphans left out/);
});

Deno.test("Mates flow through named pipes that one program fills and another reads", async () => {
  const names = Array.from({ length: 30_000 }, (_, i) => `r${i}/1 r${i}/2`).join(" ");
  using dir = workspace({ "both.fq": reads(names) });
  const { code, stderr } = await dir.shell(
    "mkfifo a b c d; seqs pair deinterleave both.fq -o a -O b & " +
      "seqs pair repair a b -o c -O d & seqs pair interleave c d | cmp - both.fq",
  );
  assert.equal(code, 0, stderr);
});

for (
  const [line, warning] of [
    ["sample -p 1 both.fq both.fq", /^seqs: warning: "a\/1" and "a\/2" .+ --interleaved .+\n$/],
    ["filter --min-length 1 1.fq 2.fq", /^seqs: warning: .+ Give -1 and -2 .+\n$/],
    ["trim --min-length 1 both.fq", /Give --interleaved/],
    ["sample -p 1 1.fq 1.fq slipped.fq", /^$/],
  ]
) {
  Deno.test(`seqs ${line} warns only of mates taken singly`, async () => {
    using dir = workspace(FILES);
    const { code, stdout, stderr } = await dir.seqs(line);
    assert.match(stderr, warning);
    const inputs = line.split(" ").map((word) => FILES[word] ?? "");
    assert.deepEqual([code, stdout], [0, inputs.join("")]);
  });
}
