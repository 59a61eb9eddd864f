import { QUALITY, QUALITY_END, SEQUENCE, SEQUENCE_END } from "../slots";
import { firstLanes, RECORD, slot } from "./vectors";

function addCount(counts: usize, byte: u32, amount: i32): void {
  const place = counts + byte * 8;
  store<f64>(place, load<f64>(place) + <f64> amount);
}

function sumWords(v: v128): i32 {
  return i32x4.extract_lane(v, 0) + i32x4.extract_lane(v, 1) + i32x4.extract_lane(v, 2) +
    i32x4.extract_lane(v, 3);
}

/** Up to thirteen bytes to look for, and how often each was found. */
const WANTED = memory.data(16);
const FOUND = memory.data(16 * 4, 4);

/** Adds the sixteen byte counters of a vector to what was found of one wanted byte. */
function drain(which: usize, lanes: v128): void {
  const sum = sumWords(i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(lanes)));
  store<i32>(FOUND + which * 4, load<i32>(FOUND + which * 4) + sum);
}

function is(upper: v128, letter: i8): v128 {
  return i8x16.eq(upper, i8x16.splat(letter));
}

/**
 * Counts five wanted bytes from `first` on in a field, under a mask, or eight if `Most` is u64:
 * each type is compiled apart, so the loop has no test for it. Returns the field's size.
 */
function countWanted<Most>(
  bytes: usize,
  offsets: usize,
  count: i32,
  field: i32,
  mask: i8,
  first: usize,
): i32 {
  const fold = i8x16.splat(mask);
  const wanted = WANTED + first;
  const isA = v128.load8_splat(wanted), isB = v128.load8_splat(wanted, 1);
  const isC = v128.load8_splat(wanted, 2), isD = v128.load8_splat(wanted, 3);
  const isE = v128.load8_splat(wanted, 4);
  const isF = v128.load8_splat(wanted, 5), isG = v128.load8_splat(wanted, 6);
  const isH = v128.load8_splat(wanted, 7);
  const last = offsets + count * RECORD;
  let size = 0;
  let at: usize = 0;
  let end: usize = 0;
  let record = offsets;
  memory.fill(FOUND + first * 4, 0, 8 * 4);
  while (at < end || record < last) {
    // A lane counts to 255, so the counters are drained after that many vectors.
    let a = i8x16.splat(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
    for (let room: usize = 255 * 16; room;) {
      if (at >= end) {
        if (record === last) break;
        at = bytes + slot(record, field);
        end = bytes + slot(record, field + 1);
        size += <i32> (end - at);
        record += RECORD;
        if (at === end) continue;
      }
      const length = min(end - at, room);
      const tail = at + ((length - 1) & ~15);
      for (; at < tail; at += 16) {
        const v = v128.and(v128.load(at), fold);
        a = i8x16.sub(a, i8x16.eq(v, isA));
        b = i8x16.sub(b, i8x16.eq(v, isB));
        c = i8x16.sub(c, i8x16.eq(v, isC));
        d = i8x16.sub(d, i8x16.eq(v, isD));
        e = i8x16.sub(e, i8x16.eq(v, isE));
        if (sizeof<Most>() === 8) {
          f = i8x16.sub(f, i8x16.eq(v, isF));
          g = i8x16.sub(g, i8x16.eq(v, isG));
          h = i8x16.sub(h, i8x16.eq(v, isH));
        }
      }
      const v = v128.and(v128.and(v128.load(at), fold), firstLanes(((length - 1) & 15) + 1));
      a = i8x16.sub(a, i8x16.eq(v, isA));
      b = i8x16.sub(b, i8x16.eq(v, isB));
      c = i8x16.sub(c, i8x16.eq(v, isC));
      d = i8x16.sub(d, i8x16.eq(v, isD));
      e = i8x16.sub(e, i8x16.eq(v, isE));
      if (sizeof<Most>() === 8) {
        f = i8x16.sub(f, i8x16.eq(v, isF));
        g = i8x16.sub(g, i8x16.eq(v, isG));
        h = i8x16.sub(h, i8x16.eq(v, isH));
      }
      at += 16;
      room -= (length + 15) & ~15;
    }
    drain(first, a);
    drain(first + 1, b);
    drain(first + 2, c);
    drain(first + 3, d);
    drain(first + 4, e);
    drain(first + 5, f);
    drain(first + 6, g);
    drain(first + 7, h);
  }
  return size;
}

function sumFound(kinds: usize): i32 {
  let sum = 0;
  for (let i: usize = 0; i < kinds; i++) sum += load<i32>(FOUND + i * 4);
  return sum;
}

function addFound(counts: usize, kinds: usize): void {
  for (let i: usize = 0; i < kinds; i++) {
    addCount(counts, load<u8>(WANTED + i), load<i32>(FOUND + i * 4));
  }
}

export function countBases(bytes: usize, offsets: usize, count: i32, counts: usize): void {
  const fold = i8x16.splat(-33);
  store<u64>(WANTED, 0x4e_54_47_43_41); // A, C, G, T and N
  let uncounted = countWanted<u8>(bytes, offsets, count, SEQUENCE, -33, 0) - sumFound(5);
  addFound(counts, 5);
  // Most batches hold nothing but those five letters, and never take this second pass.
  for (let record = offsets; uncounted; record += RECORD) {
    const end = bytes + slot(record, SEQUENCE_END);
    for (let at = bytes + slot(record, SEQUENCE); at < end; at += 16) {
      const v = v128.and(v128.load(at), fold);
      const acgt = v128.or(v128.or(is(v, 0x41), is(v, 0x43)), v128.or(is(v, 0x47), is(v, 0x54)));
      let others = ~i8x16.bitmask(v128.or(acgt, is(v, 0x4e))) &
        ((1 << <i32> min(end - at, 16)) - 1);
      for (; others; others &= others - 1) {
        const byte = <u32> load<u8>(at + ctz(others));
        addCount(counts, byte - 0x61 < 26 ? byte - 32 : byte, 1);
        uncounted--;
      }
    }
  }
}

/**
 * How often each two neighbouring quality bytes were seen. All zero between calls. A byte is below
 * 128, which leaves room for four tables in one: in a run of equal qualities each increment would
 * otherwise wait for the one before.
 */
const PAIRS = memory.data(256 * 256 * 4, 16);
const RIGHT: usize = 128 * 4;
const LOWER: usize = 128 * 256 * 4;

function tally(pair: u32, table: usize): void {
  const place = (<usize> pair << 2) + table;
  store<i32>(place, load<i32>(place, PAIRS) + 1, PAIRS);
}

function takeCounts(place: usize): v128 {
  const v = v128.load(place);
  v128.store(place, i32x4.splat(0));
  return v;
}

/** Most sequencers write only a few qualities. Fails if there are others than were seen so far. */
function countBinned(bytes: usize, offsets: usize, count: i32, counts: usize): bool {
  let kinds: usize = 0;
  for (let byte: u32 = 33; byte < 127; byte++) {
    if (load<f64>(counts + byte * 8) === 0) continue;
    if (kinds === 13) return false;
    store<u8>(WANTED + kinds++, byte);
  }
  const size = kinds > 5
    ? countWanted<u64>(bytes, offsets, count, QUALITY, -1, 0)
    : countWanted<u8>(bytes, offsets, count, QUALITY, -1, 0);
  if (kinds > 8) countWanted<u8>(bytes, offsets, count, QUALITY, -1, 8);
  if (sumFound(kinds) < size) return false;
  addFound(counts, kinds);
  return true;
}

/** Counting two bytes at a time halves the increments, which are what a histogram costs. */
export function countQualities(bytes: usize, offsets: usize, count: i32, counts: usize): void {
  if (countBinned(bytes, offsets, count, counts)) return;
  let highest = i8x16.splat(0);
  for (let record = offsets; record < offsets + count * RECORD; record += RECORD) {
    let at = bytes + slot(record, QUALITY);
    const end = bytes + slot(record, QUALITY_END);
    for (; at + 16 <= end; at += 16) {
      highest = i8x16.max_u(highest, v128.load(at));
      tally(load<u16>(at), 0);
      tally(load<u16>(at, 2), RIGHT);
      tally(load<u16>(at, 4), LOWER);
      tally(load<u16>(at, 6), LOWER + RIGHT);
      tally(load<u16>(at, 8), 0);
      tally(load<u16>(at, 10), RIGHT);
      tally(load<u16>(at, 12), LOWER);
      tally(load<u16>(at, 14), LOWER + RIGHT);
    }
    highest = i8x16.max_u(highest, v128.and(v128.load(at), firstLanes(end - at)));
    for (; at + 2 <= end; at += 2) tally(load<u16>(at), 0);
    if (at < end) addCount(counts, load<u8>(at), 1);
  }
  let top: u32 = 33;
  while (v128.any_true(i8x16.ge_u(highest, i8x16.splat(<i8> top)))) top++;
  // A byte's count is its row plus its column. Row 0 is free, and gathers the columns.
  for (let second: u32 = 33; second < top; second++) {
    let row = i32x4.splat(0);
    for (let first: usize = 32 * 4; first < top * 4; first += 16) {
      const place = PAIRS + second * 1024 + first;
      const upper = i32x4.add(takeCounts(place), takeCounts(place + RIGHT));
      const v = i32x4.add(
        upper,
        i32x4.add(takeCounts(place + LOWER), takeCounts(place + LOWER + RIGHT)),
      );
      row = i32x4.add(row, v);
      v128.store(PAIRS + first, i32x4.add(v128.load(PAIRS + first), v));
    }
    addCount(counts, second, sumWords(row));
  }
  for (let first: u32 = 33; first < top; first++) {
    addCount(counts, first, load<i32>(PAIRS + first * 4));
    store<i32>(PAIRS + first * 4, 0);
  }
}

function weigh(weights: usize, pair: u32): f64 {
  return load<f64>(weights + (<usize> pair << 3));
}

export function sumWeights(
  bytes: usize,
  offsets: usize,
  count: i32,
  field: i32,
  weights: usize,
  sums: usize,
): void {
  for (let i = 0; i < count; i++) {
    let at = bytes + slot(offsets + i * RECORD, field);
    const end = bytes + slot(offsets + i * RECORD, field + 1);
    let a: f64 = 0, b: f64 = 0, c: f64 = 0, d: f64 = 0;
    for (; at + 8 <= end; at += 8) {
      a += weigh(weights, load<u16>(at));
      b += weigh(weights, load<u16>(at, 2));
      c += weigh(weights, load<u16>(at, 4));
      d += weigh(weights, load<u16>(at, 6));
    }
    for (; at + 2 <= end; at += 2) a += weigh(weights, load<u16>(at));
    if (at < end) b += weigh(weights, load<u8>(at));
    store<f64>(sums + i * 8, a + b + (c + d));
  }
}
