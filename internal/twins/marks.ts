import { STRIDE } from "../slots.ts";

/** Moves the records whose mark is `wanted` to the front, and returns how many there are. */
export function keepMarked(
  offsets: Int32Array,
  count: number,
  marks: Uint8Array,
  wanted: number,
): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (marks[i] !== wanted) continue;
    for (let k = 0; k < STRIDE; k++) offsets[kept * STRIDE + k] = offsets[i * STRIDE + k]!;
    kept++;
  }
  return kept;
}
