import { SINGLE_BINS } from "./position_bins.ts";

/** Returns the bin of a 0-based position. */
export function binOf(position: number): number {
  if (position < SINGLE_BINS) return position;
  const shift = 27 - Math.clz32(position);
  return SINGLE_BINS + (shift - 6) * 16 + (position >> shift);
}

/** Returns the first position of a bin, 0-based. */
export function binStart(bin: number): number {
  if (bin < SINGLE_BINS) return bin;
  return (16 + (bin & 15)) * 2 ** (5 + (bin - SINGLE_BINS >> 4));
}
