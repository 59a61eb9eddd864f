import { MOTIF_STRIDE, SEQUENCE, SEQUENCE_END } from "../slots";
import { firstLanes, RECORD, slot } from "./vectors";

/** All ones in the lanes where the adapter's `position` cannot match, judged by low nibbles. */
function misses(at: usize, adapter: usize, position: i32): v128 {
  const nibbles = v128.and(v128.load(at + position), i8x16.splat(15));
  return v128.not(i8x16.swizzle(v128.load(adapter + position * MOTIF_STRIDE, 128), nibbles));
}

/**
 * One bit for each of sixteen starts that may have at most `most` mismatches. `room` bases follow
 * the first. A count that wraps round only lets a start through to be checked in full.
 */
function candidates(at: usize, room: i32, adapter: usize, length: i32, most: i32): i32 {
  const limit = i8x16.splat(<i8> min(most, 255));
  let wrong = i8x16.splat(0);
  let k = 0;
  // Four positions a turn while every lane lies within the read: asking costs more than counting.
  for (const whole = min(length, room - 15); k + 4 <= whole; k += 4) {
    const a = i8x16.add(misses(at, adapter, k), misses(at, adapter, k + 1));
    const b = i8x16.add(misses(at, adapter, k + 2), misses(at, adapter, k + 3));
    wrong = i8x16.sub(wrong, i8x16.add(a, b));
    if (!v128.any_true(i8x16.le_u(wrong, limit))) return 0;
  }
  for (const overlap = min(length, room); k < overlap; k++) {
    wrong = i8x16.sub(wrong, v128.and(misses(at, adapter, k), firstLanes(min(room - k, 16))));
  }
  return i8x16.bitmask(i8x16.le_u(wrong, limit));
}

export function findAdapter(
  bytes: usize,
  offsets: usize,
  count: i32,
  step: i32,
  adapter: usize,
  length: i32,
  allowed: usize,
  found: usize,
): void {
  for (let i = 0; i < count; i += step) {
    const end = bytes + slot(offsets + i * RECORD, SEQUENCE_END);
    let tail = 0, score = 0, errors = 0;
    for (let at = bytes + slot(offsets + i * RECORD, SEQUENCE), stop = end; at < stop; at += 16) {
      const room = <i32> (end - at);
      // No shorter overlap is allowed more mismatches than the first lane's.
      const widest = load<i32>(allowed + min(length, room) * 4);
      if (widest < 0) break;
      for (let bits = candidates(at, room, adapter, length, widest); bits; bits &= bits - 1) {
        const start = at + ctz(bits);
        if (start >= stop) break;
        const overlap = min(length, <i32> (end - start));
        const most = load<i32>(allowed + overlap * 4);
        let wrong = 0;
        for (let k = 0; k < overlap && wrong <= most; k++) {
          wrong += <i32> load<u8>(adapter + k * MOTIF_STRIDE + load<u8>(start + k)) ^ 1;
        }
        if (wrong > most || (tail > 0 && overlap - 2 * wrong <= score)) continue;
        tail = <i32> (end - start);
        score = overlap - 2 * wrong;
        errors = wrong;
        stop = min(end, start + (length >> 1) + 1);
      }
    }
    if (!tail) continue;
    const best = found + i * 12;
    const lead = score - load<i32>(best, 4);
    if (load<i32>(best) && (lead ? lead : load<i32>(best, 8) - errors) <= 0) continue;
    store<i32>(best, tail);
    store<i32>(best, score, 4);
    store<i32>(best, errors, 8);
  }
}
