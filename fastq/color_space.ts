/**
 * Tells whether a sequence is SOLiD colour space: a primer base, then colours as digits, with `.`
 * for one that was not called.
 *
 * @example Usage
 * ```ts
 * import { isColorSpace } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.equal(isColorSpace("T0123.01"), true);
 * assert.equal(isColorSpace("TACG"), false);
 * ```
 */
export function isColorSpace(sequence: string): boolean {
  return /^[ACGTN][0-6.]+$/i.test(sequence);
}
