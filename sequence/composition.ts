import { bytesOf, type Sequence } from "./sequence.ts";

/**
 * Returns the share of bases that are G or C, from 0 to 1. Case is ignored. Every position counts
 * towards the whole, N and gaps too, and an empty sequence gives 0.
 *
 * @example Usage
 * ```ts
 * import { gcContent } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(gcContent("GATc"), 0.5);
 * ```
 */
export function gcContent(sequence: Sequence): number {
  const bases = bytesOf(sequence);
  let count = 0;
  // C, G, c and g differ only in the two bits that are set here.
  for (let i = 0; i < bases.length; i++) count += Number((bases[i]! | 0x24) === 0x67);
  return count && count / bases.length;
}
