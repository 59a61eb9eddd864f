import { SEQUENCE, SEQUENCE_END } from "../slots";
import { firstLanes, RECORD, slot } from "./vectors";

function mix(value: u32): u32 {
  value = (value ^ (value >> 16)) * 0x85ebca6b;
  value = (value ^ (value >> 13)) * 0xc2b2ae35;
  return value ^ (value >> 16);
}

/** V8 keeps a loaded vector in a register, and may rebuild a constant. */
const FACTORS = memory.data<u32>([0x85ebca6b, 0xc2b2ae35, 0x9e3779b9]);

function mixLanes(v: v128, a: v128, b: v128): v128 {
  v = i32x4.mul(v128.xor(v, i32x4.shr_u(v, 16)), a);
  v = i32x4.mul(v128.xor(v, i32x4.shr_u(v, 13)), b);
  return v128.xor(v, i32x4.shr_u(v, 16));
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
  const a = v128.load32_splat(FACTORS), b = v128.load32_splat(FACTORS, 4);
  const step = v128.load32_splat(FACTORS, 8);
  const first = mixLanes(i32x4.add(i32x4.splat(seed), i32x4(0, 1, 2, 3)), a, b);
  for (let i = 0; i < count; i++, offsets += RECORD, hashes += 8) {
    const from = bytes + slot(offsets, start);
    const to = bytes + slot(offsets, end);
    let lanes = i32x4.splat(0);
    let salt = first;
    let at = from;
    for (; at + 16 <= to; at += 16, salt = i32x4.add(salt, step)) {
      lanes = i32x4.add(lanes, mixLanes(v128.xor(salt, v128.load(at)), a, b));
    }
    if (at < to) {
      const tail = v128.and(v128.load(at), firstLanes(to - at));
      lanes = i32x4.add(lanes, mixLanes(v128.xor(salt, tail), a, b));
    }
    const length = <i32> (to - from);
    const low = mix(mix(i32x4.extract_lane(lanes, 0) + length) + i32x4.extract_lane(lanes, 1));
    const high = mix(mix(i32x4.extract_lane(lanes, 2)) + i32x4.extract_lane(lanes, 3));
    store<u32>(hashes, mix(low + high * 3));
    store<u32>(hashes, mix(low ^ high), 4);
  }
  return count;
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
