import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = [
  {
    work: "index, aligned",
    input: "aligned.bam",
    ours: `${SEQS} index -o - {}`,
    peers: ["samtools index -@2 -o - {}"],
    target: 0.8,
    same: `${Deno.execPath()} run -A bench/index_summary.ts | md5sum`,
  },
  {
    work: "2,000 region queries against @gmod/bam, aligned",
    input: "indexed.bam",
    ours: "bench/query_bam.ts {}",
    peers: ["deno run -A bench/query_bam_gmod.ts {}"],
    target: 2,
    same: "cat",
  },
];
