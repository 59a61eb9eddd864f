/** A read, seen one column after another. Positions are 0-based and half-open. */

import { ALIGNED, baseCode, DELETION } from "./_counter.ts";
import * as bam from "./bam_layout.ts";
import { SAM_FLAGS } from "./flags.ts";
import type { SamRecord } from "./record.ts";

const INSERTION = 1;
const PADDING = 6;

export class PiledRead {
  /** A copy of the record. */
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly isReverse: boolean;
  /** The qualities. Overlapping mates get copies, which are changed. */
  scores: Uint8Array;
  /** The record, once it has been asked for. */
  record: SamRecord | undefined;
  /** The CIGAR operation at the column, by its code. */
  code = 0;
  /** The offset in the read of the base at the column, or in a gap of the base after it. */
  offset = 0;
  #bases: number;
  /** The offsets of the next operation and of the end of the last. */
  #next: number;
  #last: number;
  /** Where the next operation starts, on the reference and in the read. */
  #nextPosition: number;
  #nextOffset = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.start = this.#nextPosition = bam.int32(bytes, bam.START);
    this.end = bam.endOf(bytes, 0);
    this.isReverse = (bytes[bam.FLAG]! & SAM_FLAGS.reverse) !== 0;
    this.scores = bytes.subarray(bam.scoresAt(bytes, 0), bam.tagsAt(bytes, 0));
    this.#bases = bam.basesAt(bytes, 0);
    this.#next = bam.cigarAt(bytes, 0);
    this.#last = this.#next + 4 * bam.cigarCount(bytes, 0);
  }

  /** Moves on to a column that the read spans. */
  moveTo(position: number): void {
    while (position >= this.#nextPosition) {
      const operation = bam.int32(this.bytes, this.#next);
      this.#next += 4;
      this.code = operation & 15;
      if (bam.CONSUMES_REFERENCE >> this.code & 1) this.#nextPosition += operation >>> 4;
      if (bam.CONSUMES_QUERY >> this.code & 1) this.#nextOffset += operation >>> 4;
    }
    this.offset = this.#nextOffset - (this.hasBase ? this.#nextPosition - position : 0);
  }

  get hasBase(): boolean {
    return (ALIGNED >> this.code & 1) === 1;
  }

  /** The quality at the column, which is 0 where the record has no base to give it. */
  get quality(): number {
    return this.offset < this.scores.length ? this.scores[this.offset]! : 0;
  }

  /** Returns a base's index in {@linkcode bam.BASES}, which is N's if the record has no bases. */
  baseAt(offset: number): number {
    return offset < this.scores.length ? baseCode(this.bytes, this.#bases, offset) : 15;
  }

  /** Returns what is inserted after the column, with `*` for padding, and the deletion that starts. */
  indelAfter(position: number): { insertion: string; deletion: number } | undefined {
    if (position + 1 !== this.#nextPosition) return;
    let insertion = "";
    let deletion = 0;
    let offset = this.#nextOffset;
    for (let next = this.#next; next < this.#last; next += 4) {
      const operation = bam.int32(this.bytes, next);
      const code = operation & 15;
      const length = operation >>> 4;
      if (code === DELETION) deletion += length;
      else if (deletion > 0) break;
      else if (code === PADDING) insertion += "*".repeat(length);
      else if (code !== INSERTION) break;
      else for (let i = 0; i < length; i++) insertion += bam.BASES[this.baseAt(offset++)];
    }
    if (offset === this.#nextOffset) {
      // Padding alone inserts nothing, and a deletion that goes on does not start.
      insertion = "";
      if (this.code === DELETION) deletion = 0;
    }
    return insertion || deletion ? { insertion, deletion } : undefined;
  }
}
