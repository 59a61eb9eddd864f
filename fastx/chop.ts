import { checkInteger } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import type { Slabs } from "../internal/slabs.ts";
import * as slot from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import { BatchPacker } from "../io/batch_packer.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { RecordBuffer } from "../io/whole_records.ts";
import { refuseColorSpace } from "./_letters.ts";
import { operation, toReader } from "./operation.ts";
import type { FastxLike, FastxRecord, RecordOf } from "./record.ts";

/** Options for {@linkcode chop}. */
export interface ChopOptions {
  /** The bases in a piece. */
  size: number;
  /** The bases that a piece shares with the one before. Less than `size`. Default: 0. */
  overlap?: number;
  /** Whether to end with a shorter piece if bases are left. Default: true. */
  partial?: boolean;
}

const OPTIONS = ["overlap", "partial", "size"] as const;

/**
 * Cuts each record into pieces, with their qualities, until one reaches its end. A piece's ID says
 * where it lay, 1-based and inclusive, as in `chr1:101-200`. An empty record passes as it is. No
 * more than about a piece is held in memory. Pairs are refused, since mates would fall out of step.
 *
 * @example Usage
 * ```ts
 * import { chop } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const pieces = chop([{ id: "chr1", sequence: "AACCGGT" }], { size: 4, overlap: 2 });
 * assert.deepEqual(await Array.fromAsync(pieces, ({ id, sequence }) => `${id} ${sequence}`), [
 *   "chr1:1-4 AACC",
 *   "chr1:3-6 CCGG",
 *   "chr1:5-7 GGT",
 * ]);
 * ```
 */
export function chop<T extends FastxLike>(
  records: Records<T>,
  options: ChopOptions,
): SequenceReader<RecordOf<T>> {
  checkKnownOptions(options, OPTIONS, { step: "`overlap`" });
  const size = checkInteger("size", options.size, 1, 2 ** 29);
  const overlap = checkInteger("overlap", options.overlap ?? 0, 0, size - 1);
  const reader = toReader(records);
  if (reader.mates > 1) {
    throw new TypeError("Cannot cut pairs into pieces: the mates would fall out of step");
  }
  return operation(reader, async function* (batches, slabs) {
    const chopper = new Chopper(slabs, size, overlap, options.partial ?? true);
    for await (const batch of batches) {
      for (const pieces of chopper.chop(batch)) yield pieces;
    }
  });
}

class Chopper {
  #size: number;
  #overlap: number;
  #partial: boolean;
  #packer: BatchPacker<FastxRecord>;
  /** The record's bases from `#position` on. */
  #held = new RecordBuffer();
  #position = 0;
  #header = new Uint8Array();
  #read = new Uint8Array();

  constructor(slabs: Slabs, size: number, overlap: number, partial: boolean) {
    this.#size = size;
    this.#overlap = overlap;
    this.#partial = partial;
    this.#packer = new BatchPacker(slabs);
  }

  *chop(batch: Batch<FastxRecord>): Generator<Batch<FastxRecord>> {
    const [packer, held, size] = [this.#packer, this.#held, this.#size];
    // The packer copies from a batch, so each piece is shown to it as one.
    const view = batch.slice(0, 1);
    view.offsets = new Int32Array(slot.STRIDE);
    for (let i = 0; i < batch.length; i++) {
      refuseColorSpace(batch, i, "cut");
      if (i > 0 || batch.start === 0) this.#position = held.length = 0;
      held.add(batch, i, slot.SEQUENCE);
      const ends = i < batch.finished;
      let at = 0;
      for (; at + size <= held.length; at += size - this.#overlap) {
        this.#add(view, batch, i, at, at + size);
        if (packer.isFull) yield packer.take();
      }
      const covered = this.#position + at > 0 ? at + this.#overlap : 0;
      if (!ends) {
        held.bytes.copyWithin(0, at, held.length);
        held.length -= at;
        this.#position += at;
      } else if (!this.#partial) continue;
      else if (held.length > covered) this.#add(view, batch, i, at, held.length);
      else if (batch.recordLength(i) === 0) packer.add(batch, i);
      if (packer.isFull) yield packer.take();
    }
    if (packer.length > 0) yield packer.take();
  }

  /** Adds the held bases from `from` to `to` as a record. */
  #add(view: Batch<FastxRecord>, batch: Batch, index: number, from: number, to: number): void {
    const { offsets } = view;
    offsets.fill(0)[slot.LINE] = batch.at(index, slot.LINE);
    const start = this.#position + from;
    const length = to - from;
    if (batch.format === "fasta") {
      view.bytes = this.#held.bytes;
      offsets[slot.HEADER_END] = offsets[slot.SEQUENCE] = from;
      offsets[slot.SEQUENCE_END] = to;
      offsets[slot.WIDTH] = batch.at(index, slot.WIDTH);
      if (start === 0) offsets[slot.COMMENTS] = batch.at(index, slot.COMMENTS);
    } else {
      if (length * 2 > this.#read.length) this.#read = new Uint8Array(length * 4);
      view.bytes = this.#read;
      view.bytes.set(this.#held.bytes.subarray(from, to));
      view.bytes.set(batch.quality(index).subarray(from, to), length);
      offsets[slot.SEQUENCE_END] = offsets[slot.QUALITY] = length;
      offsets[slot.QUALITY_END] = length * 2;
      offsets[slot.PLUS_END] = batch.size(index, slot.PLUS);
    }
    this.#packer.add(view, 0, this.#headerWith(batch, index, `:${start + 1}-${start + length}`));
  }

  #headerWith(batch: Batch, index: number, suffix: string): Uint8Array {
    const size = batch.size(index, slot.HEADER) + suffix.length;
    if (size > this.#header.length) this.#header = new Uint8Array(size * 2);
    const [header, { bytes }] = [this.#header, batch];
    let [from, to] = [batch.at(index, slot.HEADER), 0];
    for (const idEnd = batch.at(index, slot.ID_END); from < idEnd;) header[to++] = bytes[from++]!;
    for (let k = 0; k < suffix.length; k++) header[to++] = suffix.charCodeAt(k);
    while (to < size) header[to++] = bytes[from++]!;
    return header.subarray(0, size);
  }
}
