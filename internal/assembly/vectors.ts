// What the kernels share. Each kernel is described beside its TypeScript twin, in ../twins/.
// Kernels may read 64 bytes past the end of their data, and formatters write 32: slabs are padded.

import { STRIDE } from "../slots";

export const LF: u8 = 10;
export const CR: u8 = 13;
export const RECORD: usize = STRIDE * 4;

export function slot(record: usize, place: i32): usize {
  return <usize> load<i32>(record + <usize> place * 4);
}

export function setSlot(record: usize, place: i32, value: usize): void {
  store<i32>(record + <usize> place * 4, <i32> value);
}

/** One bit for each lane that is not A-Z or a-z. The sum moves the letters to -128..-103. */
export function nonLetters(v: v128): i32 {
  const moved = i8x16.add(v128.or(v, i8x16.splat(0x20)), i8x16.splat(0x1f));
  return i8x16.bitmask(i8x16.gt_s(moved, i8x16.splat(-103)));
}

/** `-`, `.` and `*`: the symbols common enough in sequences to stay on the fast path. */
export function isCommonSymbol(byte: u8): bool {
  return byte === 0x2d || byte === 0x2e || byte === 0x2a;
}

const ONES_THEN_ZEROS = memory.data<i64>([-1, -1, 0, 0]);

/** All ones in the first `count` lanes, for a count from 0 to 16. */
export function firstLanes(count: usize): v128 {
  return v128.load(ONES_THEN_ZEROS + 16 - count);
}

/** Copies whole vectors, which beats `memory.copy` on short fields. Returns the new end. */
export function copy(to: usize, from: usize, length: usize): usize {
  for (let i: usize = 0; i < length; i += 32) {
    v128.store(to + i, v128.load(from + i));
    v128.store(to + i, v128.load(from + i, 16), 16);
  }
  return to + length;
}
