import { type Row, SEQS } from "../row.ts";

const ours = `${SEQS} sam view -T {}.fa {}`;

export const ROWS: Row[] = [
  {
    work: "CRAM to SAM, aligned, against decoding alone",
    input: "aligned.cram",
    ours,
    peers: [`${Deno.execPath()} run -A bench/gmod_cram.ts {} {}.fa`],
    target: 2,
    same: ["wc -l", "cat"],
  },
  {
    work: "CRAM to SAM, aligned",
    input: "aligned.cram",
    ours,
    peers: ["samtools view -@2 --input-fmt-option decode_md=0 -T {}.fa {}"],
    // Published, with no target of its own.
    target: 0,
    same: "md5sum",
  },
];
