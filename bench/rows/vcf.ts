import { type Row, SEQS } from "../row.ts";

export const ROWS: Row[] = [
  {
    work: "filter on site fields, cohort",
    input: "cohort.vcf.gz",
    ours: `${SEQS} vcf view -H -f PASS --kind snv --min-quality 1000 --min-info AN=990 {}`,
    peers: ["bcftools view --threads 2 -H -f PASS -v snps -i 'QUAL>=1000 && INFO/AN>=990' {}"],
    target: 2,
    same: "md5sum",
  },
  {
    work: "read every genotype against @gmod/vcf, cohort",
    input: "cohort.vcf.gz",
    ours: "bench/count_alleles.ts {}",
    peers: ["deno run -A bench/count_alleles_gmod.ts {}"],
    target: 3,
    same: "cat",
  },
];
