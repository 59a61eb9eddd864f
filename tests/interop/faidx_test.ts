// Needs samtools, tabix (for bgzip), python3-pysam and ragout-examples.

import assert from "node:assert/strict";
import { IndexedFasta, indexFasta } from "../../fasta/mod.ts";
import { copy } from "../../io/mod.ts";
import { fc, run, seqs, tempDir } from "../_support.ts";
import { serveFiles } from "../io/_server.ts";
import { assertSame, output, python } from "./_peers.ts";

const GENOMES = "/usr/share/doc/ragout/examples/{E.Coli,V.Cholerae}/references/*.gz";

const shell = (line, dir) => output(run("bash", ["-ec", `${line}; echo done`], { cwd: dir.path }));

async function seededRegions(entries) {
  const draws = fc.noBias(fc.tuple(fc.constantFrom(...entries), fc.nat(), fc.nat(3000)));
  return Array.from(
    await fc.sample(draws, { seed: 4, numRuns: 1000 }),
    ([{ name, length }, at, size]) => `${name}:${at % length + 1}-${at % length + 1 + size}`,
  );
}

Deno.test("Real genomes are indexed and fetched as by samtools", async (test) => {
  using dir = tempDir();
  await shell(`for f in ${GENOMES}; do zcat $f; echo; done > plain.fa`, dir);
  await shell("sed 's/$/\\r/' plain.fa > crlf.fa; bgzip -l 1 < plain.fa > theirs.fa.gz", dir);
  await copy(dir.at("plain.fa"), dir.at("ours.fa.gz"), { level: 1 });
  await shell(
    "(head -c 100000 plain.fa | bgzip; tail -c +100001 plain.fa | bgzip -l 1) > two.gz",
    dir,
  );
  for (const name of ["plain.fa", "crlf.fa", "theirs.fa.gz", "ours.fa.gz", "two.gz"]) {
    await test.step(name, async () => {
      const path = dir.at(name);
      const entries = await indexFasta(path);
      await shell(`samtools faidx ${name} --fai-idx s.fai --gzi-idx s.gzi`, dir);
      await shell(`cmp s.fai ${name}.fai`, dir);
      if (name.endsWith(".gz")) await shell(`cmp s.gzi ${name}.gzi`, dir);
      Deno.writeTextFileSync(dir.at("r.txt"), (await seededRegions(entries)).join("\n"));
      const args = [path, "-r", dir.at("r.txt"), ...name === "plain.fa" ? [] : ["-i"]];
      assertSame(
        await output(seqs(["fetch", ...args, "--fai", dir.at("s.fai"), "--gzi", dir.at("s.gzi")])),
        await output(run("samtools", ["faidx", ...args])),
      );
    });
  }

  await test.step("100 remote bases equal pysam's, and cost under 200 KB", async () => {
    const files = Object.fromEntries(dir.names().map((n) => [n, Deno.readFileSync(dir.at(n))]));
    await using server = serveFiles(files);
    const script = "import pysam, sys; f = pysam.FastaFile(sys.argv[1]); " +
      "print(*f.references, *f.lengths, f.fetch(f.references[1], 1000000, 1000100))";
    const expected = await python(script, dir.at("ours.fa.gz"));
    for (const name of ["plain.fa", "theirs.fa.gz", "ours.fa.gz"]) {
      server.sent = 0;
      await using fasta = await IndexedFasta.open(server.url(name));
      const found = await fasta.sequence({ contig: fasta.names[1], start: 1e6, end: 1e6 + 100 });
      assert.equal(`${[...fasta.names, ...fasta.lengths, found].join(" ")}\n`, expected);
      assert.ok(server.sent < 200_000, `${name}: ${server.sent}`);
    }
  });
});
