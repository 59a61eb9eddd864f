import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = [
  {
    work: "index, cohort",
    input: "cohort.vcf.gz",
    ours: `${SEQS} index -o - {}`,
    peers: ["sh bench/tabix_index.sh {}"],
    target: 1,
    same: `${Deno.execPath()} run -A bench/index_summary.ts | md5sum`,
  },
];
