import { findIdEnd } from "../internal/ascii.ts";
import { SLAB_SIZE, type Slabs } from "../internal/slabs.ts";
import * as slot from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import { Batch, BATCH_CAPACITY, type Origin } from "../io/batch.ts";
import type { FastaRecord } from "./record.ts";

/** A batch ends here, so that it still fits one slab when line ends are put back in. */
const FULL = SLAB_SIZE * 7 / 8;

/** A record smaller than this is never cut into pieces. */
const LEAST_PIECE = SLAB_SIZE / 4;

/** The record whose bases are coming in. */
export interface OpenRecord {
  line: number;
  /** The length of its first line, once that has ended. */
  width: number | undefined;
  comments: string[];
  /** Bases that went out in earlier batches. */
  sent: number;
  header: number;
  sequence: number;
}

/** Gathers headers and unwrapped bases into batches, cutting a long record into pieces. */
export class BatchBuilder {
  bytes: Uint8Array;
  /** Where the next base goes. */
  end = 0;
  open: OpenRecord | undefined;
  #usual: Uint8Array;
  #limit = FULL;
  #batch: Batch<FastaRecord>;

  constructor(origin: Origin<FastaRecord>, slabs: Slabs) {
    this.bytes = this.#usual = slabs.bytes();
    this.#batch = new Batch(origin, this.bytes, slabs.integers(BATCH_CAPACITY * slot.STRIDE), 0);
  }

  /** How many more bytes the batch can take. */
  get room(): number {
    return this.#batch.length < BATCH_CAPACITY - 1 ? this.#limit - this.end : 0;
  }

  /** The open record's length so far. */
  get bases(): number {
    return this.open!.sent + this.end - this.open!.sequence;
  }

  get id(): string {
    const { header, sequence } = this.open!;
    return decodeText(this.bytes.subarray(header, findIdEnd(this.bytes, header, sequence)));
  }

  /** Starts a record, unless the batch must be flushed first. */
  begin(header: Uint8Array, line: number, comments: string[]): boolean {
    if (header.length > this.room && this.end > 0) return false;
    if (header.length > LEAST_PIECE) {
      this.#limit = this.end + header.length + FULL;
      const larger = new Uint8Array(this.#limit);
      larger.set(this.bytes.subarray(0, this.end));
      this.bytes = larger;
    }
    this.bytes.set(header, this.end);
    const sequence = this.end + header.length;
    this.open = { line, width: undefined, comments, sent: 0, header: this.end, sequence };
    this.end = sequence;
    return true;
  }

  finish(): void {
    if (this.open) this.#add(this.open);
    this.open = undefined;
  }

  #add(record: OpenRecord): void {
    const batch = this.#batch;
    if (batch.length === 0) {
      batch.firstLine = record.line;
      batch.start = record.sent;
    }
    const { offsets } = batch;
    const at = batch.length++ * slot.STRIDE;
    offsets[at + slot.HEADER] = record.header;
    offsets[at + slot.HEADER_END] = offsets[at + slot.SEQUENCE] = record.sequence;
    offsets[at + slot.SEQUENCE_END] = this.end;
    offsets[at + slot.QUALITY] = offsets[at + slot.QUALITY_END] = 0;
    offsets[at + slot.WIDTH] = record.width! < 2 ** 31 ? record.width! : 0;
    offsets[at + slot.COMMENTS] = record.comments.length && batch.comments.push(record.comments);
    offsets[at + slot.ID_END] = findIdEnd(this.bytes, record.header, record.sequence);
    offsets[at + slot.LINE] = record.line - batch.firstLine;
  }

  /** Yields what has been gathered. The open record's header, and any unsent bases, carry over. */
  *flush(): Generator<Batch<FastaRecord>> {
    const { open, bytes } = this;
    const batch = this.#batch;
    const unsent = open ? this.end - open.sequence : 0;
    if (open && unsent >= LEAST_PIECE) {
      this.#add(open);
      batch.unfinished = true;
      open.sent += unsent;
      this.end = open.sequence;
    }
    batch.bytes = bytes;
    this.#batch = new Batch(batch.origin, bytes, batch.offsets, 0);
    if (batch.length > 0) yield batch;

    const carried = bytes.subarray(open?.header ?? this.end, this.end);
    const headerSize = open ? open.sequence - open.header : 0;
    if (headerSize <= LEAST_PIECE) this.bytes = this.#usual;
    this.#limit = headerSize <= LEAST_PIECE ? FULL : headerSize + FULL;
    if (this.bytes !== bytes || carried.byteOffset > bytes.byteOffset) this.bytes.set(carried);
    this.end = carried.length;
    if (open) [open.header, open.sequence] = [0, headerSize];
  }
}
