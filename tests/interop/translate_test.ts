// Needs Debian's python3-biopython, seqkit and seqkit-examples.

import assert from "node:assert/strict";
import { NCBI_TABLES } from "../../sequence/genetic_code.ts";
import { geneticCode, translate } from "../../sequence/mod.ts";
import { run, seqs } from "../_support.ts";

const IUPAC = [..."ACGTRYSWKMBDHVN"];
const CODONS = IUPAC.flatMap((a) => IUPAC.flatMap((b) => IUPAC.map((c) => a + b + c)));

const SCRIPT = `
import json, sys, warnings
from Bio.Data import CodonTable
from Bio.Seq import translate
warnings.simplefilter("ignore")
codons = sys.stdin.read().split()
print(json.dumps([{
  "id": id, "name": table.names[0], "starts": table.start_codons, "stops": table.stop_codons,
  "protein": translate("".join(codons), table=id),
  "ambiguousStarts": CodonTable.ambiguous_dna_by_id[id].start_codons,
  "ambiguousStops": CodonTable.ambiguous_dna_by_id[id].stop_codons,
} for id, table in sorted(CodonTable.unambiguous_dna_by_id.items())]))
`;

Deno.test("translate() equals Biopython on every IUPAC codon, start and stop of every table", async () => {
  const python = await run("/usr/bin/python3", ["-c", SCRIPT], { stdin: CODONS.join(" ") });
  assert.equal(python.code, 0, python.stderr);
  const tables = JSON.parse(python.stdout);
  assert.deepEqual(Object.keys(NCBI_TABLES).map(Number), tables.map(({ id }) => id));
  const sorted = (codons) => [...new Set(codons)].filter((codon) => !codon.includes("X")).sort();
  for (const { id: table, name, starts, stops, protein, ...theirs } of tables) {
    const ours = geneticCode(table);
    assert.deepEqual([ours.name, ours.starts, ours.stops], [name, starts, stops]);
    for (const bases of [CODONS.join(""), CODONS.join("").toLowerCase().replaceAll("t", "u")]) {
      const residues = translate(bases, { table });
      const differing = CODONS.filter((_, i) => residues[i] !== protein[i]);
      assert.deepEqual(differing, [], `table ${table}`);
    }
    const isCds = (bases) => {
      try {
        return translate(bases, { table, cds: true }) === "M";
      } catch {
        return false;
      }
    };
    const asStart = CODONS.filter((codon) => isCds(codon + stops[0]));
    assert.deepEqual(sorted(asStart), sorted(theirs.ambiguousStarts), `table ${table}`);
    const asStop = CODONS.filter((codon) => isCds(`ATG${codon}`));
    assert.deepEqual(sorted(asStop), sorted(theirs.ambiguousStops), `table ${table}`);
  }
});

for (
  const [ours, theirs, name] of [
    ["--frame 6", "-f 6 -F", "SIRV_150601a.fasta.gz"],
    ["--table 5 --frame 3,-1", "-T 5 -f 3,-1 -F", "SIRV_150601a.fasta.gz"],
    ["--table 2 --frame -2 --stop X", "-T 2 -f -2 --clean", "nanopore.fq.gz"],
  ]
) {
  Deno.test(`seqs translate ${ours} equals seqkit on ${name}`, async () => {
    const common = ["-w", "60", `/usr/share/doc/seqkit-examples/tests/${name}`];
    const actual = await seqs(["translate", ...ours.split(" "), ...common]);
    const expected = await run("seqkit", ["translate", ...theirs.split(" "), ...common]);
    assert.deepEqual([actual.code, expected.code], [0, 0], actual.stderr + expected.stderr);
    // seqkit puts a space after a labelled ID even where no description follows.
    const lines = expected.stdout.split("\n").map((line) => line.trimEnd());
    assert.ok(lines.length > 100);
    actual.stdout.split("\n").forEach((line, i) => assert.equal(line, lines[i]));
    assert.equal(actual.stdout.split("\n").length, lines.length);
  });
}
