/**
 * The binning scheme (SAM specification, section 5.1.1; CSI specification). A contig is cut into
 * windows of 2^minShift bases. These are the bins of height 0, and each bin above them holds eight.
 * A record belongs to the lowest bin that holds all of it. Bins are numbered from the top down.
 *
 * Positions pass 2^32, so this divides where C would shift.
 */

/** The one scheme of BAI and TBI, which reaches 2^29. */
export const FIXED_SHIFT = 14;
export const FIXED_DEPTH = 5;

/** With more levels, the numbers of the bins would not fit their 32 bits. */
export const MAX_DEPTH = 10;

/** Returns the number of the first bin of a level. The top level is 0. */
export function firstBin(level: number): number {
  return (8 ** level - 1) / 7;
}

/** Returns the number of the pseudo-bin that holds a contig's extent and counts. */
export function metadataBin(depth: number): number {
  return firstBin(depth + 1) + 1;
}

/** Returns the height of the lowest bin that holds two windows. */
export function heightOf(first: number, last: number): number {
  let height = 0;
  for (; first !== last; height++) {
    first = Math.floor(first / 8);
    last = Math.floor(last / 8);
  }
  return height;
}

/** Returns the number of the bin that lies `height` levels above a window. */
export function binAbove(window: number, height: number, depth: number): number {
  return firstBin(depth - height) + Math.floor(window / 8 ** height);
}

/** Returns the first window of a bin. */
export function firstWindow(bin: number, depth: number): number {
  let level = depth;
  while (bin < firstBin(level)) level--;
  return (bin - firstBin(level)) * 8 ** (depth - level);
}

/** Returns how many of some rising numbers are less than `value`. */
export function countBelow(numbers: ArrayLike<number>, value: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
