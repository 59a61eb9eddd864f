export function findLineBreak(bytes: usize, from: i32, to: i32): i32 {
  const lf = i8x16.splat(10), cr = i8x16.splat(13);
  for (; from < to; from += 16) {
    const v = v128.load(bytes + from);
    const hits = i8x16.bitmask(v128.or(i8x16.eq(v, lf), i8x16.eq(v, cr)));
    if (hits) return min(from + ctz(hits), to);
  }
  return to;
}
