// Reads every genotype of a VCF, and prints how many copies are REF, ALT and not called.

import type { GenotypeArrays } from "../vcf/genotype_arrays.ts";
import { readVcf } from "../vcf/read.ts";

const counts = new Float64Array(3);

function add({ alleles }: GenotypeArrays): void {
  let [alt, missing] = [0, 0];
  for (let i = 0; i < alleles.length; i++) {
    alt += (0 - alleles[i]!) >>> 31;
    missing += alleles[i]! >>> 31;
  }
  counts[0]! += alleles.length - alt - missing, counts[1]! += alt, counts[2]! += missing;
}

let genotypes: GenotypeArrays | undefined;
for await (const batch of readVcf(Deno.args[0]!).batches({ reuse: true })) {
  for (let i = 0; i < batch.length; i++) add(genotypes = batch.genotypeArrays(i, genotypes));
}
console.log(counts.join(" "));
