/** One sorted input of a sweep along the reference. Positions are 0-based and half-open. */

import { ParseError, quote } from "../internal/errors.ts";
import { checkDeclared } from "./undeclared.ts";
import * as bam from "./bam_layout.ts";
import type { BamBatch } from "./batch.ts";
import { SAM_FLAGS } from "./flags.ts";
import type { AlignmentReader } from "./reader.ts";

/** What is made of one input's reads, in the window from `from` to `to`. */
export interface Layer {
  /** Forgets every read, because another contig starts. */
  reset(): void;
  /** Starts a window, with the reads that reach into it from earlier ones. */
  carry(from: number, to: number): void;
  /** Takes a lent record that starts before `to`, and returns its end. */
  add(bytes: Uint8Array, at: number, from: number, to: number): number;
}

export type Condition = (bytes: Uint8Array, at: number) => boolean;

/** Hands the mapped records that count to a layer, and refuses one that is out of order. */
export class Track {
  /** Where the next record is. The contig is -1 before the first, and `Infinity` after the last. */
  contig = -1;
  start = 0;
  /** The furthest end of the records that the layer has. */
  reach = 0;
  #batches: AsyncIterator<BamBatch>;
  #batch: BamBatch | undefined;
  #index = 0;
  #layer: Layer;
  #isWanted: Condition;
  #name: string | undefined;

  constructor(reader: AlignmentReader, layer: Layer, isWanted: Condition, name?: string) {
    this.#batches = reader.lend();
    this.#layer = layer;
    this.#isWanted = isWanted;
    this.#name = name;
  }

  /** Passes over the records of earlier contigs. */
  async enter(contig: number, signal?: AbortSignal): Promise<void> {
    this.#layer.reset();
    this.reach = 0;
    while (this.contig < contig) if (!this.#step()) await this.#refill(signal);
  }

  /** Lays a window, and adds to `spans` the parts of it that reads span. */
  async lay(
    [contig, from, to]: [contig: number, from: number, to: number],
    spans: [start: number, end: number][],
    signal?: AbortSignal,
  ): Promise<void> {
    this.#layer.carry(from, to);
    let last: [number, number] = [from, Math.max(from, this.reach)];
    spans.push(last);
    while (this.contig === contig && this.start < to) {
      const { bytes, offsets } = this.#batch!;
      const end = this.#layer.add(bytes, offsets[this.#index]!, from, to);
      if (this.start > last[1]) spans.push(last = [this.start, end]);
      else if (end > last[1]) last[1] = end;
      if (end > this.reach) this.reach = end;
      if (!this.#step()) await this.#refill(signal);
    }
  }

  async #refill(signal?: AbortSignal): Promise<void> {
    do {
      signal?.throwIfAborted();
      const { done, value } = await this.#batches.next();
      if (done) return void (this.contig = Infinity);
      checkDeclared(value, "go along the reference");
      this.#batch = value;
      this.#index = -1;
    } while (!this.#step());
  }

  /** Moves to the next record that counts, and tells whether the batch has one. */
  #step(): boolean {
    if (!this.#batch) return false;
    const { bytes, offsets, length } = this.#batch;
    while (++this.#index < length) {
      const at = offsets[this.#index]!;
      const contig = bam.int32(bytes, at + bam.CONTIG);
      const start = bam.int32(bytes, at + bam.START);
      if (contig < 0 || start < 0 || bytes[at + bam.FLAG]! & SAM_FLAGS.unmapped) continue;
      if (!this.#isWanted(bytes, at)) continue;
      if (contig < this.contig || (contig === this.contig && start < this.start)) {
        throw this.#unsorted(bam.idOf(bytes, at), contig, start);
      }
      this.contig = contig;
      this.start = start;
      return true;
    }
    return false;
  }

  #unsorted(recordId: string, contig: number, start: number): ParseError {
    const place = (contig: number, start: number): string =>
      quote(`${this.#batch!.header.dictionary.get(contig)!.name}:${start + 1}`);
    const reason = `Cannot use the record ${quote(recordId)}: it is at ${place(contig, start)}, ` +
      `after one at ${place(this.contig, this.start)}. Sort the input with \`seqs sam sort\``;
    return new ParseError("unsorted", reason, { source: this.#name, recordId });
  }
}
