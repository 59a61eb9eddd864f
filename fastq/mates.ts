import { findIdEnd, isDigit } from "../internal/ascii.ts";
import { decodeText, encodeText } from "../internal/text.ts";
import { findCasavaWord } from "./casava_flag.ts";

/** How two names stand to each other. `"same-mate"` is one fragment, but both say `/1`, say. */
export type Kinship = "mates" | "same-mate" | "unrelated";

const SLASH = 0x2f;
const DOT = 0x2e;

/** In `SRR1.2` the 2 counts spots, and only a further `.2` would be a mate. */
const SRA_ACCESSION = /^[SED]RR\d+$/;

/** A header, without its `@`, as a place in some bytes. */
export interface Name {
  bytes: Uint8Array;
  start: number;
  idEnd: number;
  end: number;
}

/** Returns the length of an ID without a last `/1` or, if `dots` allows it, a last `.1`. */
export function stemLength({ bytes, start, idEnd }: Name, dots: boolean): number {
  const length = idEnd - start;
  if (length < 3 || (bytes[idEnd - 1]! - 0x31) >>> 0 > 3) return length;
  if (bytes[idEnd - 2] === SLASH) return length - 2;
  if (!dots || bytes[idEnd - 2] !== DOT) return length;
  const mayBeSra = bytes[start + 1] === 0x52 && isDigit(bytes[idEnd - 3]!) && length < 20;
  return mayBeSra && SRA_ACCESSION.test(decodeText(bytes.subarray(start, idEnd - 2)))
    ? length
    : length - 2;
}

/** Returns the mate that a name claims to be, by `/1` or by Casava's `1:N:0:`, or 0. */
export function mateNumber(name: Name): number {
  const { bytes, start, idEnd, end } = name;
  if (stemLength(name, false) < idEnd - start) return bytes[idEnd - 1]! - 0x30;
  const word = findCasavaWord(bytes, idEnd, end);
  return word < 0 ? 0 : bytes[word]! - 0x30;
}

export function kinship(a: Name, b: Name): Kinship {
  const [lengthA, lengthB] = [a.idEnd - a.start, b.idEnd - b.start];
  const most = Math.min(lengthA, lengthB);
  let shared = 0;
  while (shared < most && a.bytes[a.start + shared] === b.bytes[b.start + shared]) shared++;
  if (shared < lengthA || shared < lengthB) {
    // Dots part a mate from its stem only if both have one: `r` and `r.1` are two reads.
    const dots = lengthA === lengthB;
    const stem = stemLength(a, dots);
    return stem === stemLength(b, dots) && shared >= stem ? "mates" : "unrelated";
  }
  const number = mateNumber(a);
  return number > 0 && number === mateNumber(b) ? "same-mate" : "mates";
}

export function toName(read: string | { id: string; description?: string }): Name {
  const header = typeof read === "string"
    ? read.replace(/^[@>]/, "")
    : `${read.id} ${read.description ?? ""}`;
  const bytes = encodeText(header);
  return { bytes, start: 0, idEnd: findIdEnd(bytes, 0, bytes.length), end: bytes.length };
}

/**
 * Tells whether two records or headers name the two ends of one fragment. Their IDs are the same,
 * or differ only in a last `/1` and `/2` or `.1` and `.2`. Two that both say they are the first
 * mate are not a pair, and nor are `SRR1.1` and `SRR1.2`, which are two spots of a run.
 *
 * @example Usage
 * ```ts
 * import { areMates } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.equal(areMates("r7/1", "r7/2"), true);
 * assert.equal(areMates("r7 1:N:0:ACGT", "r7 2:N:0:ACGT"), true);
 * assert.equal(areMates("SRR1.1", "SRR1.2"), false);
 * ```
 */
export function areMates(
  a: string | { id: string; description?: string },
  b: string | { id: string; description?: string },
): boolean {
  return kinship(toName(a), toName(b)) === "mates";
}
