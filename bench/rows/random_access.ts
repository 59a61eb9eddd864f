import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = [
  {
    work: "index, genome",
    input: "genome.fa",
    ours: `${SEQS} index -o - {}`,
    peers: ["samtools faidx --fai-idx - {}"],
    target: 3,
    same: "md5sum",
  },
  {
    work: "fetch 100,000 regions, genome",
    input: "indexed.fa",
    ours: `${SEQS} fetch {} -r {}.regions`,
    peers: ["samtools faidx {} -r {}.regions"],
    target: 1,
    same: "md5sum",
  },
];
