import { type FastaStringifyOptions, fastaWriting } from "../fasta/format.ts";
import { FASTQ } from "../fastq/format.ts";
import type { FastqLike } from "../fastq/record.ts";
import type { Writing } from "../io/write_records.ts";
import type { FastxLike } from "./record.ts";

function hasQuality(record: FastxLike): record is FastqLike {
  return (record as FastqLike | undefined)?.quality !== undefined;
}

/** Writes the format of the first record, and refuses the other from then on. */
export function fastxWriting(options: FastaStringifyOptions): Writing<FastxLike> {
  const fasta = fastaWriting(options);
  let first: boolean | undefined;
  const formatOf = (isFastq: boolean, source?: string): Writing<FastxLike> => {
    if (isFastq === (first ??= isFastq)) return (isFastq ? FASTQ : fasta) as Writing<FastxLike>;
    const reason = "Cannot mix FASTA and FASTQ records: convert the reads to FASTA first";
    throw new TypeError(source ? `${source}: ${reason}` : reason);
  };
  return {
    toText: (record) => formatOf(hasQuality(record)).toText(record),
    render: (batch, out, mayShare) =>
      formatOf(batch.format === "fastq", batch.origin.source).render(batch, out, mayShare),
  };
}
