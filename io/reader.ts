import type { Batch, SequenceBatch } from "./batch.ts";
import { BatchReader, type RecordReader, type Upstream } from "./batch_reader.ts";
import { wholeRecords } from "./whole_records.ts";

/** FASTA or FASTQ records, to be read once. */
export interface SequenceReader<T> extends RecordReader<T, SequenceBatch<T>> {
  /** How many damaged records the `lenient` option has skipped so far. */
  readonly skipped: number;
  /** 1, or for interleaved reads how many records in a row are mates. Operations keep them together. */
  readonly mates: number;
}

/** Lends long FASTA records in pieces, and gives them to users whole. */
export class Reader<T> extends BatchReader<T, Batch<T>> implements SequenceReader<T> {
  /** Above 1, batches hold whole records and never part mates. */
  readonly mates: number;
  /** What to call the input where it has no batch to say so. */
  name: string | undefined;

  constructor(produce: () => AsyncGenerator<Batch<T>, void>, upstream: Upstream, mates = 1) {
    super(produce, upstream);
    this.mates = mates;
  }

  protected override whole(): AsyncIterableIterator<Batch<T>> {
    return wholeRecords(this.lend());
  }
}
