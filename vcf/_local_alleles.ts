/** Values for a sample's local alleles, spread out over all alleles (VCF specification, section 1.6.2). */

import type { VcfValue } from "./values.ts";

type Values = readonly (number | string | null)[];

/** Yields the genotypes of some alleles in the order of `Number=G`: the last allele varies slowest. */
function* genotypes(alleles: number, ploidy: number): Generator<number[]> {
  if (ploidy === 0) return yield [];
  for (let last = 0; last < alleles; last++) {
    for (const others of genotypes(last + 1, ploidy - 1)) yield [...others, last];
  }
}

function choose(n: number, k: number): number {
  let ways = 1;
  for (let i = 1; i <= k; i++) ways = ways * (n - k + i) / i;
  return ways;
}

function genotypeIndex(alleles: number[]): number {
  return alleles.sort((a, b) => a - b).reduce(
    (sum, allele, i) => sum + choose(allele + i, i + 1),
    0,
  );
}

/** `local` is the sample's `LAA`. Returns nothing if the values do not fit it. */
export function spreadLocal(
  values: Values,
  number: "LA" | "LR" | "LG",
  local: VcfValue | undefined,
  site: { alleles: number; ploidy: number },
): Values | undefined {
  const alleles = [0, ...[local ?? []].flat().filter((allele) => allele !== null)] as number[];
  if (!alleles.every((allele) => allele >>> 0 === allele && allele < site.alleles)) return;
  const ploidy = number === "LG" ? site.ploidy : 1;
  const skipped = number === "LA" ? 1 : 0;
  const size = choose(site.alleles + ploidy - 1, ploidy) - skipped;
  if (values.length !== choose(alleles.length + ploidy - 1, ploidy) - skipped || size > 2 ** 24) {
    return;
  }
  const all = new Array<number | string | null>(size).fill(null);
  [...genotypes(alleles.length, ploidy)].slice(skipped).forEach((genotype, i) => {
    all[genotypeIndex(genotype.map((allele) => alleles[allele]!)) - skipped] = values[i]!;
  });
  return all;
}
