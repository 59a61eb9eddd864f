import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = [
  {
    work: "BAM to SAM, aligned",
    input: "aligned.bam",
    ours: `${SEQS} sam view {}`,
    peers: ["samtools view -@2 {}"],
    target: 0.8,
    same: "md5sum",
  },
];
