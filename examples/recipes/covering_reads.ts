// Writes the reads that overlap any of some variants: each once, in the order of the BAM file.
//
//   deno run -A covering_reads.ts VARIANTS BAM OUTPUT

import { filterSam, IndexedBam, SAM_FLAGS, writeSam } from "@seqs/bio/sam";
import { readVcf } from "@seqs/bio/vcf";

const [variantsPath, bamPath, output] = Deno.args;
if (!variantsPath || !bamPath || !output) throw new Error("Expected VARIANTS BAM OUTPUT");

// Only the places are held, so the variants may come in any order.
const regions = [];
for await (const { contig, start, end } of readVcf(variantsPath)) {
  regions.push({ contig, start: Math.max(0, start), end });
}

// An unmapped read is filed at its mate's position, but covers nothing.
await using bam = await IndexedBam.open(bamPath);
await writeSam(output, filterSam(bam.query(regions), { excludeFlags: SAM_FLAGS.unmapped }));
