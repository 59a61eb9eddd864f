import assert from "node:assert/strict";
import { fetchTranscripts, IndexedFasta } from "../../fasta/mod.ts";
import { parseBed, parseGff, parseGtf } from "../../region/mod.ts";

async function fetched(records, options) {
  await using genome = await IndexedFasta.open(new Blob([">a\nAACCGGTTACGTAAAC\n"]));
  const all = await Array.fromAsync(fetchTranscripts(genome, records, options));
  return all.map(({ id, sequence }) => `${id} ${sequence}`);
}
const rows = (...lines) => lines.map((line) => `a\t.\t${line.replaceAll("|", "\t")}\n`).join("");
const CDS = { feature: "CDS" };

Deno.test("fetchTranscripts() joins BED blocks, on their strand", async () => {
  const bed = parseBed("a 0 12 t 0 - 1 10 0 2 3,4 0,8\na 2 4\na 0 2 . 0 -");
  assert.deepEqual(await fetched(bed), ["t ACGTGTT", "a:3-4 CC", "a:1-2/rc TT"]);
  assert.deepEqual(await fetched(bed.slice(0, 1), CDS), ["t GTGT"]);
});

Deno.test("fetchTranscripts() joins exons by parent, and starts a CDS at its phase", async () => {
  const gff = parseGff(rows(
    "gene|1|6|.|+|.|ID=g",
    "exon|5|6|.|+|.|Parent=t,u",
    "exon|1|2|.|+|.|Parent=t",
    "CDS|1|3|.|-|0|ID=c1;Parent=m",
    "CDS|13|16|.|-|1|ID=c2;Parent=m",
  ));
  const warnings = [];
  assert.deepEqual(await fetched(gff, { onWarning: ({ code }) => warnings.push(code) }), [
    "t AAGG",
    "u GG",
  ]);
  assert.deepEqual(warnings, ["no-exons"]);
  assert.deepEqual(await fetched(gff, CDS), ["m TTTGTT"]);
  assert.deepEqual(await fetched(gff, { feature: "gene" }), ["g AACCGG"]);
  const gtf = rows('exon|1|2|.|+|.|transcript_id "t";', 'exon|7|8|.|+|.|transcript_id "t";');
  assert.deepEqual(await fetched(parseGtf(gtf)), ["t AATT"]);
  const two = rows("CDS|1|9|.|+|0|ID=p;Parent=t", "CDS|4|9|.|+|0|ID=q;Parent=t");
  assert.deepEqual(await fetched(parseGff(two), CDS), ["p AACCGGTTA", "q CGGTTA"]);
});

Deno.test("fetchTranscripts() refuses a transcript that it would get wrong", async () => {
  for (
    const [other, message] of [
      ["exon|4|8|.|+", /overlap/],
      ["exon|7|8|.|-", /both strands/],
      ["exon|7|17|.|+", /base 17 of "a", which has 16/],
    ]
  ) {
    await assert.rejects(
      fetched(parseGff(rows("exon|1|4|.|+|.|Parent=t", `${other}|.|Parent=t`))),
      message,
    );
  }
});
