import assert from "node:assert/strict";
import { qcText } from "../../cli/_qc_text.ts";
import { qcForm } from "../../cli/_qc_output.ts";
import { qcReport } from "../../stats/mod.ts";
import { baseMaker, checked } from "../stats/_reads.ts";
import { assertFails, assertPrints, READ, workspace } from "./_workspace.ts";

Deno.test("seqs qc writes the page that the library makes of its JSON", async () => {
  using dir = workspace({ "a.fq": READ, "b.fq": READ + READ });
  assertPrints(await dir.seqs("qc -1 a.fq -2 b.fq -o r.html --title Run"), "");
  const results = JSON.parse((await dir.seqs("qc --json a.fq b.fq")).stdout);
  assert.deepEqual(results.map(({ file, summary }) => [file, summary.records]), [["a.fq", 1], [
    "b.fq",
    2,
  ]]);
  assert.equal(dir.text("r.html"), `${await qcReport(results, { title: "Run", paired: true })}\n`);
});

Deno.test("seqs qc --interleaved gives what the mates give in two files, and checks names", async () => {
  // Enough for several batches.
  const bases = baseMaker();
  const [first, second] = [100, 80].map((length) =>
    Array.from(
      { length: 8000 },
      (_, i) => `@r${i}\n${bases(length)}\n+\n${"5".padEnd(length, "I")}\n`,
    )
  );
  using dir = workspace({
    "1.fq": first.join(""),
    "2.fq": second.join(""),
    "both.fq": first.map((read, i) => read + second[i]).join(""),
  });
  const results = async (words) => JSON.parse((await dir.seqs(`qc --json ${words}`)).stdout);
  const apart = (await results("-1 1.fq -2 2.fq")).map((result, i) => (
    { ...result, file: `both.fq (mate ${i + 1})`, summary: { ...result.summary, fileSize: null } }
  ));
  assert.deepEqual(await results("--interleaved both.fq"), apart);
  assertFails(await dir.seqs("qc --interleaved 1.fq"), 1, /"r0".*"r1"|"r1".*"r0"/);
});

Deno.test("seqs qc sums up standard input in 80 columns", async () => {
  using dir = workspace();
  const { stdout } = await dir.seqs("qc", { stdin: READ });
  assert.match(stdout, /^stdin: FASTQ, DNA, length 4\n {2}Reads 1 {3}Bases 4 bp .* GC 50.0%/);
  assert.match(stdout, /Quality by position +█{12}▅{8}▁{4} {2}1-4, Q2-40\n/);
  assert.match(stdout, /▲ warning: Low quality \[low-quality\]\n {4}Only 50.0% of bases reach Q30/);
  assert.doesNotMatch(stdout, /.{81}/);
});

Deno.test("seqs qc leaves the old report if a file is broken", async () => {
  using dir = workspace({ "a.fq": READ, "b.fq": "@r\nAC\n+\nI\n", "r.html": "old" });
  assertFails(await dir.seqs("qc a.fq b.fq -o r.html"), 1, /b\.fq:4: /);
  assert.equal(dir.text("r.html"), "old");
});

Deno.test("seqs qc gives a cohort a row a file, with names that cannot drive a terminal", async () => {
  const result = await checked(undefined, 10);
  const lines = qcText(Array.from({ length: 5 }, (_, i) => ({ ...result, file: `s${i}\x1b[2J` })));
  assert.deepEqual(lines.map((line) => line.split(" ")[0]), [
    "File",
    ...[0, 1, 2, 3, 4].map((i) => `s${i}\\x1b[2J`),
    "",
    "✓",
  ]);
});

Deno.test("seqs qc takes the form from its flags and the name of its output", () => {
  const forms = [
    [{}, "txt"],
    [{ output: "-" }, "txt"],
    [{ output: "a.txt" }, "txt"],
    [{ output: "report" }, "html"],
    [{ output: "a.json.html" }, "html"],
    [{ output: "a.JSON.gz" }, "json"],
    [{ output: "a.txt", json: true }, "json"],
    [{ html: true }, "html"],
  ];
  for (const [options, form] of forms) assert.equal(qcForm(options), form, options.output);
  assert.throws(() => qcForm({ json: true, html: true }), /both --json and --html/);
  assert.throws(() => qcForm({ json: true, output: "r.html" }), /--json to a \.html file/);
  assert.throws(() => qcForm({ title: "Run" }), /--title is for the HTML report/);
});
