import { checkOptions } from "../internal/errors.ts";
import { bytesOf, copyOf, GAPS, like, type Sequence, type SequenceOf } from "./sequence.ts";

/** Options for {@linkcode removeGaps}. */
export interface RemoveGapsOptions {
  /** The characters that are gaps. Default: `"-."`. */
  gapLetters?: string;
}

/** Options for {@linkcode removeStops}. */
export interface RemoveStopsOptions {
  /** Removes only those at the end. */
  trailing?: boolean;
}

/**
 * Returns a sequence without its gaps.
 *
 * @example Usage
 * ```ts
 * import { removeGaps } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(removeGaps("..AC--GT"), "ACGT");
 * ```
 */
export function removeGaps<S extends Sequence>(
  sequence: S,
  options: RemoveGapsOptions = {},
): SequenceOf<S> {
  // Not for a number, which `sequences.map(removeGaps)` passes.
  if (typeof options === "string") checkOptions(options);
  return without(sequence, options.gapLetters ?? GAPS);
}

/**
 * Returns a protein without the `*` of its stop codons.
 *
 * @example Usage
 * ```ts
 * import { removeStops } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(removeStops("MK*F*"), "MKF");
 * assert.equal(removeStops("MK*F*", { trailing: true }), "MK*F");
 * ```
 */
export function removeStops<S extends Sequence>(
  sequence: S,
  options: RemoveStopsOptions = {},
): SequenceOf<S> {
  if (!options.trailing) return without(sequence, "*");
  const residues = copyOf(sequence);
  return like(sequence, residues.subarray(0, residues.findLastIndex((byte) => byte !== 0x2a) + 1));
}

function without<S extends Sequence>(sequence: S, characters: string): SequenceOf<S> {
  const isDropped = new Uint8Array(256);
  for (const byte of bytesOf(characters)) isDropped[byte] = 1;
  const bytes = copyOf(sequence);
  let kept = 0;
  for (let i = 0; i < bytes.length; i++) if (!isDropped[bytes[i]!]) bytes[kept++] = bytes[i]!;
  return like(sequence, bytes.slice(0, kept));
}
