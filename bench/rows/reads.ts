import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = [
  {
    work: "filter by motif, short",
    input: "short.fq",
    ours: `${SEQS} filter --motif GAATTCC {}`,
    peers: ["seqkit grep -s -p GAATTCC {}"],
    target: 4,
    same: "md5sum",
  },
  {
    work: "validate, short",
    input: "short.fq",
    ours: `${SEQS} validate {}`,
    peers: ["seqkit stats -a {}"],
    target: 1,
    same: null,
  },
  {
    work: "trim by quality, short",
    input: "short.fq",
    ours: `${SEQS} trim -q 20 {}`,
    peers: ["seqtk trimfq {}"],
    target: 2,
    same: null,
  },
  {
    work: "sample a tenth, short",
    input: "short.fq",
    ours: `${SEQS} sample -p 0.1 --seed 1 {}`,
    peers: ["seqkit sample -p 0.1 {}", "seqtk sample {} 0.1"],
    target: 2,
    // Each draws other reads, so only their number can agree: here, to the nearest 10,000.
    same: `awk 'END { printf "%.0f", NR / 4 / 10000 }'`,
  },
  {
    work: "dedupe by ID, short",
    input: "short.fq",
    ours: `${SEQS} dedupe {}`,
    peers: ["seqkit rmdup {}"],
    target: 2,
    same: "md5sum",
  },
  {
    work: "dedupe by sequence, short",
    input: "short.fq",
    ours: `${SEQS} dedupe --by sequence {}`,
    peers: ["seqkit rmdup -s -P {}"],
    target: 2,
    same: "md5sum",
  },
];
