import { checkInteger, checkOptions } from "../internal/errors.ts";
import { bytesOf, type Sequence, upperCaseOf } from "./sequence.ts";

/** Options for {@linkcode hammingDistance} and {@linkcode levenshteinDistance}. */
export interface DistanceOptions {
  /** Takes `a` and `A` as the same letter. */
  ignoreCase?: boolean;
  /** Gives up once the distance is known to be greater than this, and returns `Infinity`. */
  max?: number;
}

/**
 * Returns the number of positions at which two sequences differ. Letters are compared as they are,
 * so N differs from A. Unequal lengths are a `RangeError`.
 *
 * @example Usage
 * ```ts
 * import { hammingDistance } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(hammingDistance("GATTACA", "GACTATA"), 2);
 * ```
 */
export function hammingDistance(
  first: Sequence,
  second: Sequence,
  options: DistanceOptions = {},
): number {
  const [a, b, max] = prepared(first, second, options);
  if (a.length !== b.length) {
    throw new RangeError(
      `Cannot take the Hamming distance: the lengths are ${a.length} and ${b.length}, expected equal ones`,
    );
  }
  let distance = 0;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && ++distance > max) return Infinity;
  return distance;
}

/**
 * Returns the fewest substitutions, insertions and deletions that turn one sequence into the other.
 * The time grows with the length plus the square of the distance, so long sequences that are alike
 * are quick.
 *
 * @example Usage
 * ```ts
 * import { levenshteinDistance } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(levenshteinDistance("GATTACA", "ATTACAG"), 2);
 * assert.equal(levenshteinDistance("GATTACA", "CCCC", { max: 2 }), Infinity);
 * ```
 */
export function levenshteinDistance(
  first: Sequence,
  second: Sequence,
  options: DistanceOptions = {},
): number {
  const [a, b, max] = prepared(first, second, options);
  // Ukkonen's method. Diagonal k sets a[i] against b[i + k], and `reach[k + a.length + 1]` is the
  // greatest i that the edits so far can get to on it.
  const zero = a.length + 1;
  const goal = b.length - a.length;
  if (Math.abs(goal) > max) return Infinity;
  const reach = new Int32Array(a.length + b.length + 3).fill(-2);
  reach[zero] = -1;
  for (let edits = 0; edits <= max; edits++) {
    // No distance exceeds the longer length, so diagonals too far from the goal are left out.
    const spare = Math.min(max, Math.max(a.length, b.length)) - edits;
    const low = Math.max(-edits, -a.length, goal - spare);
    const high = Math.min(edits, b.length, goal + spare);
    let below = reach[zero + low - 1]!;
    for (let k = low; k <= high; k++) {
      const end = Math.min(a.length, b.length - k);
      const here = reach[zero + k]!;
      let i = Math.min(Math.max(here + 1, below, reach[zero + k + 1]! + 1), end);
      while (i < end && a[i] === b[i + k]) i++;
      below = here;
      reach[zero + k] = i;
    }
    if (reach[zero + goal] === a.length) return edits;
  }
  return Infinity;
}

function prepared(
  first: Sequence,
  second: Sequence,
  options: DistanceOptions,
): [Uint8Array, Uint8Array, number] {
  const { ignoreCase, max = Infinity } = checkOptions(options);
  const lettersOf = ignoreCase ? upperCaseOf : bytesOf;
  return [lettersOf(first), lettersOf(second), checkInteger("max", max)];
}
