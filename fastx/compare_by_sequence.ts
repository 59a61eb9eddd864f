/**
 * Orders two records by their sequences, whatever their names and qualities: 0 if those are the
 * same, letter case included, and otherwise -1 or 1 as `sort` wants it.
 *
 * @example Usage
 * ```ts
 * import { compareBySequence } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const reads = [{ id: "a", sequence: "GT" }, { id: "b", sequence: "AC" }];
 * assert.deepEqual(reads.sort(compareBySequence).map(({ id }) => id), ["b", "a"]);
 * ```
 */
export function compareBySequence(a: { sequence: string }, b: { sequence: string }): number {
  if (typeof a?.sequence !== "string" || typeof b?.sequence !== "string") {
    throw new TypeError("Cannot compare by sequence: expected two records");
  }
  return Number(a.sequence > b.sequence) - Number(a.sequence < b.sequence);
}
