import {
  MOTIF_STRIDE,
  QUALITY,
  QUALITY_END,
  SAW_NON_BASE,
  SAW_T,
  SAW_U,
  SEQUENCE,
  SEQUENCE_END,
} from "../slots";
import { RECORD, slot } from "./vectors";

/** V8 builds a constant vector anew at each use, but keeps one that was loaded in a register. */
const BACKWARDS = memory.data<u8>([15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0]);
const SPLATS = memory.data<u8>([31, 16, 0x20, 0x99]);

function entryOf(table: usize, byte: u32): u32 {
  if ((byte | 32) - 0x61 < 26) return load<u8>(table + (byte & 31));
  return (byte & 31) | (byte - 0x30 < 10 ? SAW_NON_BASE : 0);
}

function flagOf(seen: v128, flag: i32): i32 {
  return v128.any_true(v128.and(seen, i8x16.splat(<i8> flag))) ? flag : 0;
}

export function reverseComplement(
  bytes: usize,
  offsets: usize,
  count: i32,
  table: usize,
  flags: usize,
): void {
  const low = v128.load(table);
  const high = v128.load(table, 16);
  const backwards = v128.load(BACKWARDS);
  const letter = v128.load8_splat(SPLATS), half = v128.load8_splat(SPLATS, 1);
  const lower = v128.load8_splat(SPLATS, 2), lastLetter = v128.load8_splat(SPLATS, 3);
  for (let i = 0; i < count; i++) {
    let left = bytes + slot(offsets + i * RECORD, SEQUENCE);
    let right = bytes + slot(offsets + i * RECORD, SEQUENCE_END);
    let seen = i8x16.splat(0);
    // Both ends are loaded before either is stored, so the last two vectors may overlap.
    for (; left + 16 <= right; left += 16, right -= 16) {
      const a = i8x16.swizzle(v128.load(left), backwards);
      const b = i8x16.swizzle(v128.load(right - 16), backwards);
      // Adding 31 moves the lower-case letters to -128..-103, and all else above.
      const most = i8x16.max_s(
        i8x16.add(v128.or(a, lower), letter),
        i8x16.add(v128.or(b, lower), letter),
      );
      if (i8x16.bitmask(i8x16.gt_s(most, lastLetter))) break;
      const p = v128.and(a, letter), q = v128.and(b, letter);
      const x = v128.or(i8x16.swizzle(low, p), i8x16.swizzle(high, i8x16.sub(p, half)));
      const y = v128.or(i8x16.swizzle(low, q), i8x16.swizzle(high, i8x16.sub(q, half)));
      seen = v128.or(seen, v128.or(x, y));
      v128.store(left, v128.bitselect(y, b, letter));
      v128.store(right - 16, v128.bitselect(x, a, letter));
    }
    let saw = flagOf(seen, SAW_T) | flagOf(seen, SAW_U) | flagOf(seen, SAW_NON_BASE);
    for (; left < right; left++, right--) {
      const a = <u32> load<u8>(left);
      const b = <u32> load<u8>(right - 1);
      const x = entryOf(table, a);
      const y = entryOf(table, b);
      saw |= (x | y) & 0xe0;
      store<u8>(left, (b & 0xe0) | (y & 31));
      store<u8>(right - 1, (a & 0xe0) | (x & 31));
    }
    store<u8>(flags + i, saw);
  }
}

export function reverseQualities(bytes: usize, offsets: usize, count: i32): void {
  const backwards = v128.load(BACKWARDS);
  for (let record = offsets; record < offsets + count * RECORD; record += RECORD) {
    let left = bytes + slot(record, QUALITY);
    let right = bytes + slot(record, QUALITY_END);
    for (; left + 16 <= right; left += 16, right -= 16) {
      const a = v128.load(left);
      v128.store(left, i8x16.swizzle(v128.load(right - 16), backwards));
      v128.store(right - 16, i8x16.swizzle(a, backwards));
    }
    for (; left < right; left++, right--) {
      const a = load<u8>(left);
      store<u8>(left, load<u8>(right - 1));
      store<u8>(right - 1, a);
    }
  }
}

/** The lanes at which the motif's `position` may match, judged by low nibbles alone. */
function mayMatch(at: usize, motif: usize, position: usize): v128 {
  const nibbles = v128.and(v128.load(at + position), i8x16.splat(15));
  return i8x16.swizzle(v128.load(motif + position * MOTIF_STRIDE, 128), nibbles);
}

function holdsMotif(at: usize, end: usize, motif: usize, length: usize): bool {
  // Five positions spread over the motif rule out nearly every start, sixteen starts at a time.
  const last = length - 1;
  for (; at + length <= end; at += 16) {
    const ends = v128.and(mayMatch(at, motif, 0), mayMatch(at, motif, last));
    const inner = v128.and(mayMatch(at, motif, last >> 2), mayMatch(at, motif, last - (last >> 2)));
    let starts = i8x16.bitmask(v128.and(v128.and(ends, inner), mayMatch(at, motif, last >> 1)));
    for (; starts; starts &= starts - 1) {
      const start = at + ctz(starts);
      if (start + length > end) return false;
      let i: usize = 0;
      while (i < length && load<u8>(motif + i * MOTIF_STRIDE + load<u8>(start + i))) i++;
      if (i === length) return true;
    }
  }
  return false;
}

export function markMotif(
  bytes: usize,
  offsets: usize,
  count: i32,
  motif: usize,
  length: i32,
  marks: usize,
): void {
  for (let i = 0; i < count; i++) {
    if (load<u8>(marks + i)) continue;
    const start = bytes + slot(offsets + i * RECORD, SEQUENCE);
    const end = bytes + slot(offsets + i * RECORD, SEQUENCE_END);
    if (holdsMotif(start, end, motif, length)) store<u8>(marks + i, 1);
  }
}
