import type { FastaStringifyOptions } from "../fasta/format.ts";
import type { ParseError } from "../internal/errors.ts";
import type { FileSetOptions } from "../io/file_set.ts";

/** Options for `split`. Give one of `parts`, `records`, `bases` and `each`. */
export interface SplitOptions extends FileSetOptions, FastaStringifyOptions {
  /**
   * The path of each file, with `{part}` in it: the part's number from 1, in three digits, or as
   * many as in `{part:6}`. With `each`, `{id}` is the record's ID. `{ext}` is `fa` or `fq`. Mates
   * are interleaved unless it has `{read}`, which is `R1` or `R2`, or each has a path of its own.
   */
  output: string | readonly string[];
  /** Deals the records into this many parts. Each goes to the part that holds the least so far. */
  parts?: number;
  /**
   * What `parts` evens out. By default bases for FASTA, and records for FASTQ, so that files of
   * mates stay in step even when split one at a time.
   */
  evenBy?: "records" | "bases";
  /** Starts a new part after this many records, or pairs. */
  records?: number;
  /** Starts a new part once one has this many bases or more. No record is cut. */
  bases?: number;
  /** Makes a part of each record, or pair. */
  each?: boolean;
  /** What `{ext}` goes by when there are no records. Default: `"fasta"`. */
  format?: "fasta" | "fastq";
  /** Called if some of the `parts` are left empty. */
  onWarning?: (warning: ParseError) => void;
}

/** What `split` wrote to one part. */
export interface SplitPart {
  /** Its file, or one for each mate. */
  paths: string[];
  /** Its records. Mates count as one. */
  records: number;
  /** The bases of all its records and mates. */
  bases: number;
}
