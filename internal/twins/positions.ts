import { binOf } from "../bin_of.ts";
import { BASE_ROW, MARKER_ROW, MARKER_SIZE, QUALITY_ROW } from "../position_bins.ts";
import { QUALITY, QUALITY_END, SEQUENCE, SEQUENCE_END, STRIDE } from "../slots.ts";

const UPPER = 0xdf;
const COLUMNS = new Int8Array(128).fill(-1);
for (const [column, letters] of ["A", "C", "G", "TU", "N"].entries()) {
  for (const letter of letters) COLUMNS[letter.charCodeAt(0)] = column;
}

/** Adds each quality of `count` reads to the row of its position. */
export function countQualitiesByPosition(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  table: Int32Array,
): void {
  for (let record = 0; record < count * STRIDE; record += STRIDE) {
    const from = offsets[record + QUALITY]!;
    for (let at = from, end = offsets[record + QUALITY_END]!; at < end; at++) {
      table[binOf(at - from) * QUALITY_ROW + bytes[at]! - 32]!++;
    }
  }
}

/**
 * Adds each A, C, G, T, U and N of `count` reads, in either case, to the row of its position.
 * Returns 1 if there was a U or anything else, and otherwise 0.
 */
export function countBasesByPosition(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  table: Int32Array,
): number {
  let others = 0;
  for (let record = 0; record < count * STRIDE; record += STRIDE) {
    const from = offsets[record + SEQUENCE]!;
    for (let at = from, end = offsets[record + SEQUENCE_END]!; at < end; at++) {
      const column = COLUMNS[bytes[at]! & UPPER]!;
      if (column < 0 || (bytes[at]! & UPPER) === 0x55) others = 1;
      if (column >= 0) table[binOf(at - from) * BASE_ROW + column]!++;
    }
  }
  return others;
}

/** Writes the number of G and C, in either case, of each of `count` sequences. */
export function countGc(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  sums: Int32Array,
): void {
  for (let i = 0; i < count; i++) {
    const end = offsets[i * STRIDE + SEQUENCE_END]!;
    let sum = 0;
    // Without the bits 0x20 and 0x04, only C, G, c and g are C.
    for (let at = offsets[i * STRIDE + SEQUENCE]!; at < end; at++) {
      sum += Number((bytes[at]! & 0xdb) === 0x43);
    }
    sums[i] = sum;
  }
}

/**
 * Counts the reads that are not empty by their bases for each expected error: in the last bin
 * whose bound that reaches. The first bound is 0, and each other is a decibel above the one before,
 * so bin `q` is the Phred score `q`.
 */
export function countMeanQualities(
  offsets: Int32Array,
  count: number,
  errors: Float64Array,
  bounds: Float64Array,
  bins: Int32Array,
): void {
  for (let i = 0; i < count; i++) {
    const size = offsets[i * STRIDE + QUALITY_END]! - offsets[i * STRIDE + QUALITY]!;
    if (size === 0) continue;
    let score = 0;
    while (size / errors[i]! >= bounds[score + 1]!) score++;
    bins[score]!++;
  }
}

/**
 * For each read and each of `kinds` upper-case markers, adds one to the row of the position where
 * the marker first starts, if it does. Case is ignored.
 */
export function countMarkers(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  markers: Uint8Array,
  kinds: number,
  table: Int32Array,
): void {
  // Shift-and over a marker's last four bases: a byte of `state` for each, a bit for each marker.
  const allowed = new Int32Array(128);
  for (let kind = 0; kind < kinds; kind++) {
    for (let k = 0; k < 4; k++) {
      allowed[markers[kind * 16 + MARKER_SIZE - 4 + k]!]! |= 1 << 8 * k + kind;
    }
  }
  for (let record = 0; record < count * STRIDE; record += STRIDE) {
    const from = offsets[record + SEQUENCE]!;
    const last = offsets[record + SEQUENCE_END]! - MARKER_SIZE;
    for (let at = from - 3, state = 0, found = 0; at <= last; at++) {
      state = (state << 8 | 255) & allowed[bytes[at + MARKER_SIZE - 1]! & UPPER]!;
      for (let open = state >>> 24 & ~found; open; open &= open - 1) {
        const kind = 31 - Math.clz32(open & -open);
        let k = 0;
        while (k < MARKER_SIZE && (bytes[at + k]! & UPPER) === markers[kind * 16 + k]) k++;
        if (k < MARKER_SIZE) continue;
        found |= 1 << kind;
        table[binOf(at - from) * MARKER_ROW + kind]!++;
      }
    }
  }
}
