/**
 * What is kept of the sequences in order to estimate how they repeat. Hashes decide everything, so
 * the sketch is the same however the reads were ordered or divided.
 *
 * @module
 */

import { kernelsOf } from "../internal/kernels.ts";
import { COUNTERS, PREFIX } from "../internal/position_bins.ts";
import { Slabs } from "../internal/slabs.ts";
import { SEQUENCE } from "../internal/slots.ts";
import { decodeText, encodeTextInto } from "../internal/text.ts";
import { hashFields } from "../internal/twins/hash.ts";
import { sketchReads } from "../internal/twins/sketch.ts";
import type { Batch } from "../io/batch.ts";
import { BottomSample, type SampleEntry } from "./_bottom_sample.ts";
import { PositionTable } from "./_position_table.ts";

const kernels = /* @__PURE__ */ kernelsOf({ hashFields, sketchReads });

export { COUNTERS, PREFIX };
export const SEQUENCES = 16384;
export const READS = 8192;
export const ROWS = 3;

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

/** Returns each sequence's hash, and its counter in each row, as the kernel chooses them. */
export function placesOf(sequences: string[]): { hash: number; counters: number[] }[] {
  const slabs = new Slabs();
  const [bytes, ends, hashes] = [slabs.bytes(3 * PREFIX), slabs.integers(2), slabs.integers(2)];
  const places = sequences.map((sequence) => {
    ends[0] = 0;
    ends[1] = encodeTextInto(sequence, bytes, 0);
    kernels.hashFields(bytes, ends, 1, 0, 1, 0, hashes);
    const high = hashes[0]!, low = hashes[1]!;
    const counters = [high, high >>> 12, low >>> 11]
      .map((bits, row) => row * COUNTERS + (bits & COUNTERS - 1));
    return { hash: joined(high, low), counters };
  });
  slabs.release();
  return places;
}

/** Returns the indexes of the hashes whose first 32 bits do not rule them out of a sample. */
function candidates(hashes: Int32Array, sample: BottomSample): number[] {
  const limit = sample.limit / 2 ** 21;
  const found = [];
  for (let i = 0; i < hashes.length; i += 2) if (hashes[i]! >>> 0 <= limit) found.push(i >> 1);
  return found;
}

export class Sketch {
  #sequences = new BottomSample(SEQUENCES);
  #reads = new BottomSample(READS);
  /** Must be open while reads are added. */
  readonly counters = new PositionTable(COUNTERS);

  add(batch: Batch, slabs: Slabs): void {
    const { bytes, offsets, length } = batch;
    const sequences = slabs.integers(2 * length), reads = slabs.integers(2 * length);
    kernels.sketchReads(bytes, offsets, length, sequences, reads, this.counters.rows(ROWS));
    this.#addSequences(sequences);
    this.#addReads(batch, reads, slabs);
  }

  #addSequences(hashes: Int32Array): void {
    const sequences = this.#sequences;
    for (let i = 0; i < hashes.length; i += 2) sequences.add(joined(hashes[i]!, hashes[i + 1]!), 1);
  }

  /** Decoding costs by the call, so the first bases of all candidates become one string. */
  #addReads(batch: Batch, hashes: Int32Array, slabs: Slabs): void {
    const found = candidates(hashes, this.#reads);
    const starts = slabs.bytes(found.length * PREFIX).fill(0);
    found.forEach((i, k) => {
      const from = batch.at(i, SEQUENCE);
      starts.set(batch.bytes.subarray(from, from + Math.min(batch.size(i), PREFIX)), k * PREFIX);
    });
    const text = decodeText(starts);
    found.forEach((i, k) => {
      const start = text.slice(k * PREFIX, k * PREFIX + Math.min(batch.size(i), PREFIX));
      this.#reads.add(joined(hashes[2 * i]!, hashes[2 * i + 1]!), 1, start);
    });
  }

  merge(other: SketchCounts): void {
    // Not taken apart with brackets, which is slow in code that runs only once.
    other.sequences.forEach((entry) => this.#sequences.add(entry[0], entry[1]));
    other.reads.forEach((entry) => this.#reads.add(entry[0], entry[1], entry[2]));
    this.counters.merge(other.counters);
  }

  counts(): SketchCounts {
    const reads = this.#reads.entries();
    const counters = reads.length > 0 ? Array.from(this.counters.counts()) : [];
    return { sequences: this.#sequences.entries(), reads, counters };
  }
}
