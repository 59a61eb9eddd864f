/**
 * Pure functions on bases and residues, as strings or bytes.
 *
 * ```ts
 * import { gcContent, reverseComplement } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(reverseComplement("GATTACA"), "TGTAATC");
 * assert.equal(gcContent("GGCA"), 0.75);
 * ```
 *
 * @module
 */

export { complement, type ComplementOptions, reverseComplement } from "./complement.ts";
export { atContent, baseCounts, gcContent } from "./composition.ts";
export { findMotif, type MotifMatch, type MotifOptions } from "./motif.ts";
export type { Like, Sequence } from "./sequence.ts";
