// The Open Bioinformatics Foundation's FASTQ suite (Cock et al. 2010), with Biopython as the peer.

import assert from "node:assert/strict";
import { readFasta, writeFasta } from "../../fasta/mod.ts";
import { readFastq, writeFastq } from "../../fastq/mod.ts";
import { summarize } from "../../stats/mod.ts";
import { outcome, ROOT, run } from "../_support.ts";
import { fastq, written } from "../fastq/_ways.ts";

const SUITE = `${ROOT}../shared/conformance/obf-fastq`;
const names = [...Deno.readDirSync(SUITE)].map(({ name }) => name).filter((name) =>
  name.endsWith(".fastq")
).sort();
const invalid = names.filter((name) => name.startsWith("error_"));
const valid = names.filter((name) => !invalid.includes(name));

const BIOPYTHON = `
import json, sys
from Bio.SeqIO.QualityIO import FastqGeneralIterator
print(json.dumps({name: list(FastqGeneralIterator(open(name))) for name in sys.argv[1:]}))`;

Deno.test("readFastq() and summarize() read the 37 valid OBF files as Biopython does", async (t) => {
  assert.equal(valid.length, 37);
  const peer = await run("/usr/bin/python3", ["-c", BIOPYTHON, ...valid], { cwd: SUITE });
  assert.equal(peer.code, 0, peer.stderr);
  const expected = JSON.parse(peer.stdout);
  for (const name of valid) {
    await t.step(name, async () => {
      const records = expected[name].map(([title, sequence, quality]) => {
        const [, id, description] = title.match(/^(\S*)\s?(.*)$/);
        return { id, description, sequence, quality };
      });
      await fastq.reads(await Deno.readFile(`${SUITE}/${name}`), records);
    });
  }
});

Deno.test("readFastq() and summarize() refuse the 22 invalid OBF files at the same line", async (t) => {
  assert.equal(invalid.length, 22);
  for (const name of invalid) {
    await t.step(name, async () => {
      const path = `${SUITE}/${name}`;
      const { error } = await outcome(readFastq(path));
      assert.ok(
        error.line >= 1 && error.line <= (await Deno.readTextFile(path)).split("\n").length,
      );
      assert.ok(error.message.startsWith(`${path}:${error.line}: `));
      await assert.rejects(summarize(path), error);
    });
  }
});

Deno.test("readFastq() reads the compressed OBF examples as the plain one", async () => {
  const expected = await Array.fromAsync(readFastq(`${SUITE}/example.fastq`));
  for (const name of ["example.fastq.gz", "example.fastq.bgz", "example_dos.fastq.bgz"]) {
    assert.deepEqual(await Array.fromAsync(readFastq(`${SUITE}/${name}`)), expected);
  }
});

Deno.test("writeFastq() and writeFasta() give the OBF suite's own conversions", async () => {
  for (const name of ["wrapping", "longreads", "misc_dna", "misc_rna", "sanger_full_range"]) {
    const records = await Array.fromAsync(readFastq(`${SUITE}/${name}_original_sanger.fastq`));
    const expected = await Deno.readFile(`${SUITE}/${name}_as_sanger.fastq`);
    assert.deepEqual(await written((to) => writeFastq(to, records)), expected);
  }
  const expected = await Deno.readFile(`${SUITE}/example.fasta`);
  for (const reader of [readFastq(`${SUITE}/example.fastq`), readFasta(expected)]) {
    assert.deepEqual(await written((to) => writeFasta(to, reader)), expected);
  }
});
