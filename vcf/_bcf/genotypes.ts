/**
 * A genotype is a vector with `(allele + 1) << 1 | phased` for each allele, where a dot is allele -1.
 * Text gives the first allele's phase only from VCF 4.4, and only where it is not what the others
 * imply: phased if they all are, as a single known allele is.
 */

import { END_OF_VECTOR, Fault, integerAt, MISSING, SIZES, type Vector } from "./layout.ts";
import { badValue, writeInteger } from "./numbers.ts";

const [DOT, SLASH, ZERO, BAR] = [0x2e, 0x2f, 0x30, 0x7c];

/** Writes a genotype as text, and returns the new end. */
export function writeGenotype(
  out: Uint8Array,
  start: number,
  bytes: Uint8Array,
  { type, count, at }: Vector,
  hasFirstPhase: boolean,
): number {
  const size = SIZES[type]!;
  let end = start;
  let first = 0;
  let implied = 1;
  let ploidy = 0;
  for (; ploidy < count; ploidy++, at += size) {
    let value = integerAt(bytes, at, type);
    if (value < 0) {
      if (value === END_OF_VECTOR) break;
      if (value !== MISSING) throw new Fault("a genotype has a negative allele");
      value = 0;
    }
    if (ploidy === 0) first = value;
    else {
      out[end++] = value & 1 ? BAR : SLASH;
      implied &= value;
    }
    if (value < 2) out[end++] = DOT;
    else end = writeInteger(out, end, (value >> 1) - 1);
  }
  if (ploidy === 0) out[end++] = DOT;
  if (ploidy < 2 && first < 2) implied = 0;
  if (!hasFirstPhase || (first & 1) === implied) return end;
  out.copyWithin(start + 1, start, end);
  out[start] = first & 1 ? BAR : SLASH;
  return end + 1;
}

/** Reads a genotype's text into `values` from `start`, and returns the new end there. */
export function readGenotype(
  text: Uint8Array,
  from: number,
  to: number,
  values: Int32Array,
  start: number,
  hasFirstPhase: boolean,
): number {
  if (from === to) {
    values[start] = 0;
    return start + 1;
  }
  const isMarked = text[from] === BAR || text[from] === SLASH;
  let end = start;
  let implied = 1;
  for (let at = isMarked ? from + 1 : from;; at++) {
    const first = at;
    const phase = at > from && text[at - 1] === BAR ? 1 : 0;
    let allele = 0;
    for (let digit; at < to && (digit = text[at]! - ZERO) >>> 0 < 10; at++) {
      allele = 10 * allele + digit;
    }
    if (at === first && at < to && text[at] === DOT) {
      allele = -1;
      at++;
    }
    if (at === first || allele > 0xffff || (at < to && text[at] !== BAR && text[at] !== SLASH)) {
      throw badValue(text, from, to, "a genotype such as 0/1");
    }
    if (end > start) implied &= phase;
    values[end++] = allele + 1 << 1 | phase;
    if (at === to) break;
  }
  if (end === start + 1 && values[start]! < 2) implied = 0;
  if (!isMarked) values[start]! |= implied;
  else if (!hasFirstPhase && (values[start]! & 1) !== implied) {
    throw badValue(text, from, to, "no phase before the first allele, until VCF 4.4");
  }
  return end;
}
