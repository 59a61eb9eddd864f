// Everyday jobs, each from the public functions that together do it.

import assert from "node:assert/strict";
import { FastaMap, parseFasta, readFasta, stringifyFasta, writeFasta } from "../../fasta/mod.ts";
import { edit, filter, head } from "../../fastx/mod.ts";
import { indexOfInvalid, reverseComplement, translate } from "../../sequence/mod.ts";
import { encode, tempDir } from "../_support.ts";

Deno.test("The records that are plain DNA are translated and written", () => {
  const records = parseFasta("\n>test record\nACGAAA\nTAA\n\n>another record here\nACANaa\n");
  assert.deepEqual(records, [
    { id: "test", description: "record", sequence: "ACGAAATAA" },
    { id: "another", description: "record here", sequence: "ACANaa" },
  ]);
  const proteins = records.filter(({ sequence }) => indexOfInvalid(sequence, "dna") < 0)
    .map((record) => ({ ...record, sequence: translate(record.sequence) }));
  assert.equal(stringifyFasta(proteins), ">test record\nTK*\n");
});

Deno.test("Proteins are taken, chosen by name and cleaned", async () => {
  const text = encode(">seq_1 a\nMSKFKKIPL*\n>seq_2 b\nMQSSSKTCN\n>seq_3\nMEDNMITIY\n");
  const ids = (records) => Array.fromAsync(records, ({ id }) => id);
  assert.deepEqual(await ids(head(readFasta(text), 2)), ["seq_1", "seq_2"]);
  const chosen = filter(readFasta(text), { ids: ["seq_2"], invert: true });
  const clean = await Array.fromAsync(edit(chosen, { removeStops: true, dropDescription: true }));
  assert.equal(stringifyFasta(clean), ">seq_1\nMSKFKKIPL\n>seq_3\nMEDNMITIY\n");
});

Deno.test("A record is appended in upper case, and turned in a FastaMap", async () => {
  using dir = tempDir();
  const path = dir.at("a.fa.gz");
  await writeFasta(path, [{ id: "first", sequence: "A" }]);
  const more = readFasta(encode(">Atlantic dolphin\ncggccttctatcttcttc\n"));
  await writeFasta(path, edit(more, { letterCase: "upper" }), { append: true });
  const map = await FastaMap.read(path, { by: "header" });
  assert.equal(`${map}`, ">first\nA\n>Atlantic dolphin\nCGGCCTTCTATCTTCTTC\n");
  assert.equal(map.get("Atlantic dolphin").length, 18);
  for (const [key, sequence] of map) map.set(key, reverseComplement(sequence));
  assert.deepEqual([...map.values()], ["T", "GAAGAAGATAGAAGGCCG"]);
});
