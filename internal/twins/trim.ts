import { MOTIF_STRIDE, SEQUENCE, SEQUENCE_END, STRIDE } from "../slots.ts";

/**
 * Looks for a 3' adapter, a motif table, in every `step`th sequence. It may run off the end, and
 * `allowed` has the most mismatches for each overlap from 0 to `length`, or -1 if that is too
 * short. The leftmost match counts, unless one that starts within half an adapter of it has a
 * higher score: matches less mismatches.
 *
 * `found` has three numbers a record: the bases from the match to the end, its score and its
 * mismatches. They are replaced if the first is 0 or this adapter fits better.
 */
export function findAdapter(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  step: number,
  adapter: Uint8Array,
  length: number,
  allowed: Int32Array,
  found: Int32Array,
): void {
  for (let i = 0; i < count; i += step) {
    const end = offsets[i * STRIDE + SEQUENCE_END]!;
    let tail = 0, score = 0, errors = 0;
    for (let start = offsets[i * STRIDE + SEQUENCE]!, stop = end; start < stop; start++) {
      const overlap = Math.min(length, end - start);
      const most = allowed[overlap]!;
      let wrong = 0;
      for (let k = 0; k < overlap && wrong <= most; k++) {
        wrong += adapter[k * MOTIF_STRIDE + bytes[start + k]!]! ^ 1;
      }
      if (wrong > most || (tail > 0 && overlap - 2 * wrong <= score)) continue;
      tail = end - start;
      score = overlap - 2 * wrong;
      errors = wrong;
      stop = Math.min(end, start + (length >> 1) + 1);
    }
    if (tail === 0) continue;
    const at = i * 3;
    if (found[at] && (score - found[at + 1]! || found[at + 2]! - errors) <= 0) continue;
    found[at] = tail;
    found[at + 1] = score;
    found[at + 2] = errors;
  }
}
