/** Changing and removing the letters of a batch where they lie. */

import { quote } from "../internal/errors.ts";
import { QUALITY, QUALITY_END, SEQUENCE, SEQUENCE_END, STRIDE } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";

/** What a table has for a letter that is to be removed. */
export const REMOVED = 0;

/** Returns what each byte becomes. A letter that becomes `""` is {@linkcode REMOVED}. */
export function letterTable(change: (letter: string) => string): Uint8Array {
  return new Uint8Array(256).map((_, byte) =>
    byte < 128 ? change(String.fromCharCode(byte)).charCodeAt(0) || REMOVED : byte
  );
}

export function mapLetters(bytes: Uint8Array, from: number, to: number, table: Uint8Array): void {
  for (let at = from; at < to; at++) bytes[at] = table[bytes[at]!]!;
}

/** Maps a record's letters, and closes up over those removed, and over their qualities. */
export function squeezeLetters(batch: Batch, index: number, table: Uint8Array): void {
  const { bytes, offsets } = batch;
  const end = batch.at(index, SEQUENCE_END);
  let to = batch.at(index, SEQUENCE);
  if (batch.format === "fasta") {
    for (let at = to; at < end; at++) to += Number((bytes[to] = table[bytes[at]!]!) !== REMOVED);
  } else {
    const toQuality = batch.at(index, QUALITY) - to;
    for (let at = to; at < end; at++) {
      bytes[to + toQuality] = bytes[at + toQuality]!;
      to += Number((bytes[to] = table[bytes[at]!]!) !== REMOVED);
    }
    offsets[index * STRIDE + QUALITY_END] = to + toQuality;
  }
  offsets[index * STRIDE + SEQUENCE_END] = to;
}

/** Each colour depends on the one before, so that to cut or cover some changes what the rest mean. */
export function refuseColorSpace(batch: Batch, index: number, verb: string): void {
  const second = batch.size(index) > 1 ? batch.bytes[batch.at(index, SEQUENCE) + 1]! : 0;
  const isFastq = batch.format === "fastq";
  if (!isFastq || (batch.size(index) === batch.size(index, QUALITY) && second >> 3 !== 6)) return;
  const reason = `Cannot ${verb} record ${quote(batch.id(index))}: it is in colour space`;
  throw batch.error(index, "not-nucleotides", reason);
}
