import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = [
  {
    work: "translate, genome",
    input: "genome.fa",
    ours: `${SEQS} translate {}`,
    peers: ["seqkit translate {}"],
    target: 4,
    // seqkit has X where an ambiguous codon is either of two amino acids.
    same: "seqtk seq -l 0 - | tr BZJ X | md5sum",
  },
];
