import { type Row, SEQS } from "../row.ts";

/** The two reports differ in form. tests/interop/qc_test.ts compares their figures. */
function qc(work: string, input: string, target: number): Row {
  const peers = ["fastp -A -Q -L -G -w 2 -j /dev/null -h /dev/null -i {}"];
  return { work, input, ours: `${SEQS} qc {}`, peers, target, same: null };
}

export const ROWS: Row[] = [
  qc("QC, short", "short.fq", 4),
  qc("QC, short, gzip", "short.fq.gz", 3),
];
