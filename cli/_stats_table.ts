import type { Summary } from "../stats/summary.ts";
import type { Row } from "../table/text.ts";

/** The columns of `seqkit stats -a -T`. */
export const STATS_COLUMNS: string[] =
  ("file format type num_seqs sum_len min_len avg_len max_len " +
    "Q1 Q2 Q3 sum_gap N50 N50_num Q20(%) Q30(%) AvgQual GC(%) sum_n").split(" ");

const TYPES = { dna: "DNA", rna: "RNA", protein: "Protein", other: "Unlimit" };

export function statsRow(file: string, s: Summary): Row {
  const percent = (share: number): string => (100 * share).toFixed(2);
  const lengths = [
    s.records,
    s.bases,
    s.minLength,
    s.meanLength.toFixed(1),
    s.maxLength,
    ...s.quartiles,
  ];
  const qualities = [percent(s.q20), percent(s.q30), s.meanQuality.toFixed(2)];
  const figures = [...lengths, s.gaps, s.n50, s.l50, ...qualities, percent(s.gc), s.unknown];
  return [
    file,
    s.format?.toUpperCase() ?? "",
    s.type ? TYPES[s.type] : "",
    ...figures.map((figure) => ({ figure })),
  ];
}
