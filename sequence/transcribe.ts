import { copyOf, like, type Sequence, type SequenceOf } from "./sequence.ts";

/**
 * Returns the RNA of a coding strand: U for each T, with case kept.
 *
 * @example Usage
 * ```ts
 * import { transcribe } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(transcribe("GATtaca"), "GAUuaca");
 * ```
 */
export function transcribe<S extends Sequence>(sequence: S): SequenceOf<S> {
  return replaced(sequence, 0x54, 0x55);
}

/**
 * Returns the coding strand of an RNA: T for each U, with case kept.
 *
 * @example Usage
 * ```ts
 * import { backTranscribe } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(backTranscribe("GAUuaca"), "GATtaca");
 * ```
 */
export function backTranscribe<S extends Sequence>(sequence: S): SequenceOf<S> {
  return replaced(sequence, 0x55, 0x54);
}

function replaced<S extends Sequence>(sequence: S, from: number, to: number): SequenceOf<S> {
  const bases = copyOf(sequence);
  for (let i = 0; i < bases.length; i++) if ((bases[i]! & ~32) === from) bases[i]! += to - from;
  return like(sequence, bases);
}
