import type { FastaLike, FastaRecord } from "../fasta/record.ts";
import type { FastqLike, FastqRecord } from "../fastq/record.ts";

/** A record of either format. `"quality" in record` tells which. */
export type FastxRecord = FastaRecord | FastqRecord;

/** A record of either format as writers and operations take it. */
export type FastxLike = FastaLike | FastqLike;

/** The record that an operation gives for what it takes: the same format, with all its fields. */
export type RecordOf<T> = T extends { quality: string } ? FastqRecord : FastaRecord;
