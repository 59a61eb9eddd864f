import { errorOf, likelyEncoding, phredOf, type QualityEncoding } from "../fastq/encoding.ts";
import { typeOfCounts } from "../sequence/guess_type.ts";
import { lengthFigures } from "./lengths.ts";
import type { Shard } from "./shard.ts";

/** The counts that a summary is worked out from. They are all that merging needs. */
export type SummaryCounts = Pick<
  Summary,
  | "format"
  | "encoding"
  | "fileSize"
  | "skipped"
  | "shard"
  | "baseCounts"
  | "qualityCounts"
  | "lengthCounts"
>;

/** Exact figures of some records, as plain JSON. Shares run from 0 to 1. No figure is ever `NaN`. */
export interface Summary {
  /** Says what this JSON is. */
  kind: "seqs-stats";
  /** The version of this JSON. Every later release reads it. */
  version: 1;
  /** The number of records. */
  records: number;
  /** Their total length, gaps included. */
  bases: number;
  /** The least length. It and the other figures of lengths are 0 if there are no records. */
  minLength: number;
  /** The mean length. */
  meanLength: number;
  /** The greatest length. */
  maxLength: number;
  /** The median length, between the medians of the two halves. An odd middle belongs to both. */
  quartiles: [number, number, number];
  /** The greatest length such that records at least this long hold half the bases. */
  n50: number;
  /** The fewest records that hold half the bases. */
  l50: number;
  /** Judged from all the letters. `null` if there are none. */
  type: "dna" | "rna" | "protein" | "other" | null;
  /** The number of `-` and `.`. */
  gaps: number;
  /** The number of N, or of X in protein. */
  unknown: number;
  /** The share of G and C among all positions. It is 0 for protein. */
  gc: number;
  /** The share of qualities that are 20 or more. */
  q20: number;
  /** The share of qualities that are 30 or more. */
  q30: number;
  /** The mean error probability, as a Phred score. */
  meanQuality: number;
  /** What the quality characters suggest. `null` if there are none. */
  likelyEncoding: QualityEncoding | "ambiguous" | null;
  /** `null` if there were no records. */
  format: "fasta" | "fastq" | null;
  /** How the qualities were read. */
  encoding: QualityEncoding;
  /** The bytes read, as stored. `null` if records were given rather than a source. */
  fileSize: number | null;
  /** Damaged records that `lenient` left out. */
  skipped: number;
  /** Present if these are the counts of one shard, for `mergeShards`. */
  shard?: Shard & {
    /** The same in all shards of a file. It is made from the file's size, start and end. */
    fingerprint: string;
    /** How it meets the shards beside it. Only merging needs this, and its form is private. */
    seams: unknown;
  };
  /** Each letter or symbol that occurs, in upper case, and how often. */
  baseCounts: Record<string, number>;
  /** Each quality character that occurs, and how often. */
  qualityCounts: Record<string, number>;
  /** Each length that occurs, ascending, and how many records have it. */
  lengthCounts: [length: number, records: number][];
}

/** What the result of a shard says of itself. */
export type ShardLabel = NonNullable<Summary["shard"]>;

export function toSummary(counts: SummaryCounts): Summary {
  const lengths = lengthFigures(counts.lengthCounts);
  const { format, baseCounts, qualityCounts, lengthCounts, ...rest } = counts;
  const count = (letters: string): number =>
    [...letters].reduce((sum, letter) => sum + (baseCounts[letter] ?? 0), 0);
  const type = typeOfCounts(baseCounts);
  const isNucleotide = type === "dna" || type === "rna";
  return {
    kind: "seqs-stats",
    version: 1,
    format,
    type,
    ...lengths,
    gaps: count("-."),
    unknown: count(isNucleotide ? "N" : "X"),
    gc: isNucleotide ? count("GC") / lengths.bases : 0,
    ...qualityFigures(qualityCounts, counts.encoding),
    ...rest,
    baseCounts,
    qualityCounts,
    lengthCounts,
  };
}

function qualityFigures(
  counts: Record<string, number>,
  encoding: QualityEncoding,
): Pick<Summary, "q20" | "q30" | "meanQuality" | "likelyEncoding"> {
  const byByte = Array.from({ length: 127 }, (_, byte) => counts[String.fromCharCode(byte)] ?? 0);
  const sum = (weigh: (phred: number) => number): number =>
    byByte.reduce((sum, count, byte) => sum + (count && count * weigh(phredOf(byte, encoding))), 0);
  const total = sum(() => 1);
  if (total === 0) return { q20: 0, q30: 0, meanQuality: 0, likelyEncoding: null };
  return {
    q20: sum((phred) => Number(phred >= 20)) / total,
    q30: sum((phred) => Number(phred >= 30)) / total,
    meanQuality: 10 * Math.log10(total / sum(errorOf)),
    likelyEncoding: likelyEncoding(byByte),
  };
}
