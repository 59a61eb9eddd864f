import { SEQUENCE, SEQUENCE_END } from "../slots";
import { copy, firstLanes, RECORD, setSlot, slot } from "./vectors";

/** V8 keeps a loaded vector in a register, and may rebuild a constant. */
const FACTORS = memory.data<u32>([0x85ebca6b, 0xc2b2ae35, 0x9e3779b9]);

function mixLanes(v: v128, a: v128, b: v128): v128 {
  v = i32x4.mul(v128.xor(v, i32x4.shr_u(v, 16)), a);
  v = i32x4.mul(v128.xor(v, i32x4.shr_u(v, 13)), b);
  return v128.xor(v, i32x4.shr_u(v, 16));
}

/** The lanes of four fields, which are finished side by side. */
const SUMS = memory.data(4 * 16, 16);

function evens(p: v128, q: v128): v128 {
  return v128.shuffle<i32>(p, q, 0, 2, 4, 6);
}

function odds(p: v128, q: v128): v128 {
  return v128.shuffle<i32>(p, q, 1, 3, 5, 7);
}

/** Turns the lanes of two fields into the two halves of each. */
function halvesOf(sums: usize, a: v128, b: v128): v128 {
  const p = v128.load(sums), q = v128.load(sums, 16);
  return mixLanes(i32x4.add(mixLanes(evens(p, q), a, b), odds(p, q)), a, b);
}

export function hashFields(
  bytes: usize,
  offsets: usize,
  count: i32,
  start: i32,
  end: i32,
  seed: i32,
  hashes: usize,
): i32 {
  hashParts(bytes, offsets, count, start, end, seed, hashes, usize.MAX_VALUE, false);
  return count;
}

/** Hashes no more than the `most` first bytes of each field, or the `most` last. */
export function hashParts(
  bytes: usize,
  offsets: usize,
  count: i32,
  start: i32,
  end: i32,
  seed: i32,
  hashes: usize,
  most: usize,
  last: bool,
): void {
  const a = v128.load32_splat(FACTORS), b = v128.load32_splat(FACTORS, 4);
  const step = v128.load32_splat(FACTORS, 8);
  const first = mixLanes(i32x4.add(i32x4.splat(seed), i32x4(0, 1, 2, 3)), a, b);
  for (let left = count; left > 0; left -= 4, hashes += 32) {
    for (let i = 0; i < min(left, 4); i++, offsets += RECORD) {
      const length = min(slot(offsets, end) - slot(offsets, start), most);
      let at = bytes + (last ? slot(offsets, end) - length : slot(offsets, start));
      const to = at + length;
      let lanes = i32x4.replace_lane(i32x4.splat(0), 0, <i32> length);
      let salt = first;
      for (; at + 16 <= to; at += 16, salt = i32x4.add(salt, step)) {
        lanes = i32x4.add(lanes, mixLanes(v128.xor(salt, v128.load(at)), a, b));
      }
      if (at < to) {
        const tail = v128.and(v128.load(at), firstLanes(to - at));
        lanes = i32x4.add(lanes, mixLanes(v128.xor(salt, tail), a, b));
      }
      v128.store(SUMS + i * 16, lanes);
    }
    const p = halvesOf(SUMS, a, b), q = halvesOf(SUMS + 32, a, b);
    const low = evens(p, q), high = odds(p, q);
    const x = mixLanes(i32x4.add(i32x4.add(low, high), i32x4.shl(high, 1)), a, b);
    const y = mixLanes(v128.xor(low, high), a, b);
    const into = left < 4 ? SUMS : hashes;
    v128.store(into, v128.shuffle<i32>(x, y, 0, 4, 1, 5));
    v128.store(into, v128.shuffle<i32>(x, y, 2, 6, 3, 7), 16);
    if (left < 4) memory.copy(hashes, SUMS, left * 8);
  }
}

/** A, C, G and T by their bits 1 and 2, and the mask for those bits. */
const PLAIN_BASES = memory.data<u8>([0x41, 0, 0x43, 0, 0x54, 0, 0x47, 0, 6]);

function storePlanes(at: usize, v: v128): void {
  store<i32>(at, i8x16.bitmask(i16x8.shl(v, 6)) | i8x16.bitmask(i16x8.shl(v, 5)) << 16);
}

export function packSequences(
  bytes: usize,
  offsets: usize,
  count: i32,
  mates: i32,
  out: usize,
  places: usize,
): i32 {
  const bases = v128.load64_zero(PLAIN_BASES), bits = v128.load8_splat(PLAIN_BASES, 8);
  let next = out;
  for (let i = 0; i < count; i += mates, places += RECORD) {
    setSlot(places, SEQUENCE, next - out);
    for (let mate = 0; mate < mates; mate++, offsets += RECORD) {
      const from = bytes + slot(offsets, SEQUENCE), to = bytes + slot(offsets, SEQUENCE_END);
      const head = next;
      let wrong = i8x16.splat(0);
      let at = from;
      for (next += 4; at + 16 <= to; at += 16, next += 4) {
        const v = v128.load(at);
        wrong = v128.or(wrong, v128.xor(v, i8x16.swizzle(bases, v128.and(v, bits))));
        storePlanes(next, v);
      }
      if (at < to) {
        const v = v128.load(at), inside = firstLanes(to - at);
        const differ = v128.xor(v, i8x16.swizzle(bases, v128.and(v, bits)));
        wrong = v128.or(wrong, v128.and(differ, inside));
        storePlanes(next, v128.and(v, inside));
        next += 4;
      }
      const isPlain = !v128.any_true(wrong);
      if (!isPlain) next = copy(head + 4, from, to - from);
      store<i32>(head, <i32> (isPlain ? to - from : ~(to - from)));
    }
    setSlot(places, SEQUENCE_END, next - out);
  }
  return <i32> (next - out);
}

/** All ones in the lanes whose byte is not in the set. */
function foreignLanes(v: v128, set: v128): v128 {
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const rows = i8x16.swizzle(set, v128.and(v, i8x16.splat(15)));
  return i8x16.eq(v128.and(rows, i8x16.swizzle(bits, i8x16.shr_u(v, 4))), i8x16.splat(0));
}

export function findForeignBase(
  bytes: usize,
  offsets: usize,
  from: i32,
  count: i32,
  set: usize,
): i32 {
  const rows = v128.load(set);
  for (let i = from; i < count; i++) {
    const record = offsets + <usize> i * RECORD;
    const end = bytes + slot(record, SEQUENCE_END);
    let at = bytes + slot(record, SEQUENCE);
    let found = i8x16.splat(0);
    for (; at + 16 <= end; at += 16) found = v128.or(found, foreignLanes(v128.load(at), rows));
    const tail = v128.and(foreignLanes(v128.load(at), rows), firstLanes(end - at));
    if (v128.any_true(v128.or(found, tail))) return i;
  }
  return count;
}
