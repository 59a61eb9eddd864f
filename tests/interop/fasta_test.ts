// Needs samtools, seqkit, Biopython and ragout-examples.

import assert from "node:assert/strict";
import { globSync } from "node:fs";
import * as fasta from "../../fasta/mod.ts";
import { run, seqs, tempDir } from "../_support.ts";
import { workspace } from "../cli/_workspace.ts";
import { assertSame, output, python } from "./_peers.ts";

const GENOMES = globSync("/usr/share/doc/ragout/examples/*/references/*.gz").sort();
const SOME = GENOMES.filter((_, i) => i % 5 === 0);

Deno.test("seqs dict equals samtools dict on real genomes", async () => {
  assert.ok(SOME.length >= 3);
  for (const path of SOME) {
    const args = ["dict", "-a", "v1", "-s", "Some bacterium", path];
    assertSame(await output(seqs(args)), await output(run("samtools", args)));
  }
});

Deno.test("seqs dict equals samtools dict with each flag", async () => {
  using dir = workspace({
    "r.fa": ">chr1 x\r\nacgt-*.N\r\nAC GT\r\n>chrM\nAC\n\n>MT\tx\nA\n>2\nRYk",
    "r.alt": "@SQ\tSN:chr1\nMT\t0\tchr1\n",
  });
  for (const line of ["dict -A -l r.alt r.fa", "dict -H -u http://localhost/r.fa r.fa"]) {
    const theirs = run("samtools", line.split(" "), { cwd: dir.path });
    assertSame(await output(dir.seqs(line)), await output(theirs));
  }
});

Deno.test("FastaBuilder's companions are those that samtools makes", async () => {
  using dir = tempDir();
  const builder = new fasta.FastaBuilder();
  builder.add("chr1").add("ACgtN", 40_000);
  builder.add("chr2").add("TTA");
  for (const [name, indexes] of [["r.fa", [".fai"]], ["r.fa.gz", [".fai", ".gzi"]]]) {
    const path = dir.at(name);
    await builder.write(path);
    const ours = indexes.map((suffix) => Deno.readFileSync(path + suffix));
    for (const suffix of indexes) Deno.removeSync(path + suffix);
    assert.equal((await run("samtools", ["faidx", path])).code, 0);
    assert.deepEqual(ours, indexes.map((suffix) => Deno.readFileSync(path + suffix)));
    const dict = await output(
      run("samtools", ["dict", "-a", "testassembly", "-s", "testspecies", path]),
    );
    assertSame(Deno.readTextFileSync(dir.at("r.dict")), dict.replace(/\tUR:[^\t]+/g, ""));
  }
});

Deno.test("Headers, counts and FastaMap agree with Biopython on real genomes", async () => {
  const script = `
import gzip, json, sys
from Bio import SeqIO
print(json.dumps([[r.id, r.description, len(r), str(r.seq[-50:])]
                  for r in SeqIO.parse(gzip.open(sys.argv[1], "rt"), "fasta")]))`;
  for (const path of SOME) {
    const theirs = JSON.parse(await python(script, path));
    const map = await fasta.FastaMap.read(path, { by: "header" });
    const headers = await Array.fromAsync(fasta.readFastaHeaders(path));
    const ours = [...map].map((
      [key, s],
      i,
    ) => [headers[i].id, key, headers[i].length, s.slice(-50)]);
    assert.deepEqual(ours, theirs);
    const bases = theirs.reduce((sum, record) => sum + record[2], 0);
    assert.deepEqual(await fasta.countFasta(path), { records: theirs.length, bases });
    assert.equal((await fasta.detectFastaKind(path)).kind, "genome");
    const report = await fasta.validateFasta(path);
    assert.deepEqual([report.errors, report.records, report.alphabet], [0, theirs.length, "base"]);
  }
});

Deno.test("validateFasta() warns of uneven lines just where samtools cannot index", async () => {
  using dir = tempDir();
  const bodies = ["AC\nAC\nA\n", "AC\nA\nAC\n", "AC\nACG\n", "AC\r\nAC\nA\n", "AC\r\nAC\r\nAC\n"];
  for (const [i, body] of bodies.entries()) {
    const path = dir.at(`${i}.fa`);
    Deno.writeTextFileSync(path, `>a\n${body}`);
    const { counts } = await fasta.validateFasta(path);
    assert.equal(
      "uneven-lines" in counts,
      (await run("samtools", ["faidx", path])).code !== 0,
      body,
    );
  }
});

Deno.test("seqs list gives seqkit's lengths and GC without holding a record", async () => {
  const rows = (text) => text.trim().split("\n").map((line) => line.split("\t"));
  const path = GENOMES[0];
  const ours = rows(await output(seqs(["list", "--no-header", "--max-record-bytes", "99", path])));
  const theirs = rows(await output(run("seqkit", ["fx2tab", "-nilg", path])));
  assert.deepEqual(ours.map(([id, length, gc]) => [id, length, (100 * gc).toFixed(2)]), theirs);
});
