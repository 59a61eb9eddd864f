/** What {@linkcode IndexedBam} asks of a format. BAM and CRAM each have one. */

import type { BamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";

/** A 0-based, half-open stretch of a contig, by its index. `end` may be `Infinity`. */
export interface Span {
  contig: number;
  start: number;
  end: number;
}

type Counts = { mapped?: number; unmapped?: number };

/** Lent batches. Several of these may be under way at once. */
export type Batches = AsyncGenerator<BamBatch, void>;

/** An open file with an index that has been checked against it. Closing is the caller's job. */
export interface AlignmentAccess {
  readonly header: SamHeader;
  /** Yields once each record that overlaps any of the spans, which are sorted, apart and not empty. */
  overlapping(spans: readonly Span[]): Batches;
  /** Yields the records that have no contig. */
  unplaced(): Batches;
  /** What the index counts on a contig, or for -1 on none. What it does not know is counted by reading. */
  counts(contig: number): Counts | Promise<Counts>;
  /** Releases what it has opened besides the file. */
  close?(): Promise<void>;
}
