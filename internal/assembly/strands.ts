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
import { nonLetters, RECORD, slot } from "./vectors";

function reversed(v: v128): v128 {
  return i8x16.shuffle(v, v, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
}

/** Looks sixteen letters up in a table of 32, given as its halves. */
function lookUp(low: v128, high: v128, v: v128): v128 {
  const place = v128.and(v, i8x16.splat(31));
  return v128.or(i8x16.swizzle(low, place), i8x16.swizzle(high, i8x16.sub(place, i8x16.splat(16))));
}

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
  const letter = i8x16.splat(31);
  for (let i = 0; i < count; i++) {
    let left = bytes + slot(offsets + i * RECORD, SEQUENCE);
    let right = bytes + slot(offsets + i * RECORD, SEQUENCE_END);
    let seen = i8x16.splat(0);
    // Both ends are loaded before either is stored, so the last two vectors may overlap.
    for (; left + 16 <= right; left += 16, right -= 16) {
      const a = v128.load(left);
      const b = v128.load(right - 16);
      if (nonLetters(a) | nonLetters(b)) break;
      const x = lookUp(low, high, a);
      const y = lookUp(low, high, b);
      seen = v128.or(seen, v128.or(x, y));
      v128.store(left, reversed(v128.bitselect(y, b, letter)));
      v128.store(right - 16, reversed(v128.bitselect(x, a, letter)));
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
  for (let record = offsets; record < offsets + count * RECORD; record += RECORD) {
    let left = bytes + slot(record, QUALITY);
    let right = bytes + slot(record, QUALITY_END);
    for (; left + 16 <= right; left += 16, right -= 16) {
      const a = v128.load(left);
      v128.store(left, reversed(v128.load(right - 16)));
      v128.store(right - 16, reversed(a));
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
