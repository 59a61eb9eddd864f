/** Where a read has its barcode: in segments of its structure, at its start, or in its name. */

import { findCasavaWord } from "../fastq/casava_flag.ts";
import { findIdEnd, isLetter, PLUS_SIGN } from "../internal/ascii.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { HEADER, HEADER_END, ID_END, SEQUENCE, SEQUENCE_END } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { Barcode, BarcodeMatcher } from "./_barcode_matcher.ts";
import type { Part } from "./_cutter.ts";

/** Shows a matcher the barcode of the mates from `first` on. */
export type Finder = (matcher: BarcodeMatcher, batch: Batch, first: number) => void;

const [HASH, HYPHEN, DOT, COLON] = [0x23, 0x2d, 0x2e, 0x3a];

/** Parts a barcode as the `B` segments are parted, or throws if it does not fit them. */
export function fitted(barcode: Barcode, segments: readonly Part[]): Barcode {
  let { parts } = barcode;
  if (parts.length === 1 && segments.length > 1 && segments.every(({ length }) => length)) {
    let at = 0;
    const cut = segments.map(({ length }) => parts[0]!.slice(at, at += length!));
    if (at === parts[0]!.length) parts = cut;
  }
  const fits = parts.length === segments.length &&
    segments.every(({ length }, i) => length === undefined || length === parts[i]!.length);
  if (fits) return { ...barcode, parts };
  const reason = `Cannot look for the barcode of ${quote(barcode.name)}: it is ` +
    `${parts.map((part) => `${part.length}B`).join(" and ")}, but the reads have ` +
    segments.map(({ length }) => `${length ?? "+"}B`).join(" and ");
  throw new ParseError("barcode-length", reason);
}

export function inBases(segments: readonly Pick<Part, "mate" | "start">[]): Finder {
  return (matcher, batch, first) => {
    for (let part = 0; part < segments.length; part++) {
      const { mate, start } = segments[part]!;
      const from = batch.at(first + mate, SEQUENCE) + start;
      matcher.see(part, batch.bytes, from, batch.at(first + mate, SEQUENCE_END));
    }
  };
}

/** The index ends Casava's `1:N:0:ACGT+TTGA`, or follows the `#` of an older `...:1973#ACGT/1`. */
export function inName(parts: number): Finder {
  return (matcher, batch, first) => {
    const { bytes } = batch;
    const idEnd = batch.at(first, ID_END);
    let at = findCasavaWord(bytes, idEnd, batch.at(first, HEADER_END));
    let end = idEnd;
    if (at >= 0) {
      end = findIdEnd(bytes, at, batch.at(first, HEADER_END));
      for (at += 4; at < end && bytes[at] !== COLON;) at++;
    } else {
      for (at = batch.at(first, HEADER); at < end && bytes[at] !== HASH;) at++;
    }
    for (let part = 0; part < parts; part++) {
      const parted = part === 0 || bytes[at] === PLUS_SIGN || bytes[at] === HYPHEN;
      const from = ++at;
      while (at < end && (isLetter(bytes[at]!) || bytes[at] === DOT)) at++;
      if (!parted || at === from) throw noIndex(batch, first, part);
      matcher.see(part, bytes, from, at);
    }
  };
}

function noIndex(batch: Batch, index: number, found: number): Error {
  const why = found > 0
    ? "its name has fewer indexes than the barcodes have"
    : "its name has no index, as in 1:N:0:ACGT. For barcodes in the bases, give the " +
      "`readStructure` option or the `inline` option";
  return batch.error(index, "no-barcode", `Cannot demultiplex ${quote(batch.id(index))}: ${why}`);
}
