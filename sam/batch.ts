import { checkInteger, quote } from "../internal/errors.ts";
import type { LentBatch } from "../io/batch_reader.ts";
import { lengthAt } from "../region/dictionary.ts";
import { contigIndex, contigName } from "./undeclared.ts";
import * as bam from "./bam_layout.ts";
import type { SamHeader } from "./header.ts";
import { recordOf, type SamRecord } from "./record.ts";

/** Many alignments as BAM bytes, whatever format they came from. Writers and operations take it. */
export interface SamBatch extends Iterable<SamRecord> {
  /** The header that its contig indexes refer to. */
  readonly header: SamHeader;
  /** The number of records. */
  readonly length: number;
  /** Holds the records, laid out as in section 4.2 of the SAM specification. Do not change it. */
  readonly bytes: Uint8Array;
  /** Where in `bytes` each record starts, at its `block_size`. There may be gaps between them. */
  readonly offsets: Int32Array;
  /** Returns a record's flag. */
  flag(index: number): number;
  /**
   * Returns the 0-based index of a record's contig in the dictionary, or -1.
   * With no `@SQ` lines, contigs count as they were met.
   */
  contigIndex(index: number): number;
  /** Returns a record's 0-based start, or -1. */
  start(index: number): number;
  /** Returns a record's 0-based, exclusive end. */
  end(index: number): number;
  /** Returns a record's mapping quality. */
  mappingQuality(index: number): number;
  /** Returns one record, which lasts for ever. */
  record(index: number): SamRecord;
}

/**
 * Records share a copy, since making one costs more than filling it. It is of a few records, and
 * within these sizes, so that one which is kept holds on to little else.
 */
const [PIECE_RECORDS, LEAST_PIECE, LARGEST_PIECE] = [16, 4096, 32768];

/**
 * Every record in it is whole and sound: its fields and tags fit its size, its contigs are in the
 * header, and if it is mapped and has both, its CIGAR fits its bases. Whoever it is lent to may
 * change it in place.
 */
export class BamBatch implements SamBatch, LentBatch<SamRecord, BamBatch> {
  header: SamHeader;
  bytes: Uint8Array;
  /** May be longer than `length`. */
  offsets: Int32Array;
  length: number;
  readonly stride = 1;
  /** For records read from BAM, the offset of `bytes[0]` in the decompressed stream. */
  streamOffset: number | undefined;
  /** For those records too, each one's end on the reference. It holds until some are dropped. */
  ends: Float64Array | undefined;
  #expired = false;

  constructor(header: SamHeader, bytes: Uint8Array, offsets: Int32Array, length: number) {
    this.header = header;
    this.bytes = bytes;
    this.offsets = offsets;
    this.length = length;
  }

  flag(index: number): number {
    return bam.uint16(this.bytes, this.#at(index) + bam.FLAG);
  }

  contigIndex(index: number): number {
    return bam.int32(this.bytes, this.#at(index) + bam.CONTIG);
  }

  start(index: number): number {
    return bam.int32(this.bytes, this.#at(index) + bam.START);
  }

  end(index: number): number {
    return bam.endOf(this.bytes, this.#at(index));
  }

  mappingQuality(index: number): number {
    return this.bytes[this.#at(index) + bam.MAPPING_QUALITY]!;
  }

  record(index: number): SamRecord {
    const at = this.#at(index);
    return recordOf(this.bytes.slice(at, at + bam.sizeOf(this.bytes, at)), this.header);
  }

  #at(index: number): number {
    this.checkLive();
    if (index >>> 0 !== index || index >= this.length) {
      checkInteger("index", index, 0, this.length - 1);
    }
    return this.offsets[index]!;
  }

  checkLive(): void {
    if (!this.#expired) return;
    throw new TypeError("Cannot use a batch after the next: with `reuse`, they share a buffer");
  }

  expire(): void {
    this.#expired = true;
  }

  /** Returns the index after the records from `from` that lie end to end, within `most` bytes. */
  runEnd(from: number, most = Infinity): number {
    const { bytes, offsets, length } = this;
    const start = offsets[from]!;
    let end = start + bam.sizeOf(bytes, start);
    while (++from < length && offsets[from] === end) {
      end += bam.sizeOf(bytes, end);
      if (end - start > most) break;
    }
    return from;
  }

  /** Returns a view of records that lie end to end. */
  run(from: number, to: number): Uint8Array {
    const last = this.offsets[to - 1]!;
    return this.bytes.subarray(this.offsets[from], last + bam.sizeOf(this.bytes, last));
  }

  decode(from: number): SamRecord[] {
    const start = this.#at(from);
    const size = PIECE_RECORDS * bam.sizeOf(this.bytes, start);
    const to = this.runEnd(from, Math.min(Math.max(size, LEAST_PIECE), LARGEST_PIECE));
    const { buffer } = this.run(from, to).slice();
    const records: SamRecord[] = [];
    for (let i = from; i < to; i++) {
      const at = this.offsets[i]!;
      const bytes = new Uint8Array(buffer, at - start, bam.sizeOf(this.bytes, at));
      records.push(recordOf(bytes, this.header));
    }
    return records;
  }

  *[Symbol.iterator](): Iterator<SamRecord> {
    for (let next = 0; next < this.length;) {
      const records = this.decode(next);
      next += records.length;
      yield* records;
    }
  }

  /** Returns a copy whose records lie end to end. */
  clone(): BamBatch {
    this.checkLive();
    const offsets = new Int32Array(this.length);
    let size = 0;
    for (let i = 0; i < this.length; i++) {
      offsets[i] = size;
      size += bam.sizeOf(this.bytes, this.offsets[i]!);
    }
    const bytes = new Uint8Array(size);
    for (let from = 0, to; from < this.length; from = to) {
      bytes.set(this.run(from, to = this.runEnd(from)), offsets[from]);
    }
    return new BamBatch(this.header, bytes, offsets, this.length);
  }

  /** Drops, in place, the records that `isWanted` refuses. It is given each one's offset. */
  keep(isWanted: (bytes: Uint8Array, at: number) => boolean): this {
    const { bytes, offsets, length } = this;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      if (isWanted(bytes, offsets[i]!)) offsets[kept++] = offsets[i]!;
    }
    this.length = kept;
    return this;
  }

  /** Moves the records, in place, to another header, which must have the contigs that they use. */
  rebind(header: SamHeader): this {
    if (header === this.header) return this;
    for (let i = 0; i < this.length; i++) rebind(this.bytes, this.offsets[i]!, this.header, header);
    this.header = header;
    return this;
  }
}

function declaredLength({ dictionary }: SamHeader, index: number): number | undefined {
  return index >= 0 && index < dictionary.size ? lengthAt(dictionary, index) : undefined;
}

/** Changes a record's contig indexes from those of one header to those of another, by name. */
export function rebind(bytes: Uint8Array, at: number, from: SamHeader, to: SamHeader): void {
  for (const field of [bam.CONTIG, bam.MATE_CONTIG]) {
    const old = bam.int32(bytes, at + field);
    const name = contigName(from, old);
    if (name === undefined) continue;
    const index = contigIndex(to, name);
    const [before, length] = [declaredLength(from, old), declaredLength(to, index)];
    if (index < 0 || (before ?? length) !== (length ?? before)) {
      const absent = before === undefined ? "has no @SQ line in either" : "is not in it";
      const reason = index < 0 ? absent : `has ${length} bases there, not ${before}`;
      throw new TypeError(
        `Cannot put the record ${quote(bam.idOf(bytes, at))} under another header: ` +
          `its contig ${quote(name)} ${reason}`,
      );
    }
    bam.setInt32(bytes, at + field, index);
  }
}
