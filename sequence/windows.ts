import { checkInteger, checkOptions } from "../internal/errors.ts";
import { reverseComplement } from "./complement.ts";
import { bytesOf, like, type Sequence, type SequenceOf, upperCaseOf } from "./sequence.ts";

/** Options for {@linkcode windows}. */
export interface WindowOptions {
  /** How many bases a window shares with the one before. Default: 0. */
  overlap?: number;
  /** Instead of `overlap`: from one window's start to the next. It may exceed the size. */
  step?: number;
  /** Whether to end with a shorter window if bases are left. Default: true. */
  partial?: boolean;
}

/** A part of a sequence, and where it lies. */
export interface SequenceWindow<S extends Sequence = string> {
  /** 0-based. */
  start: number;
  /** 0-based and exclusive. */
  end: number;
  /** The part. Of bytes it is a view, not a copy. */
  sequence: S;
}

/** Options for {@linkcode kmers}. */
export interface KmerOptions {
  /** Gives each k-mer or its reverse complement, whichever sorts first, in upper case. */
  canonical?: boolean;
}

/** Options for {@linkcode steppedSlice}. */
export interface SteppedSliceOptions {
  /** The first position, 0-based. A negative one counts from the end. */
  start?: number;
  /** Where to stop, 0-based and exclusive. A negative one counts from the end. */
  end?: number;
}

/**
 * Yields windows of `size` bases from the start on, until one reaches the end.
 *
 * @example Usage
 * ```ts
 * import { windows } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([...windows("GATTAC", 4, { overlap: 1 })], [
 *   { start: 0, end: 4, sequence: "GATT" },
 *   { start: 3, end: 6, sequence: "TAC" },
 * ]);
 * ```
 */
export function* windows<S extends Sequence>(
  sequence: S,
  size: number,
  options: WindowOptions = {},
): Generator<SequenceWindow<SequenceOf<S>>, void, undefined> {
  const { overlap, partial = true } = checkOptions(options);
  const { length } = checked(sequence);
  checkInteger("size", size, 1, Number.MAX_SAFE_INTEGER);
  if (overlap !== undefined && options.step !== undefined) {
    throw new TypeError("Cannot use step: `overlap` says the same, expected one of them");
  }
  const step = options.step ?? size - checkInteger("overlap", overlap ?? 0, 0, size - 1);
  checkInteger("step", step, 1);
  for (let start = 0, end = 0; start < length && end < length; start += step) {
    end = Math.min(start + size, length);
    if (partial || end - start === size) yield { start, end, sequence: cut(sequence, start, end) };
  }
}

/**
 * Yields the `k` letters at each position in turn. Of bytes they are views, not copies.
 *
 * @example Usage
 * ```ts
 * import { kmers } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([...kmers("GATTA", 3)], ["GAT", "ATT", "TTA"]);
 * assert.deepEqual([...kmers("GATTA", 3, { canonical: true })], ["ATC", "AAT", "TAA"]);
 * ```
 */
export function* kmers<S extends Sequence>(
  sequence: S,
  k: number,
  options: KmerOptions = {},
): Generator<SequenceOf<S>, void, undefined> {
  const { length } = checked(sequence);
  checkInteger("k", k, 1);
  if (!checkOptions(options).canonical) {
    for (let at = 0; at + k <= length; at++) yield cut(sequence, at, at + k);
    return;
  }
  const plus = upperCaseOf(sequence);
  const minus = reverseComplement(plus);
  const [plusStrand, minusStrand] = [
    like(sequence, plus),
    like(sequence, minus),
  ] as Sequence[] as S[];
  for (let at = 0, back = length - k; back >= 0; at++, back--) {
    let i = 0;
    while (i < k - 1 && plus[at + i] === minus[back + i]) i++;
    yield plus[at + i]! <= minus[back + i]!
      ? cut(plusStrand!, at, at + k)
      : cut(minusStrand!, back, back + k);
  }
}

/**
 * Returns every `step`th letter, like Python's `sequence[start:end:step]`. A negative step goes
 * backwards, and positions beyond either end are taken as that end.
 *
 * @example Usage
 * ```ts
 * import { steppedSlice } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * assert.equal(steppedSlice("ATGAAGTTC", 3, { start: 2 }), "GGC");
 * assert.equal(steppedSlice("ATGC", -1), "CGTA");
 * ```
 */
export function steppedSlice<S extends Sequence>(
  sequence: S,
  step: number,
  options: SteppedSliceOptions = {},
): SequenceOf<S> {
  const bytes = bytesOf(sequence);
  if (!Number.isInteger(step) || step === 0) {
    throw new RangeError(`Cannot use step: got ${step}, expected a whole number other than 0`);
  }
  checkOptions(options);
  const [least, most] = step > 0 ? [0, bytes.length] : [-1, bytes.length - 1];
  const placeOf = (name: "start" | "end", fallback: number): number => {
    const given = options[name];
    if (given === undefined) return fallback;
    if (!Number.isInteger(given)) {
      throw new RangeError(`Cannot use ${name}: got ${given}, expected a whole number`);
    }
    return Math.min(Math.max(given < 0 ? given + bytes.length : given, least), most);
  };
  const start = placeOf("start", step > 0 ? least : most);
  const end = placeOf("end", step > 0 ? most : least);
  const out = new Uint8Array(Math.max(Math.ceil((end - start) / step), 0));
  for (let i = 0; i < out.length; i++) out[i] = bytes[start + i * step]!;
  return like(sequence, out);
}

/** Refuses what is no sequence, without making bytes of a string. */
function checked(sequence: Sequence): Sequence {
  return typeof sequence === "string" ? sequence : bytesOf(sequence);
}

function cut<S extends Sequence>(sequence: S, start: number, end: number): SequenceOf<S> {
  const part = typeof sequence === "string"
    ? sequence.slice(start, end)
    : sequence.subarray(start, end);
  return part as SequenceOf<S>;
}
