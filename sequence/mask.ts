import { checkOptions } from "../internal/errors.ts";
import { checkLetter, copyOf, like, type Sequence, type SequenceOf } from "./sequence.ts";

/** A stretch of a sequence. A motif's match and a window are such. */
export interface SequenceSpan {
  /** 0-based. */
  start: number;
  /** 0-based and exclusive. */
  end: number;
}

/** Options for {@linkcode hardMask}. */
export interface HardMaskOptions {
  /** What stands for a masked letter, such as `"X"` in a protein. Default: `"N"`. */
  letter?: string;
}

/**
 * Returns a sequence with N over some spans (0-based and half-open), or over all its lower-case
 * letters. Spans may overlap; one that is not within the sequence is a `RangeError`.
 *
 * @example Usage
 * ```ts
 * import { hardMask } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(hardMask("AAAA", [{ start: 1, end: 3 }]), "ANNA");
 * assert.equal(hardMask("MKffL", "lowercase", { letter: "X" }), "MKXXL");
 * ```
 */
export function hardMask<S extends Sequence>(
  sequence: S,
  spans: Iterable<SequenceSpan> | "lowercase",
  options: HardMaskOptions = {},
): SequenceOf<S> {
  const mask = checkLetter("letter", checkOptions(options).letter ?? "N").charCodeAt(0);
  const bytes = copyOf(sequence);
  if (spans === "lowercase") {
    return like(sequence, bytes.map((byte) => byte >= 0x61 && byte <= 0x7a ? mask : byte));
  }
  for (const span of listOf(spans)) partOf(bytes, span).fill(mask);
  return like(sequence, bytes);
}

/**
 * Returns a sequence with some spans (0-based and half-open) in lower case, and the rest as it was.
 * Spans may overlap; one that is not within the sequence is a `RangeError`.
 *
 * @example Usage
 * ```ts
 * import { findMotif, softMask } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(softMask("TTGAATTCAA", findMotif("TTGAATTCAA", "GAATTC")), "TTgaattcAA");
 * ```
 */
export function softMask<S extends Sequence>(
  sequence: S,
  spans: Iterable<SequenceSpan>,
): SequenceOf<S> {
  const bytes = copyOf(sequence);
  for (const span of listOf(spans)) {
    const part = partOf(bytes, span);
    for (let i = 0; i < part.length; i++) if (part[i]! >= 0x41 && part[i]! <= 0x5a) part[i]! += 32;
  }
  return like(sequence, bytes);
}

function listOf(spans: Iterable<SequenceSpan>): Iterable<SequenceSpan> {
  if (typeof spans === "object" && spans !== null && Symbol.iterator in spans) return spans;
  throw new TypeError(`Cannot mask ${JSON.stringify(spans)}: expected a list of { start, end }`);
}

function partOf(bytes: Uint8Array, span: SequenceSpan): Uint8Array {
  const { start, end } = span;
  if (!Number.isInteger(start) || !Number.isInteger(end)) {
    throw new TypeError(
      `Cannot mask ${JSON.stringify(span)}: expected whole numbers as { start, end }`,
    );
  }
  if (start >= 0 && start <= end && end <= bytes.length) return bytes.subarray(start, end);
  throw new RangeError(
    `Cannot mask ${start} to ${end}: expected a span within 0 to ${bytes.length}`,
  );
}
