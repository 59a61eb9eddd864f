// Adds BAM_DP to each variant: the number of reads at its POS.
//
//   deno run -A annotate_depth.ts VARIANTS BAM OUTPUT

import { IndexedBam, samDepth } from "@seqs/bio/sam";
import { readVcf, type VcfField, writeVcf } from "@seqs/bio/vcf";

const [variantsPath, bamPath, output] = Deno.args;
if (!variantsPath || !bamPath || !output) throw new Error("Expected VARIANTS BAM OUTPUT");

const FIELD: VcfField = { id: "BAM_DP", number: 1, type: "Integer", description: "Reads at POS" };

await using bam = await IndexedBam.open(bamPath);
await using variants = readVcf(variantsPath);
const old = await variants.header();
const header = old.with({
  infoFields: [...old.infoFields.filter(({ id }) => id !== FIELD.id), FIELD],
});

async function* annotated() {
  // One pass over the reads serves a whole batch of sites.
  for await (const batch of variants.batches()) {
    const records = [...batch];
    const regions = records.map(({ contig, start }) => ({ contig, start, end: start + 1 }));
    const depthAt = new Map<string, number>();
    const options = { regions, minMappingQuality: 20, countDeletions: true };
    for await (const { contig, start, depths } of samDepth(bam, options)) {
      depths[0]!.forEach((depth, i) => depthAt.set(`${contig}:${start + i}`, depth));
    }
    for (const record of records) {
      const depth = depthAt.get(`${record.contig}:${record.start}`) ?? 0;
      yield record.with({ header, info: { [FIELD.id]: depth } });
    }
  }
}

await writeVcf(output, annotated(), { header });
