/** The reads that await their mates, as items of an external sort whose key is a hash of the name. */

import { mateNumber, stemLength } from "../fastq/mates.ts";
import { mix32 } from "../internal/random.ts";
import { HEADER, PLUS, QUALITY } from "../internal/slots.ts";
import { concat } from "../internal/text.ts";
import type { Batch } from "../io/batch.ts";
import type { ExternalSort, Item } from "../io/external_sort.ts";
import type { Writing } from "../io/write_records.ts";
import { nameAt } from "./mate_check.ts";

/** A read out of the sort. */
export interface Entry {
  /** Which input it came from, counted from 0. */
  input: number;
  /** The mate that its name claims by `/1` or Casava's `1:N:0:`, or 0. */
  mate: number;
  /** Its place in the input, counted from 0. */
  ordinal: number;
  line: number;
  id: Uint8Array;
  /** The record as it is to be written. */
  text: Uint8Array;
}

// The places of an entry's fields. The ID and the text follow.
const [INPUT, MATE, ORDINAL, LINE, ID_LENGTH, ID] = [0, 1, 2, 10, 18, 22];

export function addEntry(
  sort: ExternalSort,
  batch: Batch,
  index: number,
  { input, ordinal, text }: Pick<Entry, "input" | "ordinal" | "text">,
): void {
  const name = nameAt(batch, index);
  const idLength = name.idEnd - name.start;
  // Whether `.1` marks a mate is not known yet, so names that may be mates' get one key.
  const key = hash(batch.bytes, name.start, name.start + stemLength(name, true));
  const at = sort.reserve(key, ID + idLength + text.length);
  const { bytes, view } = sort;
  bytes[at + INPUT] = input;
  bytes[at + MATE] = mateNumber(name);
  view.setFloat64(at + ORDINAL, ordinal);
  view.setFloat64(at + LINE, batch.lineOf(index));
  view.setUint32(at + ID_LENGTH, idLength);
  for (let i = 0; i < idLength; i++) bytes[at + ID + i] = batch.bytes[name.start + i]!;
  bytes.set(text, at + ID + idLength);
}

export function entryOf({ bytes, start, end }: Item, view: DataView): Entry {
  const idEnd = start + ID + view.getUint32(start + ID_LENGTH);
  return {
    input: bytes[start + INPUT]!,
    mate: bytes[start + MATE]!,
    ordinal: view.getFloat64(start + ORDINAL),
    line: view.getFloat64(start + LINE),
    id: bytes.subarray(start + ID, idEnd),
    text: bytes.subarray(idEnd, end),
  };
}

/** 43 bits, which sort in four passes. Names that collide are told apart later. */
function hash(bytes: Uint8Array, start: number, end: number): number {
  let [low, high] = [0x811c9dc5 | 0, 0];
  for (let at = start; at < end; at++) {
    low = Math.imul(low ^ bytes[at]!, 0x01000193);
    high = Math.imul(high + low | 0, 0x9e3779b1);
  }
  return (mix32(high) >>> 21) * 2 ** 32 + (mix32(low) >>> 0);
}

/** Yields the text of each record in a batch of whole ones. */
export function* textsOf(
  format: Writing<never>,
  batch: Batch,
  out: Uint8Array,
): Generator<Uint8Array> {
  if (batch.format === "fasta") {
    for (let i = 0; i < batch.length; i++) {
      yield concat([...format.render(batch.slice(i, i + 1), out)]);
    }
    return;
  }
  let i = 0;
  for (const run of format.render(batch, out)) {
    for (let at = 0; at < run.length; i++) {
      const fields = batch.size(i, HEADER) + batch.size(i) + batch.size(i, PLUS);
      yield run.subarray(at, at += fields + batch.size(i, QUALITY) + "@\n\n+\n\n".length);
    }
  }
}
