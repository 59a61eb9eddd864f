/** Counts one input's bases at each position of a window. Positions are 0-based and half-open. */

import type { Layer } from "./_track.ts";
import * as bam from "./bam_layout.ts";
import { SAM_FLAGS } from "./flags.ts";

export const WINDOW = 1 << 15;

/** The lanes of a count by base. Each has a cell for every position of the window. */
export const BASE_LANES = ["A", "C", "G", "T", "other", "deleted"] as const;
const LANE_OF_CODE = /* @__PURE__ */ Uint8Array.of(4, 0, 1, 4, 2, 4, 4, 4, 3, 4, 4, 4, 4, 4, 4, 4);
const DELETED = 5;

/** The operations M, = and X, by their bits, and the code of D. */
export const ALIGNED = bam.CONSUMES_QUERY & bam.CONSUMES_REFERENCE;
export const DELETION = 2;

export interface CounterRules {
  byBase: boolean;
  minBaseQuality: number;
  countDeletions: boolean;
  countOverlapsOnce: boolean;
}

/** How far a record has been counted. */
interface Walk {
  bytes: Uint8Array;
  at: number;
  /** The offsets of the next CIGAR operation, and of the end of the last. */
  next: number;
  last: number;
  /** Where that operation starts, on the reference and in the read. */
  position: number;
  offset: number;
  /** Before this position its mate has been counted. */
  floor: number;
}

/**
 * Plain depth is kept as its change from the position before, so an aligned block costs two writes
 * however long it is. Only the records that reach past the window are copied and kept.
 */
export class Counter implements Layer {
  #rules: CounterRules;
  #cells: Int32Array;
  #held: Walk[] = [];
  /** By name, the ends of the reads whose mates may start inside them. */
  #mateEnds = new Map<string, number>();

  constructor(rules: CounterRules) {
    this.#rules = rules;
    this.#cells = new Int32Array(rules.byBase ? BASE_LANES.length * WINDOW : WINDOW + 1);
  }

  reset(): void {
    this.#held = [];
    this.#mateEnds.clear();
  }

  carry(from: number, to: number): void {
    this.#held = this.#held.filter((walk) => !this.#count(walk, from, to));
    for (const [id, end] of this.#mateEnds) if (end < from) this.#mateEnds.delete(id);
  }

  add(bytes: Uint8Array, at: number, from: number, to: number): number {
    const next = bam.cigarAt(bytes, at);
    const last = next + 4 * bam.cigarCount(bytes, at);
    const position = bam.int32(bytes, at + bam.START);
    const floor = this.#rules.countOverlapsOnce ? this.#mateEnd(bytes, at, from) : 0;
    const walk = { bytes, at, next, last, position, offset: 0, floor };
    if (this.#count(walk, from, to)) return Math.max(walk.position, position + 1);
    const copy = bytes.slice(at, at + bam.sizeOf(bytes, at));
    this.#held.push({ ...walk, bytes: copy, at: 0, next: walk.next - at, last: last - at });
    return bam.endOf(bytes, at);
  }

  /** Returns the end of the record's mate if that came first, and otherwise notes its own. */
  #mateEnd(bytes: Uint8Array, at: number, from: number): number {
    const flag = bytes[at + bam.FLAG]!;
    if (!(flag & SAM_FLAGS.paired) || flag & SAM_FLAGS.mateUnmapped) return 0;
    const id = bam.idOf(bytes, at);
    const mateEnd = this.#mateEnds.get(id);
    if (this.#mateEnds.delete(id)) return mateEnd!;
    const end = bam.endOf(bytes, at);
    const mateStart = bam.int32(bytes, at + bam.MATE_START);
    const isNear = mateStart <= end &&
      bam.int32(bytes, at + bam.CONTIG) === bam.int32(bytes, at + bam.MATE_CONTIG);
    if (end > from && (isNear || mateStart < 0)) this.#mateEnds.set(id, end);
    return 0;
  }

  /** Counts the part of a record that is in the window, and tells whether it ends there. */
  #count(walk: Walk, from: number, to: number): boolean {
    const { byBase, minBaseQuality, countDeletions } = this.#rules;
    const isPlain = !byBase && minBaseQuality === 0;
    const counted = countDeletions || byBase ? ALIGNED | 1 << DELETION : ALIGNED;
    const cells = this.#cells;
    const { bytes, last } = walk;
    const floor = Math.max(from, walk.floor);
    let { next, position, offset } = walk;
    for (; next < last; next += 4) {
      const operation = bam.int32(bytes, next);
      const code = operation & 15;
      const length = operation >>> 4;
      const end = position + (length & -(bam.CONSUMES_REFERENCE >> code & 1));
      if (counted >> code & 1) {
        const first = (position > floor ? position : floor) - from;
        const stop = (end < to ? end : to) - from;
        if (first < stop && isPlain) {
          cells[first]!++;
          cells[stop]!--;
        } else if (first < stop) {
          const isGap = code === DELETION;
          this.#countEach(
            walk,
            first,
            stop,
            isGap ? offset : offset + first + from - position,
            isGap,
          );
        }
      }
      if (end > to) break;
      position = end;
      offset += length & -(bam.CONSUMES_QUERY >> code & 1);
    }
    walk.next = next;
    walk.position = position;
    walk.offset = offset;
    return next >= last;
  }

  /** A deletion has the quality of the base after it. Where there is no quality, none is too low. */
  #countEach(
    { bytes, at }: Walk,
    cell: number,
    stop: number,
    offset: number,
    isGap: boolean,
  ): void {
    const { byBase, minBaseQuality } = this.#rules;
    const cells = this.#cells;
    const bases = bam.basesAt(bytes, at);
    const scores = bam.scoresAt(bytes, at);
    const count = bam.int32(bytes, at + bam.BASE_COUNT);
    for (const step = isGap ? 0 : 1; cell < stop; cell++, offset += step) {
      if (offset < count && bytes[scores + offset]! < minBaseQuality) continue;
      if (byBase) {
        const code = offset < count ? baseCode(bytes, bases, offset) : 15;
        cells[(isGap ? DELETED : LANE_OF_CODE[code]!) * WINDOW + cell]!++;
      } else {
        cells[cell]!++;
        cells[cell + 1]!--;
      }
    }
  }

  /** Returns each lane's counts for a whole stretch, by its cells, and clears them. */
  take(first: number, stop: number): Uint32Array[] {
    const cells = this.#cells;
    if (this.#rules.byBase) {
      return BASE_LANES.map((_, lane) => {
        const part = cells.subarray(lane * WINDOW + first, lane * WINDOW + stop);
        const counts = new Uint32Array(part);
        part.fill(0);
        return counts;
      });
    }
    const depths = new Uint32Array(stop - first);
    for (let i = 0, depth = 0; i < depths.length; i++) depths[i] = depth += cells[first + i]!;
    cells.fill(0, first, stop + 1);
    return [depths];
  }
}

/** Returns a base's index in {@linkcode bam.BASES}. */
export function baseCode(bytes: Uint8Array, bases: number, offset: number): number {
  return bytes[bases + (offset >> 1)]! >> (~offset << 2 & 4) & 15;
}
