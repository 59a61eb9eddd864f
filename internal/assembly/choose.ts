import { QUALITY, QUALITY_END } from "../slots";
import { sumWeights } from "./count";
import { firstLanes, RECORD, slot } from "./vectors";

export function markDrawn(state: usize, count: i32, mates: i32, share: f64, marks: usize): void {
  let a = load<u32>(state),
    b = load<u32>(state, 4),
    c = load<u32>(state, 8),
    d = load<u32>(state, 12);
  for (let i = 0; i < count; i += mates) {
    let bits: i64 = 0;
    for (let dropped = 5; dropped <= 6; dropped++) {
      bits = bits << 26 | rotl(b * 5, 7) * 9 >> dropped;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = rotl(d, 11);
    }
    const mark = <f64> bits < share * 9007199254740992.0;
    for (let k = i; k < i + mates; k++) store<u8>(marks + k, mark);
  }
  store<u32>(state, a);
  store<u32>(state, b, 4);
  store<u32>(state, c, 8);
  store<u32>(state, d, 12);
}

// A whole number, read as a float, grows nearly exponentially: it doubles with each 2^23, and in
// between is at most 6.2% too high. So a quality byte, flipped and multiplied by 256 * 10885, which
// is 2^23 times a decibel in doublings, is its chance of error times a constant.
const FLIP = 157;
const FACTORS = memory.data<i16>([10885, 0, 10885, -256]);
/** What the byte 126 comes to without that 6.2%: 2^((FLIP - 126) / 3.0103 - 127). */
const AT_126 = 7.3993e-36;

function addPowers(sums: v128, shifted: v128, even: v128, odd: v128): v128 {
  return f32x4.add(
    sums,
    f32x4.add(i32x4.dot_i16x8_s(shifted, even), i32x4.dot_i16x8_s(shifted, odd)),
  );
}

const SUM = memory.data(8, 8);

/** Judges by that estimate, and adds up exactly only the few reads that it leaves in doubt. */
export function unmarkErrorProne(
  bytes: usize,
  offsets: usize,
  count: i32,
  errors: usize,
  most: f64,
  marks: usize,
): void {
  const even = v128.load32_splat(FACTORS), odd = v128.load32_splat(FACTORS, 2);
  const upper = v128.load16_splat(FACTORS, 6), flip = i8x16.splat(<i8> FLIP);
  const scale = load<f64>(errors, 126 * 8) / AT_126;
  for (let i = 0; i < count; i++, offsets += RECORD) {
    if (!load<u8>(marks + i)) continue;
    const from = bytes + slot(offsets, QUALITY), to = bytes + slot(offsets, QUALITY_END);
    let a = f32x4.splat(0), b = a;
    let at = from;
    for (; at + 16 < to; at += 16) {
      const v = i8x16.sub(flip, v128.load(at));
      a = addPowers(a, i16x8.shl(v, 8), even, odd);
      b = addPowers(b, v128.and(v, upper), even, odd);
    }
    const v = v128.and(i8x16.sub(flip, v128.load(at)), firstLanes(to - at));
    a = addPowers(
      addPowers(f32x4.add(a, b), i16x8.shl(v, 8), even, odd),
      v128.and(v, upper),
      even,
      odd,
    );
    a = f32x4.add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
    let sum = <f64> (f32x4.extract_lane(a, 0) + f32x4.extract_lane(a, 1)) * scale;
    const limit = most * <f64> <i32> (to - from);
    // One more percent on each side covers rounding, in any read that fits a slab.
    if (abs(sum - 1.03 * limit) < 0.042 * limit) {
      sumWeights(bytes, offsets, 1, QUALITY, errors, SUM);
      sum = load<f64>(SUM);
    }
    store<u8>(marks + i, <u8> (from < to) & <u8> (sum <= limit));
  }
}
