import type { GenotypeArrays } from "./genotype_arrays.ts";
import { ALT, type Line } from "./line.ts";

/** Returns how many called copies there are of REF, and of each ALT. */
export function alleleCounts(line: Line, { alleles }: GenotypeArrays): number[] {
  const counts = new Array<number>(line.list(ALT, ",").length + 1).fill(0);
  for (let i = 0; i < alleles.length; i++) {
    const allele = alleles[i]!;
    if (allele >= counts.length) {
      const reason = `Cannot count alleles: a genotype has the allele ${allele}, ` +
        `expected up to ${counts.length - 1}`;
      throw line.error("invalid-genotype", reason);
    }
    if (allele >= 0) counts[allele]!++;
  }
  return counts;
}
