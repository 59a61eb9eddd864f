import { BASE_ROW, MARKER_ROW, MARKER_SIZE, QUALITY_ROW, SINGLE_BINS } from "../position_bins";
import { QUALITY, QUALITY_END, SEQUENCE, SEQUENCE_END } from "../slots";
import { firstLanes, RECORD, slot } from "./vectors";

const SINGLES: usize = SINGLE_BINS;
const ROW: usize = QUALITY_ROW * 4;

/** The width of the bin at a position past the single ones, as a power of two. */
function shiftAt(position: usize): usize {
  return <usize> (27 - clz(<u32> position));
}

function binOf(position: usize): usize {
  if (position < SINGLES) return position;
  return SINGLES + (shiftAt(position) - 6) * 16 + (position >> shiftAt(position));
}

function add(place: usize, amount: i32): void {
  store<i32>(place, load<i32>(place) + amount);
}

function sumLanes(lanes: v128): i32 {
  const v = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(lanes));
  return i32x4.extract_lane(v, 0) + i32x4.extract_lane(v, 1) + i32x4.extract_lane(v, 2) +
    i32x4.extract_lane(v, 3);
}

const LANES = memory.data(8 * 16, 16);
/** Where a field starts, and its length, for up to 255 reads. */
const SPANS = memory.data(255 * 8, 8);

/** Fills the spans up to `last`, and returns the greatest length. */
function findSpans(bytes: usize, offsets: usize, last: usize, field: i32): usize {
  let longest: usize = 0;
  for (let span = SPANS; span < last; span += 8, offsets += RECORD) {
    const size = slot(offsets, field + 1) - slot(offsets, field);
    store<usize>(span, bytes + slot(offsets, field));
    store<usize>(span, size, 4);
    longest = max(longest, size);
  }
  return longest;
}

function cell(row: usize, byte: u8): usize {
  return row + (<usize> byte << 2);
}

/** Counts the qualities from the position `first` on, one at a time. It is at most `SINGLES`. */
function countEach(last: usize, first: usize, table: usize): void {
  for (let span = SPANS; span < last; span += 8) {
    const from = load<usize>(span);
    const end = from + load<usize>(span, 4);
    let row = table + first * ROW - 32 * 4;
    let at = from + first;
    let stop = min(end, from + SINGLES);
    // Written out, because only a constant can be the offset of a load or a store.
    for (; at + 4 <= stop; at += 4, row += 4 * ROW) {
      const a = cell(row, load<u8>(at)), b = cell(row, load<u8>(at, 1));
      const c = cell(row, load<u8>(at, 2)), d = cell(row, load<u8>(at, 3));
      add(a, 1);
      store<i32>(b, load<i32>(b, ROW) + 1, ROW);
      store<i32>(c, load<i32>(c, 2 * ROW) + 1, 2 * ROW);
      store<i32>(d, load<i32>(d, 3 * ROW) + 1, 3 * ROW);
    }
    for (; at < stop; at++, row += ROW) add(cell(row, load<u8>(at)), 1);
    for (; at < end; row += ROW) {
      stop = min(end, at + (<usize> 1 << shiftAt(at - from)));
      for (; at + 4 <= stop; at += 4) {
        add(cell(row, load<u8>(at)), 1);
        add(cell(row, load<u8>(at, 1)), 1);
        add(cell(row, load<u8>(at, 2)), 1);
        add(cell(row, load<u8>(at, 3)), 1);
      }
      for (; at < stop; at++) add(cell(row, load<u8>(at)), 1);
    }
  }
}

/** The different qualities that were met, as long as there are no more than eight. */
const KINDS = memory.data(16, 16);

/** Fills eight lanes with the counts of the kinds. Returns how many qualities there were. */
function countKinds(last: usize, position: usize): i32 {
  let a = i8x16.splat(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
  const isA = v128.load8_splat(KINDS), isB = v128.load8_splat(KINDS, 1);
  const isC = v128.load8_splat(KINDS, 2), isD = v128.load8_splat(KINDS, 3);
  const isE = v128.load8_splat(KINDS, 4), isF = v128.load8_splat(KINDS, 5);
  const isG = v128.load8_splat(KINDS, 6), isH = v128.load8_splat(KINDS, 7);
  let size = 0;
  for (let span = SPANS; span < last; span += 8) {
    const left = <i32> (load<usize>(span, 4) - position);
    if (left <= 0) continue;
    let v = v128.load(load<usize>(span) + position);
    if (left < 16) v = v128.and(v, firstLanes(left));
    size += min(left, 16);
    a = i8x16.sub(a, i8x16.eq(v, isA));
    b = i8x16.sub(b, i8x16.eq(v, isB));
    c = i8x16.sub(c, i8x16.eq(v, isC));
    d = i8x16.sub(d, i8x16.eq(v, isD));
    e = i8x16.sub(e, i8x16.eq(v, isE));
    f = i8x16.sub(f, i8x16.eq(v, isF));
    g = i8x16.sub(g, i8x16.eq(v, isG));
    h = i8x16.sub(h, i8x16.eq(v, isH));
  }
  v128.store(LANES, a);
  v128.store(LANES, b, 16);
  v128.store(LANES, c, 32);
  v128.store(LANES, d, 48);
  v128.store(LANES, e, 64);
  v128.store(LANES, f, 80);
  v128.store(LANES, g, 96);
  v128.store(LANES, h, 112);
  return size;
}

/** Takes the kinds from the first rows of the table. Returns their number, or 0 if too many. */
function findKinds(table: usize, rows: usize): usize {
  let kinds: usize = 0;
  v128.store(KINDS, i8x16.splat(-1));
  for (let column: usize = 0; column < ROW; column += 16) {
    let seen = i32x4.splat(0);
    for (let row: usize = 0; row < rows; row++) {
      seen = v128.or(seen, v128.load(table + row * ROW + column));
    }
    for (let lanes = i32x4.bitmask(i32x4.ne(seen, i32x4.splat(0))); lanes; lanes &= lanes - 1) {
      if (kinds === 8) return 0;
      store<u8>(KINDS + kinds++, 32 + <i32> column / 4 + ctz(lanes));
    }
  }
  return kinds;
}

/** Most sequencers write only a few qualities, which can be counted as bases are. */
export function countQualitiesByPosition(
  bytes: usize,
  offsets: usize,
  count: i32,
  table: usize,
): void {
  let kinds: usize = 0;
  for (let done = 0; done < count; done += 255) {
    const last = SPANS + <usize> min(count - done, 255) * 8;
    const longest = findSpans(bytes, offsets + <usize> done * RECORD, last, QUALITY);
    if (done === 0) kinds = findKinds(table, min(longest, SINGLES));
    let position: usize = 0;
    for (; kinds && position < min(longest, SINGLES); position += 16) {
      let uncounted = countKinds(last, position);
      for (let kind: usize = 0; kind < kinds; kind++) {
        uncounted -= sumLanes(v128.load(LANES + kind * 16));
      }
      if (uncounted) break;
      for (let kind: usize = 0; kind < kinds; kind++) {
        const place = cell(table + position * ROW - 32 * 4, load<u8>(KINDS + kind));
        for (let lane: usize = 0; lane < min(longest - position, 16); lane++) {
          add(place + lane * ROW, load<u8>(LANES + kind * 16 + lane));
        }
      }
    }
    if (position < longest) countEach(last, position, table);
  }
}

/**
 * Takes 16 positions at a time down 255 reads, so that the counters stay in registers: each lane
 * is a position, and counts to 255.
 */
export function countBasesByPosition(bytes: usize, offsets: usize, count: i32, table: usize): i32 {
  let others = 0;
  for (; count > 0; count -= 255, offsets += 255 * RECORD) {
    const last = SPANS + <usize> min(count, 255) * 8;
    const longest = findSpans(bytes, offsets, last, SEQUENCE);
    let uncounted = 0;
    for (let span = SPANS; span < last; span += 8) uncounted += load<i32>(span, 4);
    for (let position: usize = 0; position < longest; position += 16) {
      others |= countColumn(last, position);
      uncounted -= drainLanes(table + binOf(position) * BASE_ROW * 4, position, longest);
    }
    if (uncounted) others = 1;
  }
  return others;
}

/** Letters and masks. V8 keeps a loaded vector in a register, and may rebuild a constant. */
const LETTERS = memory.data<u8>([0xdf, 0x41, 0x43, 0x47, 0x55, 0x4e, 1, 0xdb, 3, 12]);

/** Fills the lanes, and tells whether there was a U or a later letter. */
function countColumn(last: usize, position: usize): i32 {
  const upper = v128.load8_splat(LETTERS), one = v128.load8_splat(LETTERS, 6);
  const isA = v128.load8_splat(LETTERS, 1), isC = v128.load8_splat(LETTERS, 2);
  const isG = v128.load8_splat(LETTERS, 3), isU = v128.load8_splat(LETTERS, 4);
  const isN = v128.load8_splat(LETTERS, 5);
  let a = i8x16.splat(0), c = a, g = a, t = a, n = a, highest = a;
  for (let span = SPANS; span < last; span += 8) {
    const left = <i32> (load<usize>(span, 4) - position);
    if (left <= 0) continue;
    let v = v128.and(v128.load(load<usize>(span) + position), upper);
    if (left < 16) v = v128.and(v, firstLanes(left));
    a = i8x16.sub(a, i8x16.eq(v, isA));
    c = i8x16.sub(c, i8x16.eq(v, isC));
    g = i8x16.sub(g, i8x16.eq(v, isG));
    t = i8x16.sub(t, i8x16.eq(v128.or(v, one), isU));
    n = i8x16.sub(n, i8x16.eq(v, isN));
    highest = i8x16.max_u(highest, v);
  }
  v128.store(LANES, a);
  v128.store(LANES, c, 16);
  v128.store(LANES, g, 32);
  v128.store(LANES, t, 48);
  v128.store(LANES, n, 64);
  return <i32> v128.any_true(i8x16.ge_u(highest, isU));
}

/** Returns how many bases the lanes held. */
function drainLanes(row: usize, position: usize, longest: usize): i32 {
  let total = 0;
  for (let letter: usize = 0; letter < <usize> BASE_ROW; letter++, row += 4) {
    const lanes = LANES + letter * 16;
    const sum = sumLanes(v128.load(lanes));
    total += sum;
    if (position >= SINGLES) add(row, sum);
    else if (sum) {
      for (let lane: usize = 0; lane < min(longest - position, 16); lane++) {
        add(row + lane * BASE_ROW * 4, load<u8>(lanes + lane));
      }
    }
  }
  return total;
}

export function countGc(bytes: usize, offsets: usize, count: i32, sums: usize): void {
  const fold = v128.load8_splat(LETTERS, 7), isC = v128.load8_splat(LETTERS, 2);
  for (let i = 0; i < count; i++, offsets += RECORD) {
    let at = bytes + slot(offsets, SEQUENCE);
    const end = bytes + slot(offsets, SEQUENCE_END);
    let sum = 0;
    for (; at + 16 <= end; at += 16) {
      sum += popcnt(i8x16.bitmask(i8x16.eq(v128.and(v128.load(at), fold), isC)));
    }
    const tail = i8x16.bitmask(i8x16.eq(v128.and(v128.load(at), fold), isC));
    store<i32>(sums + i * 4, sum + popcnt(tail & ((1 << <i32> (end - at)) - 1)));
  }
}

export function countMeanQualities(
  offsets: usize,
  count: i32,
  errors: usize,
  bounds: usize,
  bins: usize,
): void {
  for (let i = 0; i < count; i++, offsets += RECORD) {
    const size = slot(offsets, QUALITY_END) - slot(offsets, QUALITY);
    if (!size) continue;
    const ratio = <f64> <i32> size / load<f64>(errors + i * 8);
    // Read as a whole number, a float is nearly its own logarithm: here at most 0.3 dB less.
    const guess = max((reinterpret<i64>(ratio) >> 32) - (1023 << 20), 0) * 3082 >> 30;
    const score = <usize> guess + <usize> (ratio >= load<f64>(bounds + <usize> guess * 8, 8));
    add(bins + score * 4, 1);
  }
}

/** For each of a marker's first four pairs of bases, the markers that allow a code, as bits. */
const ALLOWED = memory.data(4 * 16, 16);
const CANDIDATES = memory.data(16, 16);

/** Codes the pair of bases at each of 16 places in four bits. Bits 1 and 2 tell A, C, G and T apart. */
function pairsAt(at: usize, low: v128, high: v128): v128 {
  const second = v128.load(at, 1);
  return v128.or(
    v128.and(i16x8.shr_u(v128.load(at), 1), low),
    v128.and(i8x16.add(second, second), high),
  );
}

/** Sieves 16 starts for all markers at once, and compares only what passes. */
export function countMarkers(
  bytes: usize,
  offsets: usize,
  count: i32,
  markers: usize,
  kinds: i32,
  table: usize,
): void {
  const low = v128.load8_splat(LETTERS, 8), high = v128.load8_splat(LETTERS, 9);
  memory.fill(ALLOWED, 0, 4 * 16);
  for (let kind = 0; kind < kinds; kind++) {
    for (let k = 0; k < 4; k++) {
      const code = i8x16.extract_lane_u(pairsAt(markers + kind * 16 + 2 * k, low, high), 0);
      const place = ALLOWED + k * 16 + code;
      store<u8>(place, <i32> load<u8>(place) | 1 << kind);
    }
  }
  const a = v128.load(ALLOWED), b = v128.load(ALLOWED, 16);
  const c = v128.load(ALLOWED, 32), d = v128.load(ALLOWED, 48);
  for (let record = offsets; record < offsets + count * RECORD; record += RECORD) {
    const from = bytes + slot(record, SEQUENCE);
    const end = bytes + slot(record, SEQUENCE_END);
    let found = 0;
    let q = pairsAt(from, low, high);
    for (let at = from; at + MARKER_SIZE <= end; at += 16) {
      const p = q;
      q = pairsAt(at + 16, low, high);
      const p2 = i8x16.shuffle(p, q, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17);
      const p4 = i8x16.shuffle(p, q, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19);
      const p6 = i8x16.shuffle(p, q, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21);
      const v = v128.and(
        v128.and(i8x16.swizzle(a, p), i8x16.swizzle(b, p2)),
        v128.and(i8x16.swizzle(c, p4), i8x16.swizzle(d, p6)),
      );
      if (!v128.any_true(v)) continue;
      v128.store(CANDIDATES, v);
      for (let lanes = i8x16.bitmask(i8x16.ne(v, i8x16.splat(0))); lanes; lanes &= lanes - 1) {
        const start = at + <usize> ctz(lanes);
        if (start + MARKER_SIZE > end) break;
        for (let open = <i32> load<u8>(CANDIDATES + ctz(lanes)) & ~found; open; open &= open - 1) {
          const kind = ctz(open);
          const upper = v128.and(v128.load(start), i8x16.splat(-33));
          const unequal = i8x16.bitmask(i8x16.ne(upper, v128.load(markers + kind * 16)));
          if (unequal & ((1 << MARKER_SIZE) - 1)) continue;
          found |= 1 << kind;
          add(table + (binOf(start - from) * MARKER_ROW + kind) * 4, 1);
        }
      }
    }
  }
}
