import { LF } from "../internal/ascii.ts";
import { checkInteger } from "../internal/errors.ts";
import type { LentBatch } from "../io/batch_reader.ts";
import { type GenotypeArrays, genotypeArraysOf } from "./genotype_arrays.ts";
import type { VcfHeader } from "./header.ts";
import { CHROM, Line } from "./line.ts";
import { LineBuilder, samplePlaces } from "./line_builder.ts";
import { recordOf, type VcfRecord } from "./record.ts";

/** Many variants as lines of VCF, whatever format they came from. Writers and operations take it. */
export interface VcfBatch extends Iterable<VcfRecord> {
  /** The header that names its samples. */
  readonly header: VcfHeader;
  /** The number of records. */
  readonly length: number;
  /** Holds the lines. Do not change it. */
  readonly bytes: Uint8Array;
  /** Two for each record: where in `bytes` its line starts, and ends. There may be gaps between. */
  readonly offsets: Int32Array;
  /** Returns a record's contig. */
  contig(index: number): string;
  /** Returns a record's 0-based start. */
  start(index: number): number;
  /** Returns a record's 0-based, exclusive end. */
  end(index: number): number;
  /** Returns a record's quality, unless it is missing. */
  quality(index: number): number | undefined;
  /** Returns a record's genotypes as numbers. Pass the last result to reuse its arrays. */
  genotypeArrays(index: number, into?: GenotypeArrays): GenotypeArrays;
  /** Returns one record, which lasts for ever. */
  record(index: number): VcfRecord;
}

/** Records share copies of about this size, so one that is kept holds on to little else. */
const PIECE_SIZE = 4096;

/**
 * Every line in it is sound: it has a contig, a whole number as POS, a REF, and a column for each
 * sample of the header. Whoever it is lent to may change it in place.
 */
export class LineBatch implements VcfBatch, LentBatch<VcfRecord, LineBatch> {
  header: VcfHeader;
  bytes: Uint8Array;
  /** May be longer than `length` needs. */
  offsets: Int32Array;
  length: number;
  readonly stride = 2;
  /** For lines as read from VCF, the offset of `bytes[0]` in the decompressed stream. */
  streamOffset: number | undefined;
  #line = new Line();
  #expired = false;

  constructor(header: VcfHeader, bytes: Uint8Array, offsets: Int32Array, length: number) {
    this.header = header;
    this.bytes = bytes;
    this.offsets = offsets;
    this.length = length;
  }

  /** Lends a builder's lines, until more are added to it. */
  static take(builder: LineBuilder, header: VcfHeader): LineBatch {
    const batch = new LineBatch(header, builder.buffer, builder.offsets, builder.length);
    builder.clear();
    return batch;
  }

  /** Returns the columns of a record, which last until another's are asked for. */
  line(index: number): Line {
    this.checkLive();
    if (index >>> 0 !== index || index >= this.length) {
      checkInteger("index", index, 0, this.length - 1);
    }
    return this.#line.moveTo(this.bytes, this.offsets[2 * index]!, this.offsets[2 * index + 1]!);
  }

  contig(index: number): string {
    return this.line(index).text(CHROM);
  }

  start(index: number): number {
    return this.line(index).start();
  }

  end(index: number): number {
    return this.line(index).reach(this.header);
  }

  quality(index: number): number | undefined {
    return this.line(index).quality();
  }

  genotypeArrays(index: number, into?: GenotypeArrays): GenotypeArrays {
    return genotypeArraysOf(this.line(index), this.header, into);
  }

  record(index: number): VcfRecord {
    const { starts, end } = this.line(index);
    return recordOf(this.bytes.slice(starts[0], end), this.header);
  }

  checkLive(): void {
    if (this.#expired) {
      throw new TypeError("Cannot use a batch after the next: with `reuse`, they share a buffer");
    }
  }

  expire(): void {
    this.#expired = true;
  }

  decode(from: number): VcfRecord[] {
    this.checkLive();
    const { offsets } = this;
    const start = offsets[2 * from]!;
    let to = from + 1;
    while (
      to < this.length && offsets[2 * to]! >= offsets[2 * to - 1]! &&
      offsets[2 * to + 1]! - start <= PIECE_SIZE
    ) to++;
    const { buffer } = this.bytes.slice(start, offsets[2 * to - 1]);
    const records: VcfRecord[] = [];
    for (let at = 2 * from; at < 2 * to; at += 2) {
      const bytes = new Uint8Array(buffer, offsets[at]! - start, offsets[at + 1]! - offsets[at]!);
      records.push(recordOf(bytes, this.header));
    }
    return records;
  }

  *[Symbol.iterator](): Iterator<VcfRecord> {
    for (let next = 0, records; next < this.length; next += records.length) {
      yield* records = this.decode(next);
    }
  }

  /** Adds its lines to a builder, with the samples of `header`. */
  addTo(builder: LineBuilder, header: VcfHeader = this.header): LineBuilder {
    this.checkLive();
    const { bytes, offsets } = this;
    const places = samplePlaces(this.header, header);
    for (let i = 0; i < this.length; i++) {
      if (places) builder.addSamples(this.line(i), places).endLine();
      else builder.add(bytes, offsets[2 * i], offsets[2 * i + 1]).endLine();
    }
    return builder;
  }

  /** Returns a copy whose lines lie end to end. */
  clone(): LineBatch {
    const builder = new LineBuilder();
    let size = 0;
    for (let at = 0; at < 2 * this.length; at += 2) {
      size += this.offsets[at + 1]! - this.offsets[at]! + 1;
    }
    builder.reserve(size);
    this.addTo(builder);
    return new LineBatch(
      this.header,
      builder.buffer.subarray(0, size),
      builder.offsets.subarray(0, 2 * this.length),
      this.length,
    );
  }

  /** Returns the lines, each with a line feed: where they lie if they can be, or else in `spare`. */
  text(spare: LineBuilder): Uint8Array {
    const { bytes, offsets } = this;
    let end = offsets[0] ?? 0;
    let at = 0;
    for (; at < 2 * this.length && offsets[at] === end && bytes[offsets[at + 1]!] === LF; at += 2) {
      end = offsets[at + 1]! + 1;
    }
    if (at === 2 * this.length) return bytes.subarray(offsets[0], end);
    return this.addTo(spare.clear()).buffer.subarray(0, spare.size);
  }

  /** Drops, in place, the records that `isWanted` refuses. */
  keep(isWanted: (line: Line) => boolean): this {
    const { offsets } = this;
    let kept = 0;
    for (let i = 0; i < this.length; i++) {
      if (!isWanted(this.line(i))) continue;
      offsets[2 * kept] = offsets[2 * i]!;
      offsets[2 * kept++ + 1] = offsets[2 * i + 1]!;
    }
    this.length = kept;
    return this;
  }

  /** Returns the records under another header, whose samples they must have. It may use `spare`. */
  rebind(header: VcfHeader, spare: LineBuilder): LineBatch {
    if (samplePlaces(this.header, header)) {
      return LineBatch.take(this.addTo(spare.clear(), header), header);
    }
    this.header = header;
    return this;
  }
}
