import type { ParseError } from "../internal/errors.ts";
import type { Slabs } from "../internal/slabs.ts";
import type { Batch } from "./batch.ts";
import type { TextWindow } from "./text_window.ts";

/** Options for everything that parses FASTA or FASTQ. */
export interface ParseOptions {
  /** What to call the input in errors. Defaults to its path or URL. */
  name?: string;
  /** Gives each record a `layout`, so that writing it gives back the text it came from. */
  layout?: boolean;
  /** The longest header. Default: 64 MiB. */
  maxHeaderBytes?: number;
  /** The largest record to hold in memory. Default: 1 GiB, which is also the most. */
  maxRecordBytes?: number;
  /** Called for what is suspect but can be read past. */
  onWarning?: (warning: ParseError) => void;
}

/** What a parser works on. */
export interface ParserContext {
  window: TextWindow;
  slabs: Slabs;
  layout: boolean;
  maxHeaderBytes: number;
  maxRecordBytes: number;
}

export interface Parser<T> {
  /** Parses what the window holds. The records before a fault are yielded before it is thrown. */
  batches(): Iterable<Batch<T>>;
  /** The damaged records that were skipped. */
  readonly skipped: number;
  /** Whether a text that parsed to its end is known to end on a whole record. */
  readonly endsWhole: boolean;
}

/** The formats that a reader takes, and how it parses them. */
export interface Grammar<T> {
  formats: ("fasta" | "fastq")[];
  start(context: ParserContext): Parser<T>;
}

/** All that the shared readers and writers need to know of FASTA or FASTQ. */
export interface RecordFormat<T, Written = never> {
  name: "fasta" | "fastq";
  toRecord(
    batch: Batch<T>,
    index: number,
    id: string,
    description: string,
    sequence: string,
    quality: string,
  ): T;
  /** Returns a record's text. Throws a `TypeError` if that would not read back. */
  toText(record: Written): string;
  /**
   * Yields a batch's text, in `out` where it fits, or with `mayShare` where it lies if the batch
   * holds it already. May change the batch.
   */
  render(batch: Batch, out: Uint8Array, mayShare?: boolean): Iterable<Uint8Array>;
}
