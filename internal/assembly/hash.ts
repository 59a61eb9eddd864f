import { SEQUENCE, SEQUENCE_END } from "../slots";
import { firstLanes, RECORD, slot } from "./vectors";

function mix(value: u32): u32 {
  value = (value ^ (value >> 16)) * 0x85ebca6b;
  value = (value ^ (value >> 13)) * 0xc2b2ae35;
  return value ^ (value >> 16);
}

function mixLanes(v: v128): v128 {
  v = i32x4.mul(v128.xor(v, i32x4.shr_u(v, 16)), i32x4.splat(0x85ebca6b));
  v = i32x4.mul(v128.xor(v, i32x4.shr_u(v, 13)), i32x4.splat(0xc2b2ae35));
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
  const step = i32x4.splat(0x9e3779b9);
  const first = mixLanes(i32x4.add(i32x4.splat(seed), i32x4(0, 1, 2, 3)));
  for (let i = 0; i < count; i++, offsets += RECORD, hashes += 8) {
    const from = bytes + slot(offsets, start);
    const to = bytes + slot(offsets, end);
    let lanes = i32x4.splat(0);
    let salt = first;
    let at = from;
    for (; at + 16 <= to; at += 16, salt = i32x4.add(salt, step)) {
      lanes = i32x4.add(lanes, mixLanes(v128.xor(salt, v128.load(at))));
    }
    if (at < to) {
      const tail = v128.and(v128.load(at), firstLanes(to - at));
      lanes = i32x4.add(lanes, mixLanes(v128.xor(salt, tail)));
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
