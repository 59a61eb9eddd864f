import { draw } from "../random.ts";
import { QUALITY, QUALITY_END, STRIDE } from "../slots.ts";

/** Draws a number for each group of `mates` records, and marks those whose number is below `share`. */
export function markDrawn(
  state: Int32Array,
  count: number,
  mates: number,
  share: number,
  marks: Uint8Array,
): void {
  for (let i = 0; i < count; i++) {
    marks[i] = i % mates === 0 ? +(draw(state) < share) : marks[i - 1]!;
  }
}

/**
 * Clears the mark of each read that is empty, or whose mean chance of error is above `most`.
 * `errors` is a table as for `sumWeights`, and must fall by a decibel from each byte to the next.
 */
export function unmarkErrorProne(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  errors: Float64Array,
  most: number,
  marks: Uint8Array,
): void {
  for (let i = 0; i < count; i++) {
    const from = offsets[i * STRIDE + QUALITY]!, to = offsets[i * STRIDE + QUALITY_END]!;
    let sum = 0;
    for (let at = from; at < to; at++) sum += errors[bytes[at]!]!;
    if (from === to || sum > most * (to - from)) marks[i] = 0;
  }
}
