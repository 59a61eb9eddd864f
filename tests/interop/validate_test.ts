import assert from "node:assert/strict";
import { readFastq, validateFastq } from "../../fastq/mod.ts";
import { outcome, ROOT } from "../_support.ts";
import { workspace } from "../cli/_workspace.ts";

const SUITE = `${ROOT}../shared/conformance/obf-fastq`;
const DATA = "/usr/share/doc/seqkit-examples/tests";
const names = [...Deno.readDirSync(SUITE)].map(({ name }) => name).filter((name) =>
  name.endsWith(".fastq")
).sort();

Deno.test("validateFastq() passes the 37 valid OBF files", async () => {
  const valid = names.filter((name) => !name.startsWith("error_"));
  assert.equal(valid.length, 37);
  for (const name of valid) {
    const { findings } = await validateFastq(`${SUITE}/${name}`, { iupac: true });
    assert.deepEqual(findings.filter(({ severity }) => severity === "error"), [], name);
  }
});

Deno.test("validateFastq() finds the faults of the 22 invalid OBF files, and no others", async (t) => {
  const invalid = names.filter((name) => name.startsWith("error_"));
  assert.equal(invalid.length, 22);
  for (const name of invalid) {
    await t.step(name, async () => {
      const { error } = await outcome(readFastq(`${SUITE}/${name}`));
      const { errors, findings } = await validateFastq(`${SUITE}/${name}`);
      const [{ code, line }] = findings.filter(({ severity }) => severity === "error");
      assert.deepEqual([code, line], [error.code, error.line]);
      // These three have the fault in each of their five reads.
      assert.equal(errors, /spaces|tabs|no_qual/.test(name) ? 5 : 1, JSON.stringify(findings));
    });
  }
});

async function printed(line) {
  using dir = workspace();
  const { code, stdout, stderr } = await dir.shell(line);
  assert.equal(code, 0, stderr);
  return stdout;
}

Deno.test("validateFastq() counts real reads and their bases as seqtk does", async () => {
  const path = `${DATA}/Illimina1.8.fq.gz`;
  const { counts, composition } = await validateFastq(path, { composition: true });
  assert.deepEqual(counts, {});
  const rows = (await printed(`seqtk fqchk ${path}`)).trim().split("\n").slice(3);
  assert.equal(composition.counts.length, rows.length);
  rows.forEach((row, position) => {
    const [, reads, ...shares] = row.split("\t").map(Number);
    const ours = composition.counts[position];
    assert.equal(ours.reduce((sum, count) => sum + count), reads);
    for (let i = 0; i < 5; i++) assert.ok(Math.abs(100 * ours[i] / reads - shares[i]) < 0.051);
  });
});

Deno.test("validateFastq() passes real pairs and Nanopore reads", async () => {
  for (const source of [[1, 2].map((n) => `${DATA}/reads_${n}.fq.gz`), `${DATA}/pcs109_5k.fq.gz`]) {
    const { errors, lines } = await validateFastq(source);
    const expected = Number(await printed(`zcat ${[source].flat().join(" ")} | wc -l`));
    assert.deepEqual([errors, lines], [0, expected]);
  }
});

Deno.test("validateFastq() counts the repeats that seqkit rmdup removes", async () => {
  const path = `${DATA}/Illimina1.8.fq.gz`;
  const both = `{ seqkit sample -p 0.3 -s 1 ${path}; seqkit sample -p 0.3 -s 2 ${path}; }`;
  const left = Number(await printed(`${both} | seqkit rmdup | wc -l`)) / 4;
  const blob = new Blob([await printed(both)]);
  for (const lowMemory of [false, true]) {
    const { records, counts } = await validateFastq(blob, { lowMemory });
    assert.deepEqual(counts, { "duplicate-id": records - left });
  }
});
