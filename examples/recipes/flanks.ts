// Checks each REF against the reference, and writes a table of the bases on both sides of it.
//
//   deno run -A flanks.ts VARIANTS FASTA OUTPUT

import { IndexedFasta } from "@seqs/bio/fasta";
import { writeTable } from "@seqs/bio/table";
import { readVcf } from "@seqs/bio/vcf";

const [variantsPath, fastaPath, output] = Deno.args;
if (!variantsPath || !fastaPath || !output) throw new Error("Expected VARIANTS FASTA OUTPUT");

const FLANK = 20;

await using genome = await IndexedFasta.open(fastaPath);
await using variants = readVcf(variantsPath);

/** Returns the bases of a 0-based, half-open range, as far as the contig has them. */
async function bases(contig: string, start: number, end: number): Promise<string> {
  const length = genome.dictionary.get(contig)?.length ?? end; // An unknown contig throws below.
  const clamp = (position: number) => Math.max(0, Math.min(position, length));
  return (await genome.sequence({ contig, start: clamp(start), end: clamp(end) })).toUpperCase();
}

async function* rows() {
  for await (const { contig, start, end, ref, alts } of variants) {
    const actual = await bases(contig, start, start + ref.length);
    if (actual !== ref.toUpperCase()) {
      console.error(`${contig}:${start + 1}: REF is ${ref}, but the reference has "${actual}"`);
      Deno.exitCode = 1;
      continue;
    }
    // `end` is past all of a deletion, also one that only END or SVLEN spells out.
    const left = await bases(contig, start - FLANK, start);
    const right = await bases(contig, end, end + FLANK);
    for (const alt of alts.length > 0 ? alts : ["."]) {
      yield { contig, position: start + 1, ref, alt, left, right };
    }
  }
}

await writeTable(output, rows(), {
  columns: ["contig", "position", "ref", "alt", "left", "right"],
});
