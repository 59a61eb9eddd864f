import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = [
  {
    work: "upper case, genome",
    input: "genome.fa",
    ours: `${SEQS} edit --upper -w 60 {}`,
    peers: ["seqkit seq -u {}"],
    target: 1,
    same: "md5sum",
  },
  {
    work: "mask below Q20, short",
    input: "short.fq",
    ours: `${SEQS} mask -q 20 {}`,
    peers: ["seqtk seq -q 20 -n N {}"],
    target: 1,
    same: "md5sum",
  },
];
