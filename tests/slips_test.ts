// A mistyped name must never give a plausible result.

import assert from "node:assert/strict";
import { fetchTranscripts, IndexedFasta } from "../fasta/mod.ts";
import { filter } from "../fastx/mod.ts";
import { parseBed, readGff } from "../region/mod.ts";
import { filterSam } from "../sam/mod.ts";
import { stringifyTable } from "../table/mod.ts";
import { filterVcf } from "../vcf/mod.ts";

Deno.test("Every filter refuses an option that it does not have", () => {
  for (
    const [keep, slip, meant] of [
      [filter, "minLen", "minLength"],
      [filterSam, "excludeFlag", "excludeFlags"],
      [filterVcf, "minQual", "minQuality"],
    ]
  ) {
    assert.throws(() => keep([], { [slip]: 1 }), {
      name: "TypeError",
      message: RegExp(`${meant}$`),
    });
    assert.throws(() => keep([], { unheardOf: 1 }), /unheardOf.*expected one of/);
    keep([], { [meant]: 1, [slip]: undefined, signal: new AbortController().signal });
  }
});

Deno.test("stringifyTable refuses a column that no row has", () => {
  const columns = ["id", "note"];
  assert.throws(
    () => stringifyTable([{ id: 1 }, { id: 2 }], { columns }),
    /"note": the rows have none/,
  );
  assert.equal(
    stringifyTable([{ id: 1 }, { id: 2, note: "x" }], { columns }),
    "id\tnote\n1\t\n2\tx\n",
  );
  assert.equal(stringifyTable([{ id: 1, note: undefined }], { columns }), "id\tnote\n1\t\n");
  assert.equal(stringifyTable([], { columns }), "id\tnote\n");
});

Deno.test("fetchTranscripts refuses a type that no feature has", async () => {
  await using genome = await IndexedFasta.open("examples/genome.fa");
  const fetch = (records, feature) =>
    Array.fromAsync(fetchTranscripts(genome, records, { feature }));
  await assert.rejects(fetch(readGff("examples/genes.gff3"), "cds"), /Did you mean "CDS"/);
  await assert.rejects(fetch(readGff("examples/genes.gff3"), "intron"), /can be .*"exon"/);
  await assert.rejects(fetch(parseBed("chr1 0 9 A 0 + 0 9"), "cds"), /expected "exon" or "CDS"/);
});
