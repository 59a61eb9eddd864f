import { ParseError } from "../internal/errors.ts";
import type { Slabs } from "../internal/slabs.ts";
import * as slot from "../internal/slots.ts";
import { decodeAscii, decodeText } from "../internal/text.ts";
import { keepMarked } from "../internal/twins/marks.ts";
import { basicKernelsOf } from "../internal/wasm.ts";
import type { RecordFormat } from "./record_format.ts";

const kernels = /* @__PURE__ */ basicKernelsOf({ keepMarked });

const { HEADER, HEADER_END, ID_END, QUALITY, SEQUENCE, SEQUENCE_END, STRIDE } = slot;

/**
 * Some FASTA or FASTQ records as bytes and offsets, with no object or string made for them until
 * you iterate. Every writer, operation and summary takes batches where it takes records.
 */
export interface SequenceBatch<T> extends Iterable<T> {
  /** The format of the records. */
  readonly format: "fasta" | "fastq";
  /** The number of records. */
  readonly length: number;
  /** The text that the offsets point into. A sequence or quality has no line ends within it. */
  readonly bytes: Uint8Array;
  /** How many offsets each record has. Only the first six are public. */
  readonly stride: number;
  /**
   * From `index * stride`: the start and end of the header without its `@` or `>`, of the
   * sequence and, in FASTQ, of the quality. They are 0-based and half-open.
   */
  readonly offsets: Int32Array;
  /** Returns a view of a record's header, without its `@` or `>`. */
  header(index: number): Uint8Array;
  /** Returns a view of a record's sequence. */
  sequence(index: number): Uint8Array;
  /** Returns a view of a record's quality, which in FASTA is empty. */
  quality(index: number): Uint8Array;
}

/** What all batches of one reader share. */
export interface Origin<T> {
  format: RecordFormat<T>;
  source: string | undefined;
  /** Whether records get a `layout`. */
  layout: boolean;
  maxRecordBytes: number;
}

/** Where records came from, in a batch that was put together from others. `LINE` slots index it. */
export interface Places {
  sources: (string | undefined)[];
  lines: number[];
}

/** The most records in a batch, so that their offsets fill half a slab. */
export const BATCH_CAPACITY = 3200;

/**
 * Records are cut from strings of this size. V8 keeps a whole string alive for any slice of it, so
 * larger ones would let a few kept records hold the file in memory; smaller ones cost time.
 */
const TEXT_SIZE = 8192;

const NO_BYTES = new Uint8Array();
const NO_OFFSETS = new Int32Array();

/**
 * Inside the package a batch is lent: it lasts until the next is asked for, and whoever holds it
 * may change it. Fields lie in `bytes` in the order header, sequence, quality.
 */
export class Batch<T = unknown> implements SequenceBatch<T> {
  /** The line that the `LINE` slots count from. */
  firstLine = 1;
  /** A long FASTA record comes in pieces. This many of the first record's bases came before. */
  start = 0;
  /** Whether the last record goes on in the next batch. */
  unfinished = false;
  /** What the `COMMENTS` slots point at. */
  comments: string[][] = [];
  places: Places | undefined;
  readonly stride = STRIDE;
  origin: Origin<T>;
  bytes: Uint8Array;
  offsets: Int32Array;
  length: number;

  constructor(origin: Origin<T>, bytes: Uint8Array, offsets: Int32Array, length: number) {
    this.origin = origin;
    this.bytes = bytes;
    this.offsets = offsets;
    this.length = length;
  }

  get format(): "fasta" | "fastq" {
    return this.origin.format.name;
  }

  /** The number of records that end in this batch. */
  get finished(): number {
    return this.length - Number(this.unfinished);
  }

  header(index: number): Uint8Array {
    return this.field(index, HEADER);
  }

  sequence(index: number): Uint8Array {
    return this.field(index, SEQUENCE);
  }

  quality(index: number): Uint8Array {
    return this.field(index, QUALITY);
  }

  field(index: number, start: number, end: number = start + 1): Uint8Array {
    this.checkAlive();
    if (!(index >= 0 && index < this.length && Number.isInteger(index))) {
      throw new RangeError(`Cannot get record ${index}: the batch has ${this.length}`);
    }
    return this.bytes.subarray(this.at(index, start), this.at(index, end));
  }

  at(index: number, place: number): number {
    return this.offsets[index * STRIDE + place]!;
  }

  /** The length of a field, by default the sequence. */
  size(index: number, field: number = SEQUENCE): number {
    return this.at(index, field + 1) - this.at(index, field);
  }

  /** A record's length, with any pieces of it that came in earlier batches. */
  recordLength(index: number): number {
    return this.size(index) + (index === 0 ? this.start : 0);
  }

  id(index: number): string {
    return decodeText(this.field(index, HEADER, ID_END));
  }

  sourceOf(index: number): string | undefined {
    return this.places ? this.places.sources[this.at(index, slot.LINE)] : this.origin.source;
  }

  /** The line of a record's header. */
  lineOf(index: number): number {
    const line = this.at(index, slot.LINE);
    return this.places ? this.places.lines[line]! : this.firstLine + line;
  }

  /** Makes an error at a record's header line. */
  error(index: number, code: string, reason: string): ParseError {
    const position = {
      source: this.sourceOf(index),
      line: this.lineOf(index),
      recordId: this.id(index),
    };
    return new ParseError(code, reason, position);
  }

  /** Returns some of the records, sharing this batch's memory. */
  slice(from: number, to: number): Batch<T> {
    const part = this.#like(
      this.bytes,
      this.offsets.subarray(from * STRIDE, to * STRIDE),
      to - from,
    );
    if (from > 0) part.start = 0;
    if (to < this.length) part.unfinished = false;
    return part;
  }

  /** Keeps the records whose mark is `wanted`. */
  keep(marks: Uint8Array, wanted = 1): void {
    this.length = kernels.keepMarked(this.offsets, this.length, marks, wanted);
  }

  /** Keeps each group of `mates` records in which all are marked, or with `wanted` 0 the others. */
  keepMates(marks: Uint8Array, mates: number, wanted = 1): void {
    for (let i = 0; mates > 1 && i < this.length; i += mates) {
      let all = 1;
      for (let k = i; k < i + mates; k++) all &= marks[k]!;
      for (let k = i; k < i + mates; k++) marks[k] = all;
    }
    this.keep(marks, wanted);
  }

  /** Returns a copy that lasts for ever, or one in the given slabs. */
  clone(slabs?: Slabs): Batch<T> {
    this.checkAlive();
    let size = 0;
    for (let i = 0; i < this.length; i++) size = Math.max(size, this.#end(i));
    const bytes = slabs?.bytes(size) ?? new Uint8Array(size);
    const offsets = slabs?.integers(this.length * STRIDE) ?? new Int32Array(this.length * STRIDE);
    bytes.set(this.bytes.subarray(0, size));
    offsets.set(this.offsets.subarray(0, offsets.length));
    return this.#like(bytes, offsets, this.length);
  }

  /** Returns a batch of one FASTA record whose header and bases were copied to `bytes`. */
  rehoused(index: number, bytes: Uint8Array, offsets: Int32Array, end: number): Batch<T> {
    offsets.set(this.offsets.subarray(index * STRIDE, (index + 1) * STRIDE));
    offsets[ID_END]! -= offsets[HEADER]!;
    offsets[SEQUENCE] = offsets[HEADER_END] = this.size(index, HEADER);
    offsets[HEADER] = 0;
    offsets[SEQUENCE_END] = end;
    return Object.assign(this.#like(bytes, offsets, 1), { start: 0, unfinished: false });
  }

  #like(bytes: Uint8Array, offsets: Int32Array, length: number): Batch<T> {
    const { firstLine, start, unfinished, comments, places } = this;
    const batch = new Batch(this.origin, bytes, offsets, length);
    return Object.assign(batch, { firstLine, start, unfinished, comments, places });
  }

  /** Ends the loan, so that a batch kept too long fails instead of showing other records. */
  expire(): void {
    this.bytes = NO_BYTES;
    this.offsets = NO_OFFSETS;
  }

  checkAlive(): void {
    if (this.bytes !== NO_BYTES) return;
    throw new TypeError("Cannot use a batch after the next was read: it came with `reuse: true`");
  }

  *[Symbol.iterator](): Iterator<T> {
    for (let done = 0; done < this.length;) {
      const records = this.decode(done);
      done += records.length;
      yield* records;
    }
  }

  /** Returns one or more records from `from` on: as many as lie in {@linkcode TEXT_SIZE} bytes. */
  decode(from: number): T[] {
    this.checkAlive();
    const { offsets, origin: { format } } = this;
    const base = offsets[from * STRIDE + HEADER]!;
    let to = from;
    while (to < this.length && (this.#end(to) - base) >>> 0 <= TEXT_SIZE) to++;
    const text = to > from && decodeAscii(this.bytes.subarray(base, this.#end(to - 1)));
    if (!text) return [this.#decodeAlone(from)];
    const records = new Array<T>(to - from);
    for (let i = from, at = from * STRIDE; i < to; i++, at += STRIDE) {
      const idEnd = offsets[at + ID_END]! - base;
      records[i - from] = format.toRecord(
        this,
        i,
        text.slice(offsets[at + HEADER]! - base, idEnd),
        text.slice(idEnd + 1, offsets[at + HEADER_END]! - base),
        text.slice(offsets[at + SEQUENCE]! - base, offsets[at + SEQUENCE_END]! - base),
        text.slice(offsets[at + QUALITY]! - base, offsets[at + QUALITY + 1]! - base),
      );
    }
    return records;
  }

  /** For a long record, whose ID must not hold on to its bases, or one that is not ASCII. */
  #decodeAlone(i: number): T {
    if (this.size(i) > 2 ** 29 - 24) {
      const reason = `Cannot make a string of ${
        this.size(i)
      } bases. Use readFastaPieces or batches`;
      throw this.error(i, "limit", reason);
    }
    const description = decodeText(this.field(i, ID_END, HEADER_END).subarray(1));
    const [sequence, quality] = [decodeText(this.sequence(i)), decodeText(this.quality(i))];
    return this.origin.format.toRecord(this, i, this.id(i), description, sequence, quality);
  }

  #end(index: number): number {
    return Math.max(this.at(index, SEQUENCE_END), this.at(index, QUALITY + 1));
  }
}
