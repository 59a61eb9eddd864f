import type { Summary } from "./summary.ts";

/**
 * What the reads hold at one position, or in one bin of positions. The first 512 positions have a
 * bin each; after that, each doubling is cut into 16 bins. Every count is exact.
 */
export interface QcPosition {
  /** The first position of the bin, 0-based. */
  start: number;
  /** The end of the bin, exclusive. The last bin ends with the longest read. */
  end: number;
  /** The bases in the bin, over all reads. */
  bases: number;
  /** Those bases by letter, in either case. U counts as T. */
  baseCounts: { A: number; C: number; G: number; T: number; N: number; other: number };
  /** Each quality character that occurs, and how often. */
  qualityCounts: Record<string, number>;
  /** The arithmetic mean of the Phred scores, which is what QC plots show. */
  meanScore: number;
  /** The Phred scores at 25%, 50% and 75%, by nearest rank. */
  quartiles: [number, number, number];
  /** The Phred scores at 10% and 90%, by nearest rank. */
  whiskers: [number, number];
}

/** Where reads match the 12 bases that mark a common adapter or tail. Every count is exact. */
export interface QcAdapter {
  /** Its usual name, such as `"Illumina universal"` or `"Poly-G"`. */
  name: string;
  /** The bases that were looked for. */
  sequence: string;
  /** The reads that hold them. */
  reads: number;
  /** Those reads as a share of all. */
  share: number;
  /** For each of the result's `positions`, the reads whose first match starts there. */
  counts: number[];
}

/** Estimates from samples of fixed size. Reads count as equal if their first 50 bases are. */
export interface QcEstimates {
  /** Whether the input was so small that the samples hold all of it, and these are exact. */
  exact: boolean;
  /** The number of different sequences. */
  distinct: number;
  /** The share of reads that would go if one of each sequence were kept. */
  duplication: number;
  /** The reads by number of copies: 1, 2, 3, 5, 10, 50, 100 and 1,000 or more. */
  levels: {
    /** The fewest copies in this level. It ends where the next begins. */
    copies: number;
    /** The share of all reads. */
    share: number;
  }[];
  /** Up to 50 sequences that start at least 0.1% of the reads, and 10, the most frequent first. */
  overrepresented: {
    /** The first 50 bases. */
    sequence: string;
    /** About how many reads start so. */
    reads: number;
    /** Those reads as a share of all. */
    share: number;
    /** The name of a common adapter that it holds, or `null`. */
    adapter: string | null;
  }[];
}

/** Quality control of some records, as plain JSON. Shares run from 0 to 1. Nothing is `NaN`. */
export interface QcResult {
  /** Says what this JSON is. */
  kind: "seqs-qc";
  /** The version of this JSON. Every later release reads it. */
  version: 1;
  /** The totals, as `summarize` gives them. Its `lengthCounts` is the distribution of lengths. */
  summary: Summary;
  /** N0 to N100: records at least `nx[x]` long hold x% of the bases. Empty without bases. */
  nx: number[];
  /** 101 counts: the records whose GC rounds to each percent. Empty records are left out. */
  gcCounts: number[];
  /**
   * `gcCounts` as 101 shares for plotting, without the comb that rounding leaves: reads of 150
   * bases have two ways to reach one percent, and one way to reach the next.
   */
  gcCurve: number[];
  /**
   * The reads by mean error probability, as a Phred score rounded down, from 0 to the highest that
   * occurs. Empty reads are left out. Empty for FASTA.
   */
  meanQualityCounts: number[];
  /** Qualities and bases along the reads. Empty for FASTA. */
  positions: QcPosition[];
  /** Every adapter that was looked for, found or not. Empty for FASTA. */
  adapters: QcAdapter[];
  /** The only figures that are not exact. `null` for FASTA, and without reads. */
  estimates: QcEstimates | null;
  /** The samples behind the estimates. Only merging needs them, and their form is private. */
  sketch: unknown;
}
