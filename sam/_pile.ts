/** The reads of one input that lie over a window. Positions are 0-based and half-open. */

import { PiledRead } from "./_piled_read.ts";
import type { Layer } from "./_track.ts";
import * as bam from "./bam_layout.ts";
import { SAM_FLAGS } from "./flags.ts";

export class Pile implements Layer {
  /** In the order of the input. */
  #reads: PiledRead[] = [];
  #column: PiledRead[] = [];
  /** By name, the reads whose mates may start inside them. */
  #waiting = new Map<string, PiledRead>();
  #minBaseQuality: number;
  #countOverlapsOnce: boolean;
  /** The furthest end of a read. */
  reach = 0;

  constructor(minBaseQuality: number, countOverlapsOnce: boolean) {
    this.#minBaseQuality = minBaseQuality;
    this.#countOverlapsOnce = countOverlapsOnce;
  }

  reset(): void {
    this.#reads = [];
    this.#waiting.clear();
    this.reach = 0;
  }

  carry(from: number): void {
    this.#reads = this.#reads.filter((read) => read.end > from);
    for (const [id, read] of this.#waiting) if (read.end <= from) this.#waiting.delete(id);
  }

  add(bytes: Uint8Array, at: number, from: number): number {
    const end = bam.endOf(bytes, at);
    if (end <= from || end === bam.int32(bytes, at + bam.START)) return end;
    const read = new PiledRead(bytes.slice(at, at + bam.sizeOf(bytes, at)));
    this.#reads.push(read);
    this.reach = Math.max(this.reach, end);
    if (this.#countOverlapsOnce) this.#pair(read);
    return end;
  }

  /** Returns, until the next call, the reads that count at a position, each moved to it. */
  column(position: number): PiledRead[] {
    const column = this.#column;
    let count = 0;
    for (const read of this.#reads) {
      if (read.start > position) break;
      if (read.end <= position) continue;
      read.moveTo(position);
      if (read.quality >= this.#minBaseQuality) column[count++] = read;
    }
    column.length = count;
    return column;
  }

  #pair(read: PiledRead): void {
    const { bytes } = read;
    const flag = bytes[bam.FLAG]!;
    if (!(flag & SAM_FLAGS.properPair) || flag & SAM_FLAGS.mateUnmapped) return;
    const mateContig = bam.int32(bytes, bam.MATE_CONTIG);
    const mateStart = bam.int32(bytes, bam.MATE_START);
    if (mateContig >= 0 && mateContig !== bam.int32(bytes, bam.CONTIG)) return;
    if (mateStart >= read.end) return;
    const id = bam.idOf(bytes, 0);
    const mate = this.#waiting.get(id);
    if (this.#waiting.delete(id)) weighOverlap(mate!, read);
    else if (mateStart >= read.start || mateStart < 0) this.#waiting.set(id, read);
  }
}

/**
 * Two mates that overlap are one molecule, read twice. As in htslib, one base of each two gets a
 * quality of 0. The other gets their sum if they agree, and otherwise 80% of its own.
 */
function weighOverlap(first: PiledRead, second: PiledRead): void {
  if (first.scores.length === 0 || second.scores.length === 0) return;
  const [one, other] = isFirstFavoured(first.bytes) ? [first, second] : [second, first];
  // New walkers leave the reads at their columns, and new scores leave the records as they are.
  const [a, b] = [new PiledRead(one.bytes), new PiledRead(other.bytes)];
  const [aScores, bScores] = [one.scores = one.scores.slice(), other.scores = other.scores.slice()];
  for (let position = second.start; position < Math.min(a.end, b.end); position++) {
    a.moveTo(position);
    b.moveTo(position);
    if (!a.hasBase || !b.hasBase) continue;
    const [p, q] = [aScores[a.offset]!, bScores[b.offset]!];
    const agree = a.baseAt(a.offset) === b.baseAt(b.offset);
    aScores[a.offset] = agree ? Math.min(p + q, 200) : p >= q ? 0.8 * p : 0;
    bScores[b.offset] = agree || p >= q ? 0 : 0.8 * q;
  }
}

/** Tosses a coin by the name, so that no strand is favoured. The hashes are htslib's: X31, then Wang's. */
function isFirstFavoured(bytes: Uint8Array): boolean {
  let key = 0;
  for (let at = bam.NAME; bytes[at]; at++) key = Math.imul(key, 31) + bytes[at]! | 0;
  key += ~(key << 15);
  key ^= key >>> 10;
  key += key << 3;
  key ^= key >>> 6;
  key += ~(key << 11);
  return ((key ^ key >>> 16) & 1) === 1;
}
