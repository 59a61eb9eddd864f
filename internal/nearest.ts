/**
 * Returns the candidate that `word` is most likely a slip for, or `undefined` if none is close.
 * Close means one edit for every three characters or, failing that, a candidate that begins with
 * the word. Case is ignored, and the earlier candidate wins a tie.
 *
 * @example Usage
 * ```ts
 * import { nearest } from "./nearest.ts";
 * import assert from "node:assert/strict";
 *
 * assert.equal(nearest("stast", ["split", "stats"]), "stats");
 * assert.equal(nearest("align", ["split", "stats"]), undefined);
 * ```
 */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  // One edit turns a single character into any other, so there only the case may differ.
  let allowed = typed.length < 2 ? 0 : Math.max(1, Math.floor(typed.length / 3));
  let closest: string | undefined;
  let longer: string | undefined;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    if (typed.length > 1 && known.startsWith(typed)) longer ??= candidate;
    if (Math.abs(known.length - typed.length) > allowed) continue;
    const edits = editDistance(typed, known);
    if (edits > allowed) continue;
    closest = candidate;
    allowed = edits - 1;
  }
  return closest ?? longer;
}

/** Counts insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = a[i] === b[j - 1] && a[i - 1] === b[j] ? older[j - 1]! + 1 : Infinity;
      row.push(Math.min(above[j]! + (a[i] === b[j] ? 0 : 1), above[j + 1]! + 1, row[j]! + 1, swap));
    }
    [older, above] = [above, row];
  }
  return above[b.length]!;
}
