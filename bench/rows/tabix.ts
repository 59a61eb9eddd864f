import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = [
  {
    work: "index, cohort",
    input: "cohort.vcf.gz",
    ours: `${SEQS} index -o - {}`,
    // tabix writes nowhere but beside its input, so it is given a link in a folder of its own.
    peers: [
      'd=$(mktemp -d) && ln -s "$(realpath {})" $d/v.gz && tabix -p vcf $d/v.gz && cat $d/v.gz.tbi && rm -r $d',
    ],
    target: 1,
    same: `${Deno.execPath()} run -A bench/index_summary.ts | md5sum`,
  },
];
