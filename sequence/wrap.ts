import { checkInteger } from "../internal/errors.ts";
import { bytesOf, like, type Sequence, type SequenceOf } from "./sequence.ts";

/**
 * Returns a sequence in lines of `width` letters, with no line end after the last. A width of 0
 * leaves it on one line.
 *
 * @example Usage
 * ```ts
 * import { wrapSequence } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(wrapSequence("GATTACA", 3), "GAT\nTAC\nA");
 * ```
 */
export function wrapSequence<S extends Sequence>(sequence: S, width: number): SequenceOf<S> {
  const bytes = bytesOf(sequence);
  const size = Math.min(checkInteger("width", width) || Infinity, bytes.length);
  const lines = size && Math.ceil(bytes.length / size);
  const out = new Uint8Array(lines && bytes.length + lines - 1).fill(0x0a);
  for (let line = 0; line < lines; line++) {
    out.set(bytes.subarray(line * size, (line + 1) * size), line * (size + 1));
  }
  return like(sequence, out);
}
