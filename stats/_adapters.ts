/**
 * Twelve bases of each common adapter or tail. The saved JSON has these, in this order. The first
 * four are those that FastQC looks for, and the next two lie within the adapters
 * AATGTACTTCGTTCAGTTACGTATTGCT and ATCTCTCTCAACAACAACAACGGAGGAGGAGGAAAAGAGAGAGAT.
 */
export const ADAPTERS: readonly (readonly [name: string, sequence: string])[] = [
  ["Illumina universal", "AGATCGGAAGAG"],
  ["Illumina small RNA 3'", "TGGAATTCTCGG"],
  ["Illumina small RNA 5'", "GATCGTCGGACT"],
  ["Nextera", "CTGTCTCTTATA"],
  ["Nanopore ligation", "TTCAGTTACGTA"],
  ["PacBio SMRTbell", "CAACAACAACGG"],
  ["Poly-A", "AAAAAAAAAAAA"],
  ["Poly-G", "GGGGGGGGGGGG"],
];

/** Names the adapter that starts first in a sequence. */
export function adapterIn(sequence: string): string | null {
  // A dimer of the universal adapter starts after the A, which belongs to the missing insert.
  const text = `A${sequence.toUpperCase()}`.replace(/^AA/, "A");
  const places = ADAPTERS.map(([name, marker]) => ({ name, at: text.indexOf(marker) }));
  return places.filter(({ at }) => at >= 0).sort((a, b) => a.at - b.at)[0]?.name ?? null;
}
