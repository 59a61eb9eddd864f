/** A mapped read is stored as the ways it differs from the reference (CRAM 3, section 10.6). */

import * as bam from "../../bam_layout.ts";
import type { Bytes } from "./bytes.ts";
import { type Series, SUBSTITUTIONS } from "./series.ts";

const LETTERS = Uint8Array.from(bam.BASES, (base) => base.charCodeAt(0));
const UNKNOWN = 0x4e;
const [BASES, SUBSTITUTION] = [0x62, 0x58];

/** A bit for each of `M`, `=` and `X`, which CRAM does not tell apart. */
export const ALIGNED: number = bam.CONSUMES_QUERY & bam.CONSUMES_REFERENCE;

/** By reference base and read base: 1 more than the substitution's code, or 0 if it has none. */
const CODES = new Uint8Array(256 << 8);
for (const [base, byCode] of Object.entries(SUBSTITUTIONS)) {
  for (let i = 0; i < 4; i++) CODES[base.charCodeAt(0) << 8 | byCode.charCodeAt(i)] = i + 1;
}

/** Adds `count` bases as letters, from a record's base `from`. One that has none gives `N`. */
export function copyBases(
  out: Bytes,
  bytes: Uint8Array,
  at: number,
  from: number,
  count: number,
): Bytes {
  let next = out.extend(count);
  const { buffer } = out, bases = bam.basesAt(bytes, at);
  if (bam.int32(bytes, at + bam.BASE_COUNT) === 0) buffer.fill(UNKNOWN, next, next + count);
  else for (let i = from; i < from + count; i++) buffer[next++] = letterAt(bytes, bases, i);
  return out;
}

function letterAt(bytes: Uint8Array, bases: number, index: number): number {
  return LETTERS[bytes[bases + (index >> 1)]! >> (~index << 2 & 4) & 15]!;
}

/** Writes the features of the records of a slice, which it must be given in order. */
export class FeatureWriter {
  #series: Series;
  #expected: Uint8Array | undefined;
  #used = 0;
  #count = 0;
  #position = 0;

  /** `expected` has the reference base under each aligned base of the slice, end to end. */
  constructor(series: Series, expected: Uint8Array | undefined) {
    this.#series = series;
    this.#expected = expected;
  }

  write(bytes: Uint8Array, at: number): void {
    const series = this.#series;
    const hasBases = bam.int32(bytes, at + bam.BASE_COUNT) > 0;
    this.#count = this.#position = 0;
    let next = bam.cigarAt(bytes, at), done = 0;
    for (let left = bam.cigarCount(bytes, at); left > 0; left--, next += 4) {
      const code = bytes[next]! & 15, length = bam.int32(bytes, next) >>> 4;
      if (length === 0) continue;
      if (ALIGNED >> code & 1) {
        if (hasBases && this.#expected) this.#differences(bytes, at, done, length);
        else if (hasBases) this.#verbatim(bytes, at, done, length);
      } else {
        // These features have the letters of their operations.
        const letter = bam.OPERATIONS[code];
        this.#start(bam.OPERATIONS.charCodeAt(code), done);
        if (letter === "I") copyBases(series.IN, bytes, at, done, length).byte(0);
        else if (letter === "S") copyBases(series.SC, bytes, at, done, length).byte(0);
        else if (letter === "D") series.DL.itf8(length);
        else if (letter === "N") series.RS.itf8(length);
        else (letter === "H" ? series.HC : series.PD).itf8(length);
      }
      if (bam.CONSUMES_QUERY >> code & 1) done += length;
    }
    series.FN.itf8(this.#count);
  }

  /** Starts a feature at a 0-based place in the read. */
  #start(code: number, index: number): void {
    this.#series.FC.byte(code);
    this.#series.FP.itf8(index + 1 - this.#position);
    this.#position = index + 1;
    this.#count++;
  }

  #verbatim(bytes: Uint8Array, at: number, from: number, count: number): void {
    this.#start(BASES, from);
    this.#series.BBLength.itf8(count);
    copyBases(this.#series.BB, bytes, at, from, count);
  }

  #differences(bytes: Uint8Array, at: number, from: number, count: number): void {
    const expected = this.#expected!, bases = bam.basesAt(bytes, at), shift = this.#used - from;
    for (let i = from; i < from + count; i++) {
      const letter = letterAt(bytes, bases, i), reference = expected[shift + i]!;
      if (letter === reference) continue;
      const code = CODES[reference << 8 | letter]!;
      if (code === 0) this.#verbatim(bytes, at, i, 1);
      else {
        this.#start(SUBSTITUTION, i);
        this.#series.BS.byte(code - 1);
      }
    }
    this.#used += count;
  }
}
