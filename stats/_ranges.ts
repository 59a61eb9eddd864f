/**
 * Counts a plain file in byte ranges, which threads claim one at a time. A fault, or a wrong guess
 * at where a record starts, makes every thread give up; the file is then read in order, so results
 * and errors never depend on threads.
 *
 * @module
 */

import type { QualityEncoding } from "../fastq/encoding.ts";
import { fastxGrammar } from "../fastx/grammar.ts";
import type { ReadFastxOptions } from "../fastx/read.ts";
import { GREATER_THAN } from "../internal/ascii.ts";
import { ParseError } from "../internal/errors.ts";
import { files, type HostFile } from "../internal/host.ts";
import { readRecords } from "../io/read_records.ts";
import type { RawSource } from "../io/source.ts";
import { findStart } from "./_record_start.ts";
import type { Tally } from "./_tally.ts";

/** What every thread is told. */
export interface RangeJob {
  path: string;
  size: number;
  rangeSize: number;
  format: "fasta" | "fastq";
  work: "summary" | "qc";
  encoding: QualityEncoding;
  options: Pick<
    ReadFastxOptions,
    | "digits"
    | "pedantic"
    | "hashComments"
    | "semicolonComments"
    | "maxHeaderBytes"
    | "maxRecordBytes"
  >;
  /** The next range to claim, in memory that the threads share. */
  next: Int32Array;
}

/** The records at the two ends of a FASTA range, which may be parts of longer ones. */
export interface Ends {
  index: number;
  continues: boolean;
  first: number;
  /** Missing if the range is all one record. */
  last?: number;
}

/** What a worker counted. */
export interface RangeCounts<Counts> {
  counts: Counts;
  ends: Ends[];
}

/** Adds ranges to a tally until none is left. Returns `undefined` if it had to give up. */
export async function countRanges(
  job: RangeJob,
  tally: Tally,
  onRange?: (bytesClaimed: number) => void,
): Promise<Ends[] | undefined> {
  const ends: Ends[] = [];
  const count = Math.ceil(job.size / job.rangeSize);
  const file = await files().open(job.path, "read");
  const probe = new Uint8Array(Math.min(job.rangeSize, 128 * 1024));
  const startOf = (index: number): number | undefined => {
    if (index === 0 || index >= count) return index && job.size;
    const from = index * job.rangeSize;
    const at = findStart(probe.subarray(0, file.readAt(probe, from)), job.format);
    return at < 0 ? undefined : from + at;
  };
  try {
    for (let index; (index = Atomics.add(job.next, 0, 1)) < count;) {
      // A range with no place to start belongs to the one before.
      const start = startOf(index);
      if (start === undefined) continue;
      let end: number | undefined;
      for (let after = index + 1; end === undefined; after++) end = startOf(after);
      file.readAt(probe.subarray(0, 1), start);
      const continues = job.format === "fasta" && start > 0 && probe[0] !== GREATER_THAN;
      const found: Ends = { index, continues, first: -1 };
      const source = rangeSource(file, start, end, continues);
      const reader = readRecords(fastxGrammar(job.options), source, job.options);
      await reader.drain((batch) => {
        tally.add(batch);
        onRange?.(Math.min(Atomics.load(job.next, 0) * job.rangeSize, job.size));
        if (batch.finished === 0 || job.format === "fastq") return;
        const isFirst = found.first < 0;
        if (isFirst) found.first = batch.recordLength(0);
        if (!isFirst || batch.finished > 1) found.last = batch.recordLength(batch.finished - 1);
      });
      if (found.first >= 0) ends.push(found);
    }
    return ends;
  } catch (error) {
    Atomics.store(job.next, 0, count);
    if (!(error instanceof ParseError)) throw error;
  } finally {
    file.close();
  }
}

/** A range that starts inside a FASTA record is given an empty header. */
function rangeSource(file: HostFile, start: number, end: number, needsHeader: boolean): RawSource {
  return {
    name: undefined,
    size: end - start,
    close: () => Promise.resolve(),
    read(into) {
      const header = needsHeader ? [GREATER_THAN, 0x0a] : [];
      needsHeader = false;
      into.set(header);
      const room = into.subarray(header.length, header.length + end - start);
      const count = room.length && file.readAt(room, start);
      start += count;
      return Promise.resolve(header.length + count);
    },
  };
}

/** Puts together the FASTA records that ranges cut apart. */
export function joinEnds(tally: Tally, ends: Ends[]): void {
  let open = 0;
  for (const { continues, first, last } of ends.sort((a, b) => a.index - b.index)) {
    if (continues) tally.joinLengths(open, first);
    open = last ?? (continues ? open + first : first);
  }
}
