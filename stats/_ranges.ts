/**
 * Counts a file in byte ranges. A shard is one range, and threads claim smaller ones, one at a
 * time. A fault, or a wrong guess at where a record starts, makes every thread give up; the bytes
 * are then read in order, so results and errors never depend on threads.
 *
 * @module
 */

import type { QualityEncoding } from "../fastq/encoding.ts";
import { fastxGrammar } from "../fastx/grammar.ts";
import type { ReadFastxOptions } from "../fastx/read.ts";
import { CR, GREATER_THAN, isBlank, LF } from "../internal/ascii.ts";
import { type ByteSource, prepend } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import { isCommentMark } from "../io/first_line.ts";
import { readRecords } from "../io/read_records.ts";
import { type Ends, NO_ENDS } from "./_ends.ts";
import type { Cut, RangeFile } from "./_range_file.ts";
import { unsure } from "./_range_format.ts";
import type { Tally } from "./_tally.ts";

/** The options that decide how text is parsed. `lenient` is not one: damage would hide a bad cut. */
export function parsingOptions(options: ReadFastxOptions): ReadFastxOptions {
  const { digits, pedantic, hashComments, semicolonComments, maxHeaderBytes, maxRecordBytes } =
    options;
  return { digits, pedantic, hashComments, semicolonComments, maxHeaderBytes, maxRecordBytes };
}

/** What every thread is told. */
export interface RangeJob {
  /** A path, or a URL. */
  source: string | { href: string };
  size: number;
  /** The bytes to divide, 0-based and half-open. */
  start: number;
  end: number;
  rangeSize: number;
  work: "summary" | "qc";
  encoding: QualityEncoding;
  options: ReadFastxOptions;
  /** The next range to claim, in memory that the threads share. */
  next: Int32Array;
}

/** What a worker counted. */
export interface RangeCounts<Counts> {
  counts: Counts;
  ends: [index: number, Ends][];
}

/** Adds ranges to a tally until none is left. Returns `undefined` if it had to give up. */
export async function countRanges(
  file: RangeFile,
  job: RangeJob,
  tally: Tally,
  onBatch?: (bytesClaimed: number) => void,
): Promise<[number, Ends][] | undefined> {
  const ends: [number, Ends][] = [];
  const count = Math.ceil((job.end - job.start) / job.rangeSize);
  const edge = (index: number): number => Math.min(job.start + index * job.rangeSize, job.end);
  const report = (): void => onBatch?.(edge(Atomics.load(job.next, 0)) - job.start);
  try {
    for (let index; (index = Atomics.add(job.next, 0, 1)) < count;) {
      const cuts: [Cut, Cut] = [await file.cut(edge(index)), await file.cut(edge(index + 1))];
      const options = { ...job.options, threads: 1 };
      ends.push([index, await countRange(file, cuts, tally, options, report)]);
    }
    return ends;
  } catch (error) {
    Atomics.store(job.next, 0, count);
    if (!(error instanceof ParseError)) throw error;
  }
}

/** FASTA may go on from the range before, so it is given an empty header. */
const HEADER = Uint8Array.of(GREATER_THAN, LF);

/** Adds the text between two cuts to a tally, and so proves the second cut if the first is true. */
export async function countRange(
  file: RangeFile,
  [from, to]: [Cut, Cut],
  tally: Tally,
  options: ReadFastxOptions & { threads: number },
  onBatch?: () => void,
): Promise<Ends> {
  const { name } = file.stored;
  const isFasta = file.format === "fasta";
  const goesOn = isFasta && from.offset > 0;
  let text = file.text(from, to, options.threads);
  if (to.inLine) text = endingInBases(text, file);
  if (goesOn) text = prepend(HEADER, text);
  const reader = readRecords(fastxGrammar(options), { ...text, name, size: undefined }, options);
  let { head, tail } = NO_ENDS;
  let records = 0;
  try {
    await reader.drain((batch) => {
      tally.add(batch);
      onBatch?.();
      if (!isFasta || batch.finished === 0) return;
      const [first, last] = tally.outerRecords(batch);
      if (goesOn && records === 0) head = first;
      if ((records += batch.finished) > Number(goesOn)) tail = last;
    });
  } catch (error) {
    if (!(error instanceof ParseError) || error.line === undefined || from.offset === 0) {
      throw error;
    }
    // Nobody has counted the lines before this range, nor in BGZF the bytes of text.
    const at = from.offset + from.lead.length + error.byteOffset! - (goesOn ? HEADER.length : 0);
    const byteOffset = file.isPlain && at >= 0 ? at : undefined;
    const where = byteOffset === undefined ? `after byte ${from.offset}` : `at byte ${byteOffset}`;
    const position = { source: name, byteOffset, recordId: error.recordId || undefined };
    const reason = goesOn ? error.reason.replace(' record ""', "") : error.reason;
    throw new ParseError(error.code, `${reason} (${where})`, position);
  }
  if (goesOn && head[0] === 0) tally.countRecord(head, -1);
  return { head, tail };
}

/** Proves a cut inside a line: that line must be neither a header nor a comment. */
function endingInBases(text: ByteSource, file: RangeFile): ByteSource {
  let mark: number | undefined;
  return {
    close: text.close,
    async read(into) {
      const bytes = into.subarray(0, await text.read(into));
      let at = bytes.lastIndexOf(LF) + 1;
      at += bytes.subarray(at).lastIndexOf(CR) + 1;
      if (at > 0) mark = undefined;
      // Bytes past ASCII are those of a byte-order mark.
      mark ??= bytes.subarray(at).find((byte) => !isBlank(byte) && byte < 0x80);
      if (bytes.length === 0 && (mark === GREATER_THAN || isCommentMark(mark))) {
        throw unsure(
          file.stored.name,
          "a header or comment has so many letters in a row that it passes for bases",
        );
      }
      return bytes.length;
    },
  };
}
