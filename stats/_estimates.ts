import { adapterIn } from "./_adapters.ts";
import { sum } from "./_check_summary.ts";
import { COUNTERS, placesOf, READS, ROWS, SEQUENCES, type SketchCounts } from "./_sketch.ts";
import type { QcEstimates } from "./qc_result.ts";

const LEVELS = [1, 2, 3, 5, 10, 50, 100, 1000];

interface Frequent {
  hash: number;
  sequence: string;
  reads: number;
}

/**
 * Frequent sequences are counted on their own, because whether one of them fell into the sample
 * of sequences would swing every figure. The sample then stands for the rest.
 */
export function estimate(sketch: SketchCounts, records: number): QcEstimates {
  const whole = sketch.sequences.length < SEQUENCES;
  const frequent = frequentIn(sketch, records);
  const apart = new Set(frequent.map(({ hash }) => hash));
  const copies = sketch.sequences.filter(([hash]) => !apart.has(hash)).map(([, count]) => count);
  const sampled = sum(copies);
  const rest = Math.max(sampled, records - sum(frequent.map(({ reads }) => reads)));
  const total = rest + sum(frequent.map(({ reads }) => reads));
  const distinct = whole ? sketch.sequences.length : Math.round(
    Math.min(records, frequent.length + distinctAmong(rest, copies, sketch.sequences.at(-1)![0])),
  );
  const levels = LEVELS.map((least, i) => {
    const within = (counts: number[]): number =>
      sum(counts.filter((count) => count >= least && count < (LEVELS[i + 1] ?? Infinity)));
    const reads = within(frequent.map(({ reads }) => reads)) +
      (sampled && within(copies) * rest / sampled);
    return { copies: least, share: reads / total };
  });
  return {
    exact: records <= READS,
    distinct,
    duplication: (records - distinct) / records,
    levels,
    overrepresented: frequent.slice(0, 50).map(({ sequence, reads }) => (
      { sequence, reads, share: reads / records, adapter: adapterIn(sequence) }
    )),
  };
}

/**
 * There are two ways to tell. How small the sample's hashes are is always right within about 0.8%.
 * Dividing by the sample's mean number of copies is far closer when those numbers vary little.
 */
function distinctAmong(reads: number, copies: number[], greatestHash: number): number {
  const byHashes = (copies.length - 1) * 2 ** 53 / greatestHash;
  const mean = sum(copies) / copies.length;
  const variance = sum(copies.map((count) => (count - mean) ** 2)) / copies.length;
  if (variance > mean ** 2) return Math.min(byHashes, reads);
  const margin = 3 * byHashes / Math.sqrt(copies.length);
  return Math.min(Math.max(reads / mean, byHashes - margin), byHashes + margin, reads);
}

/** The sample of reads names the candidates, and the counters say how frequent they are. */
function frequentIn({ sequences, reads, counters }: SketchCounts, records: number): Frequent[] {
  const seen = new Map<string, number>();
  for (const [, count, text = ""] of reads) seen.set(text, (seen.get(text) ?? 0) + count);
  const exact = new Map(sequences.map(([hash, count]) => [hash, count]));
  // What all the other sequences add to a counter.
  const backgrounds = Array.from(
    { length: ROWS },
    (_, row) =>
      new Float64Array(counters.slice(row * COUNTERS, (row + 1) * COUNTERS)).sort()[COUNTERS / 2]!,
  );
  const frequent: Frequent[] = [];
  const repeated = [...seen.keys()].filter((sequence) =>
    sequence !== "" && seen.get(sequence)! > 1
  );
  for (const [i, { hash, counters: places }] of placesOf(repeated).entries()) {
    const sequence = repeated[i]!, times = seen.get(sequence)!;
    const counts = places.map((place) => counters[place]!);
    const above = counts.map((count, row) => count - backgrounds[row]!).sort((a, b) => a - b);
    // Another frequent sequence may share a counter, and then the lowest is the one to trust.
    const likely = above[1]! - above[0]! > backgrounds[0]! ? above[0]! : above[1]!;
    const reads = exact.get(hash) ?? Math.max(times, Math.min(likely, ...counts));
    if (reads >= Math.max(10, records / 1000)) frequent.push({ hash, sequence, reads });
  }
  return frequent.sort((a, b) => b.reads - a.reads || (a.sequence < b.sequence ? -1 : 1));
}
