import { type Row, SEQS } from "../row.ts";

/** The columns that Debian's seqkit has and gets right, as numbers. */
const statsColumns = (columns: string): string =>
  `tail -n 1 | cut -f ${columns} | awk '{ for (i = 1; i <= NF; i++) printf "%.2f ", $i }'`;

function stats(input: string, label: string, target: number): Row {
  return {
    work: `stats, ${label}`,
    input,
    ours: `${SEQS} stats --tsv {}`,
    peers: ["seqkit stats -a -T {}"],
    target,
    same: [statsColumns("4-8,12,13,15,16,18"), statsColumns("4-8,12-16")],
  };
}

const UNWRAPPED = "seqtk seq -l 0 - | md5sum";

function revcomp(input: string, label: string, target: number): Row {
  const peers = ["seqkit seq -r -p -t dna {}", "seqtk seq -r {}"];
  return {
    work: `revcomp, ${label}`,
    input,
    ours: `${SEQS} revcomp {}`,
    peers,
    target,
    same: UNWRAPPED,
  };
}

export const ROWS: Row[] = [
  stats("short.fq", "short", 4),
  stats("long.fq", "long", 3),
  stats("genome.fa", "genome", 3),
  stats("short.fq.gz", "short, gzip", 3),
  {
    ...stats("short.fq.gz", "short, gzip, against inflating alone", 1 / 1.4),
    peers: ["igzip -dc {}"],
    same: ["tail -n 1 | cut -f 4", "awk 'END { print NR / 4 }'"],
  },
  stats("short.fq.bgz", "short, BGZF", 4),
  {
    work: "FASTQ to FASTA, short",
    input: "short.fq",
    ours: `${SEQS} convert --to fasta {}`,
    peers: ["seqkit fq2fa {}", "seqtk seq -A {}"],
    target: 1.5,
    same: UNWRAPPED,
  },
  revcomp("short.fq", "short", 3),
  revcomp("genome.fa", "genome", 2),
  {
    work: "filter by quality and length, short",
    input: "short.fq",
    ours: `${SEQS} filter --min-quality 30 --min-length 100 {}`,
    peers: ["seqkit seq -Q 30 -m 100 {}"],
    target: 3,
    same: "md5sum",
  },
  {
    work: "for await over readFastq, short",
    input: "short.fq",
    ours: "bench/sum_lengths.ts {}",
    peers: ["/usr/bin/python3 bench/sum_lengths.py {}"],
    target: 1.1,
    same: "cat",
  },
];
