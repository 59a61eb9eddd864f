import { isDigit, isLetter } from "../ascii.ts";
import {
  MOTIF_STRIDE,
  QUALITY,
  QUALITY_END,
  SAW_NON_BASE,
  SEQUENCE,
  SEQUENCE_END,
  STRIDE,
} from "../slots.ts";

/**
 * Reverses and complements each sequence in place, keeping case and all that is not a letter.
 * `table` is indexed by a letter's low five bits; `flags` gets the `SAW_` bits each record met.
 */
export function reverseComplement(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  table: Uint8Array,
  flags: Uint8Array,
): void {
  for (let i = 0; i < count; i++) {
    const bases = bytes.subarray(
      offsets[i * STRIDE + SEQUENCE],
      offsets[i * STRIDE + SEQUENCE_END],
    );
    let saw = 0;
    for (let at = 0; at < bases.length; at++) {
      const byte = bases[at]!;
      if (isDigit(byte)) saw |= SAW_NON_BASE;
      if (!isLetter(byte)) continue;
      const entry = table[byte & 31]!;
      saw |= entry & 0xe0;
      bases[at] = (byte & 0xe0) | (entry & 31);
    }
    bases.reverse();
    flags[i] = saw;
  }
}

/** Reverses each read's qualities in place. */
export function reverseQualities(bytes: Uint8Array, offsets: Int32Array, count: number): void {
  for (let record = 0; record < count * STRIDE; record += STRIDE) {
    bytes.subarray(offsets[record + QUALITY], offsets[record + QUALITY_END]).reverse();
  }
}

/** Sets the mark of each record whose sequence holds the motif. Marked records are passed over. */
export function markMotif(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  motif: Uint8Array,
  length: number,
  marks: Uint8Array,
): void {
  for (let i = 0; i < count; i++) {
    const last = offsets[i * STRIDE + SEQUENCE_END]! - length;
    for (let start = offsets[i * STRIDE + SEQUENCE]!; start <= last && !marks[i]; start++) {
      let matched = 0;
      while (matched < length && motif[matched * MOTIF_STRIDE + bytes[start + matched]!]) matched++;
      if (matched === length) marks[i] = 1;
    }
  }
}
