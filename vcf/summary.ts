import { alleleCounts } from "./_allele_counts.ts";
import { type GenotypeArrays, genotypeArraysOf } from "./genotype_arrays.ts";
import type { VcfHeader } from "./header.ts";
import { VARIANT_KINDS, type VariantKind, variantKind } from "./kind.ts";
import { ALT, type Line, REF } from "./line.ts";
import { toVcfReader, type VcfRecords } from "./operation.ts";

/** The genotypes of one sample. Each site with `GT` counts in one of the first six figures. */
export interface VcfSampleSummary {
  /** Its name. */
  name: string;
  /** Two or more copies, all REF. */
  homRef: number;
  /** Copies that differ. */
  het: number;
  /** Two or more copies, all the same ALT. */
  homAlt: number;
  /** One copy, which is REF. */
  haploidRef: number;
  /** One copy, which is an ALT. */
  haploidAlt: number;
  /** Some copy is not called. */
  missing: number;
  /** The transitions that it has, each once however many copies. */
  transitions: number;
  /** The same for transversions. */
  transversions: number;
  /** The same for insertions, deletions and complex changes. */
  indels: number;
  /** The ALTs of which it has the only copy. */
  singletons: number;
}

/** What {@linkcode summarizeVcf} finds. */
export interface VcfSummary {
  /** The number of records. */
  records: number;
  /** Those with more than one ALT. */
  multiallelic: number;
  /** Records by kind. One counts for each kind that it has, and with no ALT as `reference`. */
  sites: Record<VariantKind, number>;
  /** ALTs by kind. */
  alleles: Record<VariantKind, number>;
  /** SNVs between A and G, or between C and T. */
  transitions: number;
  /** The other SNVs among A, C, G and T. */
  transversions: number;
  /** Transitions for each transversion, or 0 if there are no transversions. */
  tiTv: number;
  /** SNVs by their bases, such as `A>C`. */
  substitutions: Record<string, number>;
  /** ALTs with one called copy. */
  singletons: number;
  /**
   * ALTs by frequency, in 100 bins: bin `i` is from `i`% up to `i + 1`%, and the last has 100% too.
   * Counts come from genotypes, or at a site with none from `AC` and `AN`, or else `AF`.
   */
  alleleFrequencies: number[];
  /** Each sample, in the header's order. */
  samples: VcfSampleSummary[];
}

type Change = "transitions" | "transversions" | "indels" | undefined;

const zeros = <K extends string>(keys: readonly K[]): Record<K, number> =>
  Object.fromEntries(keys.map((key) => [key, 0])) as Record<K, number>;

/**
 * Counts variants by kind and frequency, and the genotypes of each sample.
 *
 * @example Usage
 * ```ts
 * import { summarizeVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const summary = await summarizeVcf([{ contig: "chr1", start: 6, ref: "A", alts: ["G", "C", "T"] }]);
 * assert.deepEqual([summary.sites.snv, summary.alleles.snv, summary.tiTv], [1, 3, 0.5]);
 * ```
 */
export async function summarizeVcf(records: VcfRecords): Promise<VcfSummary> {
  const reader = toVcfReader(records);
  const header = await reader.header();
  const pairs = [..."ACGT"].flatMap((a) => [..."ACGT".replace(a, "")].map((b) => `${a}>${b}`));
  const summary: VcfSummary = {
    ...zeros(["records", "multiallelic"]),
    sites: zeros(VARIANT_KINDS),
    alleles: zeros(VARIANT_KINDS),
    ...zeros(["transitions", "transversions", "tiTv"]),
    substitutions: zeros(pairs),
    singletons: 0,
    alleleFrequencies: new Array(100).fill(0),
    samples: header.samples.map((name) => ({
      name,
      ...zeros(["homRef", "het", "homAlt", "haploidRef", "haploidAlt", "missing"]),
      ...zeros(["transitions", "transversions", "indels", "singletons"]),
    })),
  };
  let genotypes: GenotypeArrays | undefined;
  await reader.drain((batch) => {
    for (let i = 0; i < batch.length; i++) {
      genotypes = addSite(summary, batch.line(i), header, genotypes);
    }
  });
  if (summary.transversions > 0) summary.tiTv = summary.transitions / summary.transversions;
  return summary;
}

function addSite(
  summary: VcfSummary,
  line: Line,
  header: VcfHeader,
  spare: GenotypeArrays | undefined,
): GenotypeArrays {
  const [ref, alts] = [line.text(REF).toUpperCase(), line.list(ALT, ",")];
  const kinds = alts.map((alt) => variantKind(ref, alt));
  summary.records++;
  if (alts.length > 1) summary.multiallelic++;
  for (const kind of new Set(kinds)) summary.sites[kind]++;
  if (alts.length === 0) summary.sites.reference++;
  const changes = kinds.map((kind, i): Change => {
    summary.alleles[kind]++;
    if (kind === "insertion" || kind === "deletion" || kind === "complex") return "indels";
    if (kind !== "snv") return;
    const alt = alts[i]!.toUpperCase();
    let at = 0;
    while (at < ref.length && ref[at] === alt[at]) at++;
    const pair = `${ref[at]}>${alt[at]}`;
    if (!(pair in summary.substitutions)) return;
    summary.substitutions[pair]!++;
    const change = /A>G|G>A|C>T|T>C/.test(pair) ? "transitions" : "transversions";
    summary[change]++;
    return change;
  });

  const genotypes = genotypeArraysOf(line, header, spare);
  const counts = alleleCounts(line, genotypes);
  const stated = (key: string): number[] => line.info(key)?.split(",").map(parseFloat) ?? [];
  const isCalled = genotypes.ploidy > 0;
  const copies = isCalled ? counts.slice(1) : stated("AC");
  const total = isCalled ? counts.reduce((a, b) => a + b) : stated("AN")[0] ?? NaN;
  kinds.forEach((kind, i) => {
    if (kind === "reference") return;
    if (copies[i] === 1) summary.singletons++;
    let percent = 100 * copies[i]! / total;
    // 100 * 0.29 is a hair under 29.
    if (!isCalled && Number.isNaN(percent)) percent = 100 * stated("AF")[i]! + 1e-9;
    if (percent >= 0 && percent < 100.001) {
      summary.alleleFrequencies[Math.min(Math.floor(percent), 99)]!++;
    }
  });
  if (isCalled) addGenotypes(summary.samples, genotypes, changes, counts);
  return genotypes;
}

function addGenotypes(
  samples: VcfSampleSummary[],
  { ploidy, alleles }: GenotypeArrays,
  changes: Change[],
  counts: number[],
): void {
  for (let i = 0, from = 0; i < samples.length; i++, from += ploidy) {
    const sample = samples[i]!;
    const first = alleles[from]!;
    let isMissing = false, isMixed = false, at = from;
    for (; at < from + ploidy && alleles[at] !== -2; at++) {
      const allele = alleles[at]!;
      if (allele < 0) isMissing = true;
      if (allele !== first) isMixed = true;
      if (allele <= 0 || (at > from && alleles.indexOf(allele, from) < at)) continue;
      const change = changes[allele - 1];
      if (change === "transitions") sample.transitions++;
      else if (change === "transversions") sample.transversions++;
      else if (change === "indels") sample.indels++;
      if (counts[allele] === 1) sample.singletons++;
    }
    if (isMissing) sample.missing++;
    else if (isMixed) sample.het++;
    else if (at === from + 1) first === 0 ? sample.haploidRef++ : sample.haploidAlt++;
    else first === 0 ? sample.homRef++ : sample.homAlt++;
  }
}
