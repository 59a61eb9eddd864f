import { COUNTERS, PREFIX, SUFFIX } from "../position_bins.ts";
import {
  HEADER,
  HEADER_END,
  QUALITY,
  QUALITY_END,
  SEQUENCE,
  SEQUENCE_END,
  STRIDE,
} from "../slots.ts";
import { hashFields } from "./hash.ts";

/**
 * Writes two hashes of each read's first bases to `sequences`, and by them adds one to a counter in
 * each of three rows. `reads` gets two hashes that also take in its header and last qualities, and
 * so tell copies of a sequence apart. Saved QC results hold all these, so they must never change.
 */
export function sketchReads(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  sequences: Int32Array,
  reads: Int32Array,
  counters: Int32Array,
): void {
  const cut = offsets.slice(0, count * STRIDE);
  for (let at = 0; at < cut.length; at += STRIDE) {
    cut[at + SEQUENCE_END] = Math.min(cut[at + SEQUENCE_END]!, cut[at + SEQUENCE]! + PREFIX);
    cut[at + QUALITY] = Math.max(cut[at + QUALITY]!, cut[at + QUALITY_END]! - SUFFIX);
  }
  const scores = new Int32Array(2 * count);
  hashFields(bytes, cut, count, SEQUENCE, SEQUENCE_END, 0, sequences);
  hashFields(bytes, cut, count, HEADER, HEADER_END, 4, reads);
  hashFields(bytes, cut, count, QUALITY, QUALITY_END, 8, scores);
  for (let i = 0; i < 2 * count; i++) reads[i]! ^= sequences[i]! ^ scores[i]!;
  for (let i = 0; i < 2 * count; i += 2) {
    counters[sequences[i]! & COUNTERS - 1]!++;
    counters[COUNTERS + (sequences[i]! >>> 12 & COUNTERS - 1)]!++;
    counters[2 * COUNTERS + (sequences[i + 1]! >>> 11 & COUNTERS - 1)]!++;
  }
}
