import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = ["flagstat", "depth"].map((command) => ({
  work: `${command}, aligned`,
  input: "aligned.bam",
  ours: `${SEQS} sam ${command} {}`,
  peers: [`samtools ${command} -@2 {}`],
  target: 0.8,
  same: "md5sum",
}));
