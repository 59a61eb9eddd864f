import {
  HEADER,
  HEADER_END,
  ID_END,
  LINE,
  PLUS,
  PLUS_END,
  QUALITY,
  QUALITY_END,
  SEQUENCE,
  SEQUENCE_END,
} from "../slots";
import { isCommonSymbol, LF, nonLetters, RECORD, setSlot } from "./vectors";

/** Constants for the hottest loops. Loaded ones stay in registers, where V8 would rebuild others. */
const SPLATS = memory.data<u8>([0x20, 0x1f, 1, 0x99, 34, 10, 13]);

function findBlank(at: usize): usize {
  const space = v128.load8_splat(SPLATS);
  while (true) {
    const v = v128.load(at);
    const hits = i8x16.bitmask(i8x16.eq(i8x16.min_u(v, space), v));
    if (hits) return at + ctz(hits);
    at += 16;
  }
}

function findLineEnd(at: usize): usize {
  const lf = v128.load8_splat(SPLATS, 5), cr = v128.load8_splat(SPLATS, 6);
  while (true) {
    const v = v128.load(at);
    const hits = i8x16.bitmask(v128.or(i8x16.eq(v, lf), i8x16.eq(v, cr)));
    if (hits) return at + ctz(hits);
    at += 16;
  }
}

function skipBases(at: usize): usize {
  const lower = v128.load8_splat(SPLATS), shift = v128.load8_splat(SPLATS, 1);
  const top = v128.load8_splat(SPLATS, 3);
  for (;; at += 64) {
    const a = i8x16.add(v128.or(v128.load(at), lower), shift);
    const b = i8x16.add(v128.or(v128.load(at, 16), lower), shift);
    const c = i8x16.add(v128.or(v128.load(at, 32), lower), shift);
    const d = i8x16.add(v128.or(v128.load(at, 48), lower), shift);
    if (v128.any_true(i8x16.gt_s(i8x16.max_s(i8x16.max_s(a, b), i8x16.max_s(c, d)), top))) break;
  }
  while (true) {
    const hits = nonLetters(v128.load(at));
    if (!hits) {
      at += 16;
      continue;
    }
    at += ctz(hits);
    if (load<u8>(at) === LF || !isCommonSymbol(load<u8>(at))) return at;
    at++;
  }
}

/** Adding 1 moves `!`..`~` to 34..127 and all else below, so one running minimum checks a line. */
function areQualities(at: usize, length: usize): bool {
  const one = i8x16.splat(1);
  if (length < 16) {
    const bad = i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), one), i8x16.splat(34)));
    return (bad & ((1 << <i32> length) - 1)) === 0;
  }
  const last = at + length - 16;
  let least = i8x16.add(v128.load(last), one);
  for (; at + 48 < last; at += 64) {
    const first = i8x16.min_s(i8x16.add(v128.load(at), one), i8x16.add(v128.load(at, 16), one));
    const second = i8x16.min_s(
      i8x16.add(v128.load(at, 32), one),
      i8x16.add(v128.load(at, 48), one),
    );
    least = i8x16.min_s(least, i8x16.min_s(first, second));
  }
  for (; at < last; at += 16) least = i8x16.min_s(least, i8x16.add(v128.load(at), one));
  return !v128.any_true(i8x16.lt_s(least, i8x16.splat(34)));
}

/**
 * Whether `length` letters, 16 or more, stand at `at`, then a bare `+` line and as many qualities.
 * Reads mostly have one length, and checking a guess is quicker than searching for each line's end.
 */
function hasBodyOf(at: usize, length: usize): bool {
  const gap = length + 3;
  if ((load<u32>(at + length) & 0xffffff) !== 0x0a2b0a) return false;
  const lower = v128.load8_splat(SPLATS), shift = v128.load8_splat(SPLATS, 1);
  const one = v128.load8_splat(SPLATS, 2);
  const last = at + length - 16;
  let most = i8x16.add(v128.or(v128.load(last), lower), shift);
  let least = i8x16.add(v128.load(last + gap), one);
  for (; at < last; at += 16) {
    most = i8x16.max_s(most, i8x16.add(v128.or(v128.load(at), lower), shift));
    least = i8x16.min_s(least, i8x16.add(v128.load(at + gap), one));
  }
  const bad = v128.or(
    i8x16.gt_s(most, v128.load8_splat(SPLATS, 3)),
    i8x16.lt_s(least, v128.load8_splat(SPLATS, 4)),
  );
  return !v128.any_true(bad);
}

function areEqual(a: usize, b: usize, length: usize): bool {
  for (let i: usize = 0; i < length; i += 16) {
    const differ = i8x16.bitmask(i8x16.ne(v128.load(a + i), v128.load(b + i)));
    if (differ) return i + ctz(differ) >= length;
  }
  return true;
}

/** The start of the next line if LF or CRLF stands at `at`, and otherwise past any `end`. */
function nextLine(at: usize): usize {
  if (load<u8>(at) === LF) return at + 1;
  return load<u16>(at) === 0x0a0d ? at + 2 : usize.MAX_VALUE;
}

export function scanFastq(bytes: usize, from: i32, to: i32, offsets: usize, most: i32): i32 {
  const end = bytes + to;
  // A line feed just past the data stops every search, so the loops need no other bound.
  const saved = load<u8>(end);
  store<u8>(end, LF);
  let at = bytes + from;
  let count = 0;
  let length: usize = 0;
  for (let record = offsets; count < most && load<u8>(at) === 0x40; record += RECORD) {
    const header = at + 1;
    // Both searches start at the header, so that the next record has to wait for only one.
    const headerEnd = findLineEnd(header);
    const idEnd = findBlank(header);
    const blank = load<u8>(idEnd);
    if (blank !== 0x20 && blank !== 9 && idEnd !== headerEnd) break;
    const sequence = nextLine(headerEnd);
    if (sequence >= end) break;
    let quality = sequence + length + 3;
    let title: usize = 0;
    if (length < 16 || quality + length >= end || !hasBodyOf(sequence, length)) {
      length = skipBases(sequence) - sequence;
      const plus = nextLine(sequence + length);
      if (plus >= end || load<u8>(plus) !== 0x2b) break;
      quality = nextLine(plus + 1);
      if (quality === usize.MAX_VALUE) {
        title = headerEnd - header;
        if (plus + 1 + title >= end || !areEqual(header, plus + 1, title)) break;
        quality = nextLine(plus + 1 + title);
      }
      if (quality >= end || quality + length >= end || !areQualities(quality, length)) break;
    }
    const sequenceEnd = sequence + length;
    const qualityEnd = quality + length;
    at = nextLine(qualityEnd);
    if (at > end) break;
    setSlot(record, HEADER, header - bytes);
    setSlot(record, HEADER_END, headerEnd - bytes);
    setSlot(record, SEQUENCE, sequence - bytes);
    setSlot(record, SEQUENCE_END, sequenceEnd - bytes);
    setSlot(record, QUALITY, quality - bytes);
    setSlot(record, QUALITY_END, qualityEnd - bytes);
    setSlot(record, PLUS, header - bytes);
    setSlot(record, PLUS_END, header + title - bytes);
    setSlot(record, ID_END, idEnd - bytes);
    setSlot(record, LINE, count * 4);
    count++;
  }
  store<u8>(end, saved);
  return count;
}

export function joinLines(bytes: usize, to: i32, out: usize, cursor: usize, oneLine: i32): i32 {
  const end = bytes + to;
  const saved = load<u8>(end);
  store<u8>(end, 0);
  let at = bytes + load<i32>(cursor);
  let next = out + load<i32>(cursor, 4);
  let lines = 0;
  while (true) {
    const v = v128.load(at);
    v128.store(next, v);
    const hits = nonLetters(v);
    if (!hits) {
      at += 16;
      next += 16;
      continue;
    }
    at += ctz(hits);
    next += ctz(hits);
    const byte = load<u8>(at);
    if (byte === LF && !oneLine) {
      at++;
      lines++;
    } else if (isCommonSymbol(byte)) {
      at++;
      next++;
    } else if (load<u16>(at) === 0x0a0d && !oneLine) {
      at += 2;
      lines++;
    } else break;
  }
  store<u8>(end, saved);
  store<i32>(cursor, <i32> (at - bytes));
  store<i32>(cursor, <i32> (next - out), 4);
  return lines;
}
