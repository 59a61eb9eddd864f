import { copy, CR, firstLanes, LF } from "./vectors";

const TAB: u8 = 9;

/** For each CIGAR operation shorter than 100, its text, and in the fourth byte the text's size. */
const SHORT: u32 = 100 << 4;
const SHORT_TEXTS = memory.data(4 * SHORT, 4);

let isFaulty = false;

export function formatSam(
  bytes: usize,
  offsets: usize,
  from: i32,
  to: i32,
  names: usize,
  out: usize,
  room: i32,
  state: usize,
): i32 {
  if (load<u32>(SHORT_TEXTS) === 0) {
    for (let operation: u32 = 0; operation < SHORT; operation++) {
      const entry = SHORT_TEXTS + 4 * operation;
      store<u8>(entry, operationText(entry, operation) - entry, 3);
    }
  }
  isFaulty = false;
  for (; from < to; from++) {
    const record = bytes + load<i32>(offsets + 4 * from);
    const filled = load<i32>(state);
    if (filled + 5 * (4 + load<i32>(record)) + 2 * load<i32>(names) > room) break;
    const end = line(out + filled, record, names, names + 4 + 8 * from);
    if (isFaulty) break;
    store<i32>(state, <i32> (end - out));
  }
  store<i32>(state, <i32> isFaulty, 4);
  return from;
}

// Each helper writes at `to` and returns the new end.

function line(to: usize, record: usize, names: usize, places: usize): usize {
  const end = record + 4 + load<i32>(record);
  const count = load<i32>(record, 20);
  let cigar = record + 36 + load<u8>(record, 12);
  let operations = <i32> load<u16>(record, 16);
  const bases = cigar + 4 * operations;
  const scores = bases + (count + 1 >> 1);
  let hidden: usize = 0;
  if (operations > 0 && load<i32>(cigar) === count * 16 + 4) {
    let tag = scores + count;
    while (tag < end && load<u16>(tag) !== 0x4743) tag = tagEnd(tag);
    if (tag < end && load<u16>(tag, 2) === 0x4942) {
      hidden = tag;
      cigar = tag + 8;
      operations = load<i32>(tag, 4);
    }
  }
  if (load<u8>(record, 36) === 0 || load<u8>(record, 36) === 0x40) isFaulty = true;
  to = field(text(to, record + 36), load<u16>(record, 18));
  to = field(name(to, names + load<i32>(places)), <i64> load<i32>(record, 8) + 1);
  to = put(field(to, load<u8>(record, 13)), TAB);
  to = operations === 0 ? put(to, 0x2a) : cigarText(to, cigar, cigar + 4 * operations);
  to = name(to, names + load<i32>(places, 4));
  to = field(field(to, <i64> load<i32>(record, 28) + 1), load<i32>(record, 32));
  to = read(put(to, TAB), bases, scores, count);
  for (let tag = scores + count; tag < end;) {
    const next = tagEnd(tag);
    if (tag !== hidden) to = optional(put(to, TAB), tag, next);
    tag = next;
  }
  return put(to, LF);
}

function cigarText(to: usize, cigar: usize, end: usize): usize {
  for (; cigar < end; cigar += 4) {
    const operation = load<u32>(cigar);
    if (operation < SHORT) {
      const known = load<u32>(SHORT_TEXTS + 4 * operation);
      store<u32>(to, known);
      to += known >> 24;
    } else to = operationText(to, operation);
  }
  return to;
}

function operationText(to: usize, operation: u32): usize {
  const code = operation & 15;
  // The letters MIDNSHP= from the lowest byte up, and then X.
  const letter = code >= 8 ? 0x58 : <u8> (<u64> 0x3d5048534e44494d >> 8 * <u64> code);
  return put(digits(to, operation >> 4), <u8> letter);
}

function read(to: usize, bases: usize, scores: usize, count: usize): usize {
  const letters = i8x16(61, 65, 67, 77, 71, 82, 83, 86, 84, 87, 89, 72, 75, 68, 66, 78);
  for (let i: usize = 0; i < count; i += 16) {
    const pairs = v128.load8x8_u(bases + (i >> 1));
    const codes = v128.or(i16x8.shr_u(pairs, 4), i16x8.shl(pairs, 8));
    v128.store(to + i, i8x16.swizzle(letters, v128.and(codes, i8x16.splat(15))));
  }
  to = put(count ? to + count : put(to, 0x2a), TAB);
  if (count === 0 || load<u8>(scores) === 0xff) return put(to, 0x2a);
  let highest = i8x16.splat(0);
  for (let i: usize = 0; i < count; i += 16) {
    let some = v128.load(scores + i);
    if (count - i < 16) some = v128.and(some, firstLanes(count - i));
    highest = i8x16.max_u(highest, some);
    v128.store(to + i, i8x16.add(some, i8x16.splat(33)));
  }
  if (v128.any_true(i8x16.gt_u(highest, i8x16.splat(93)))) isFaulty = true;
  return to + count;
}

function optional(to: usize, tag: usize, end: usize): usize {
  const type = load<u8>(tag, 2);
  const isInteger = type !== 0x41 && type !== 0x64 && type !== 0x66 && valueSize(type) > 0;
  to = put(character(character(to, load<u8>(tag)), load<u8>(tag, 1)), 0x3a);
  to = put(put(to, isInteger ? 0x69 : type), 0x3a);
  if (type === 0x5a || type === 0x48) return text(to, tag + 3);
  if (type === 0x41) return character(to, load<u8>(tag, 3));
  if (type !== 0x42) return numeric(to, type, tag + 3);
  const kind = load<u8>(tag, 3);
  to = put(to, kind);
  for (let at = tag + 8; at < end; at += valueSize(kind)) to = numeric(put(to, 0x2c), kind, at);
  return to;
}

function tagEnd(tag: usize): usize {
  const type = load<u8>(tag, 2);
  if (type === 0x42) return tag + 8 + valueSize(load<u8>(tag, 3)) * load<u32>(tag, 4);
  if (valueSize(type)) return tag + 3 + valueSize(type);
  let zeros = 0;
  for (tag += 3; !zeros; tag += 16) zeros = i8x16.bitmask(i8x16.eq(v128.load(tag), i8x16.splat(0)));
  return tag - 15 + ctz(zeros);
}

function valueSize(type: u8): usize {
  const lower = type | 0x20;
  if (lower === 0x63 || lower === 0x61) return 1;
  return lower === 0x73 ? 2 : lower === 0x69 || lower === 0x66 ? 4 : lower === 0x64 ? 8 : 0;
}

function put(to: usize, byte: u8): usize {
  store<u8>(to, byte);
  return to + 1;
}

function character(to: usize, byte: u8): usize {
  if (byte <= CR && (byte === 0 || byte === TAB || byte === LF || byte === CR)) isFaulty = true;
  return put(to, byte);
}

function text(to: usize, from: usize): usize {
  while (true) {
    const some = v128.load(from);
    v128.store(to, some);
    const plain = min(ctz(i8x16.bitmask(i8x16.le_u(some, i8x16.splat(CR)))), 16);
    to += plain;
    from += plain;
    if (plain === 16) continue;
    if (load<u8>(from) === 0) break;
    to = character(to, load<u8>(from++));
  }
  return to;
}

function name(to: usize, at: usize): usize {
  return copy(put(to, TAB), at + 4, load<i32>(at));
}

function field(to: usize, value: i64): usize {
  return integer(put(to, TAB), value);
}

function integer(to: usize, value: i64): usize {
  return digits(value < 0 ? put(to, 0x2d) : to, <u32> abs(value));
}

function digits(to: usize, value: u32): usize {
  if (value < 100) {
    // Which of the two sizes comes next cannot be predicted, so this does not branch on it.
    const isLong = <usize> (value >= 10);
    store<u8>(to, 0x30 + value / 10);
    return put(to + isLong, <u8> (0x30 + value % 10));
  }
  for (let power: u64 = 1; power <= <u64> value; power *= 10) to++;
  for (let at = to; value > 0; value /= 10) store<u8>(--at, 0x30 + value % 10);
  return to;
}

function numeric(to: usize, type: u8, at: usize): usize {
  if (type === 0x66) return real(to, <f64> load<f32>(at));
  if (type === 0x64) return real(to, load<f64>(at));
  const spare = <i32> (32 - 8 * valueSize(type));
  const raised = load<i32>(at) << spare;
  return type < 0x61 ? digits(to, <u32> raised >> spare) : integer(to, raised >> spare);
}

function real(to: usize, value: f64): usize {
  if (!isNaN(value) && reinterpret<i64>(value) < 0) to = put(to, 0x2d);
  value = abs(value);
  if (value === 0) return put(to, 0x30);
  if (!isFinite(value)) {
    // "nan" and "inf", from the lowest byte up.
    store<u32>(to, isNaN(value) ? 0x6e616e : 0x666e69);
    return to + 3;
  }
  let exponent = 5;
  let up = 1.0;
  let down = 1.0;
  for (; value / down >= 1e6; exponent++) down *= 10;
  for (; value * up / down < 1e5; exponent--) {
    up *= 10;
    if (up <= 1e99) continue;
    value *= up;
    up = 1;
  }
  let rest = <i32> nearest(value * up / down);
  if (rest === 1000000) {
    rest = 100000;
    exponent++;
  }
  const isPlain = exponent >= -4 && exponent < 6;
  let whole = isPlain ? exponent + 1 : 1;
  if (whole <= 0) to = put(put(to, 0x30), 0x2e);
  for (let i = whole; i < 0; i++) to = put(to, 0x30);
  for (let power = 100000; rest > 0 || whole > 0; power /= 10) {
    to = put(to, <u8> (0x30 + rest / power));
    rest %= power;
    if (--whole === 0 && rest > 0) to = put(to, 0x2e);
  }
  if (isPlain) return to;
  to = put(put(to, 0x65), exponent < 0 ? 0x2d : 0x2b);
  return digits(abs(exponent) < 10 ? put(to, 0x30) : to, abs(exponent));
}
