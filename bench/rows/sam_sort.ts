import { type Row, SEQS } from "../row.ts";

/** Sums up the records, and notes the size of the BAM in bench/data/sort_sizes.txt. */
const sameRecords = (side: string): string =>
  `tee bench/data/sorted.tmp | samtools view - | md5sum && ` +
  `{ echo "${side}: $(wc -c < bench/data/sorted.tmp) bytes" >> bench/data/sort_sizes.txt; ` +
  `rm bench/data/sorted.tmp; }`;

/** Both sides compress at level 6, and hold 256 MB of records: samtools' -m is for each thread. */
function sort(work: string, input: string, flags: string): Row {
  return {
    work,
    input,
    ours: `${SEQS} sam sort ${flags} -m 256M {}`,
    peers: [`samtools sort -@2 ${flags} -m 128M -T bench/data/sorting {}`],
    target: 0.8,
    same: [sameRecords(`${work}, ours`), sameRecords(`${work}, samtools`)],
  };
}

export const ROWS: Row[] = [
  sort("sort, aligned and shuffled", "shuffled.bam", "-l 6"),
  sort("sort by name, aligned", "aligned.bam", "-n -l 6"),
];
