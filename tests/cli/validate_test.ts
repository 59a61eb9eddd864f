import assert from "node:assert/strict";
import { record, records } from "../fastq/_findings.ts";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const FILES = {
  "good.fq": records("a b"),
  "short.fq": record("a", "AC") + record("b", "AG"),
  "bad.fq": record("a", "ACGTRACGTA") + records("b a"),
  "page.fq": "<!DOCTYPE html>\n",
  "genes.gb": "LOCUS       a\n",
};

Deno.test("seqs validate lists findings and totals, and exits 1 on an error", async () => {
  using dir = workspace(FILES);
  const { code, stdout } = await dir.seqs("validate bad.fq good.fq");
  assert.deepEqual([code, ...stdout.split("\n")], [
    1,
    'bad.fq:2: error: Read "a" has "R" at column 5, expected one of ACGTN. --iupac allows it [invalid-base]',
    'bad.fq:9: error: The ID "a" is repeated, at lines 1 and 9 [duplicate-id]',
    "bad.fq: invalid FASTQ: 12 lines, 3 records, 2 errors, 0 warnings",
    "good.fq: valid FASTQ: 8 lines, 2 records, 0 errors, 0 warnings",
    "",
  ]);
});

Deno.test("seqs validate exits 0 on warnings, which -l makes errors", async () => {
  using dir = workspace(FILES);
  assertPrints(
    await dir.seqs("validate -e 1", { stdin: FILES["short.fq"] }),
    'stdin:2: warning: Read "a" has length 2, expected at least 10 [too-short]\n' +
      "stdin: 1 more not shown. In all: 2 too-short\n" +
      "stdin: valid FASTQ: 8 lines, 2 records, 0 errors, 2 warnings\n",
  );
  assert.equal((await dir.seqs("validate -l 3 short.fq")).code, 1);
});

Deno.test("seqs validate --composition shows shares by position", async () => {
  using dir = workspace(FILES);
  const { stdout } = await dir.seqs("validate --quiet --composition short.fq");
  assert.deepEqual(stdout.trim().split("\n").map((line) => line.trim().split(/ +/).join(" ")), [
    "index %A %C %G %T %N %other reads",
    "0 100.00 0.00 0.00 0.00 0.00 0.00 2",
    "1 0.00 50.00 50.00 0.00 0.00 0.00 2",
  ]);
});

Deno.test("seqs validate --json reports every file, whatever it turns out to be", async () => {
  using dir = workspace(FILES);
  const { code, stdout } = await dir.seqs("validate --json page.fq genes.gb good.fq");
  assert.equal(code, 1);
  assert.deepEqual(JSON.parse(stdout).map(({ files, counts }) => [files, counts]), [
    [["page.fq"], { "wrong-format": 1 }],
    [["genes.gb"], { "wrong-format": 1 }],
    [["good.fq"], {}],
  ]);
});

Deno.test("seqs validate -1 -2 checks mates", async () => {
  using dir = workspace(FILES);
  const { code, stdout } = await dir.seqs("validate -1 good.fq -2 -", { stdin: record("a") });
  assert.match(stdout, /^good.fq:5: error: Read "b" has no mate in stdin \[missing-mate\]\n/);
  assert.equal(code, 1);
});

for (
  const [line, code, message] of [
    ["validate --low-memory", 2, /--low-memory: got a stream/],
    ["validate -1 good.fq", 2, /go together/],
    ["validate --ignore-names good.fq", 2, /expected pairs/],
    ["validate none.fq", 1, /none.fq/],
  ]
) {
  Deno.test(`seqs ${line} fails`, async () => {
    using dir = workspace(FILES);
    assertFails(await dir.seqs(line, { stdin: "" }), code, message);
  });
}
