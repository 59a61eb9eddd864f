/**
 * What is kept of the sequences in order to estimate how they repeat. Hashes decide everything, so
 * the sketch is the same however the reads were ordered or divided.
 *
 * @module
 */

import { kernels } from "../internal/kernels.ts";
import type { Slabs } from "../internal/slabs.ts";
import {
  HEADER,
  HEADER_END,
  QUALITY,
  QUALITY_END,
  SEQUENCE,
  SEQUENCE_END,
  STRIDE,
} from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import type { Batch } from "../io/batch.ts";
import { BottomSample, type SampleEntry } from "./_bottom_sample.ts";

/** Reads count as equal if this many first bases are. Further on, errors would tell copies apart. */
export const PREFIX = 50;
export const SEQUENCES = 16384;
export const READS = 8192;
export const ROWS = 3;
export const COUNTERS = 4096;

/** The saved form of a sketch. */
export interface SketchCounts {
  /** A sample of the different sequences, each with its exact number of reads. */
  sequences: SampleEntry[];
  /** A sample of the reads, with their first bases. A frequent sequence is all but sure to be in it. */
  reads: SampleEntry[];
  /** Rows of counters. Every read adds to one in each row, chosen by its sequence. */
  counters: number[];
}

function joined(high: number, low: number): number {
  return (high >>> 0) * 2 ** 21 + (low >>> 11);
}

function counterOf(row: number, high: number, low: number): number {
  return row * COUNTERS +
    ((row === 0 ? high : row === 1 ? high >>> 12 : low >>> 11) & COUNTERS - 1);
}

/** Returns a sequence's hash, and its counter in each row. */
export function placesOf(sequence: string): { hash: number; counters: number[] } {
  const hashes = new Int32Array(2);
  const bytes = new TextEncoder().encode(sequence);
  kernels.hashFields(bytes, Int32Array.of(0, bytes.length), 1, 0, 1, 0, hashes);
  const [high = 0, low = 0] = hashes;
  return { hash: joined(high, low), counters: [0, 1, 2].map((row) => counterOf(row, high, low)) };
}

export class Sketch {
  #sequences = new BottomSample(SEQUENCES);
  #reads = new BottomSample(READS);
  #counters = new Float64Array(ROWS * COUNTERS);

  add(batch: Batch, slabs: Slabs): void {
    const { bytes, offsets, length } = batch;
    const cut = slabs.integers(length * STRIDE);
    for (let at = 0; at < length * STRIDE; at += STRIDE) {
      const start = cut[at + SEQUENCE] = offsets[at + SEQUENCE]!;
      cut[at + SEQUENCE_END] = Math.min(offsets[at + SEQUENCE_END]!, start + PREFIX);
      // The last qualities are those that vary most.
      const end = cut[at + QUALITY_END] = offsets[at + QUALITY_END]!;
      cut[at + QUALITY] = Math.max(offsets[at + QUALITY]!, end - 16);
    }
    const hash = (offsets: Int32Array, start: number, end: number, seed: number): Int32Array => {
      const hashes = slabs.integers(2 * length);
      kernels.hashFields(bytes, offsets, length, start, end, seed, hashes);
      return hashes;
    };
    const bases = hash(cut, SEQUENCE, SEQUENCE_END, 0);
    // Copies of a sequence must be sampled one by one, and names or qualities tell them apart.
    const names = hash(offsets, HEADER, HEADER_END, 4);
    const scores = hash(cut, QUALITY, QUALITY_END, 8);
    this.#addSequences(bases);
    // Nearly every read is turned away by the first 32 bits of its hash.
    const limit = this.#reads.limit / 2 ** 21;
    for (let i = 0; i < 2 * length; i += 2) {
      const high = bases[i]! ^ names[i]! ^ scores[i]!;
      if (high >>> 0 > limit) continue;
      const low = bases[i + 1]! ^ names[i + 1]! ^ scores[i + 1]!;
      const at = i / 2 * STRIDE + SEQUENCE;
      this.#reads.add(joined(high, low), 1, decodeText(bytes.subarray(cut[at], cut[at + 1])));
    }
  }

  #addSequences(hashes: Int32Array): void {
    const counters = this.#counters, sequences = this.#sequences;
    for (let i = 0; i < hashes.length; i += 2) {
      const high = hashes[i]!, low = hashes[i + 1]!;
      counters[counterOf(0, high, low)]!++;
      counters[counterOf(1, high, low)]!++;
      counters[counterOf(2, high, low)]!++;
      sequences.add(joined(high, low), 1);
    }
  }

  merge(other: SketchCounts): void {
    for (const [hash, count] of other.sequences) this.#sequences.add(hash, count);
    for (const [hash, count, text] of other.reads) this.#reads.add(hash, count, text);
    other.counters.forEach((count, i) => this.#counters[i]! += count);
  }

  counts(): SketchCounts {
    const reads = this.#reads.entries();
    const counters = reads.length > 0 ? Array.from(this.#counters) : [];
    return { sequences: this.#sequences.entries(), reads, counters };
  }
}
