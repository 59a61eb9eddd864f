import { firstLanes } from "./vectors";

/** The size of a value of each fixed type, by the type's letter. */
const SIZES = memory.data(256);

export function scanBam(
  bytes: usize,
  end: u32,
  contigs: u32,
  largest: u32,
  offsets: usize,
  ends: usize,
  count: i32,
  most: i32,
): i32 {
  if (load<u8>(SIZES, 0x41) === 0) fillSizes();
  const takesQuery = i8x16(-1, -1, 0, 0, -1, 0, 0, -1, -1, 0, 0, 0, 0, 0, 0, 0);
  const takesReference = i8x16(-1, 0, -1, -1, 0, 0, 0, -1, -1, 0, 0, 0, 0, 0, 0, 0);
  const spread = i8x16(0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12);
  let at = load<u32>(offsets + 4 * count);
  while (count < most && at + 36 <= end) {
    const record = bytes + at;
    if (load<u32>(record) > end - at - 4) break;
    const size = load<u32>(record) + 4;
    const cigar = record + 36 + load<u8>(record, 12);
    const operations = <u32> load<u16>(record, 16);
    const bases = load<u32>(record, 20);
    if (size > largest || bases > size) break;
    const tags = cigar + 4 * operations + (bases + 1 >> 1) + bases;
    if (tags > record + size || cigar === record + 36 || load<u8>(cigar - 1) !== 0) break;
    if (!isPlaced(record + 4, contigs) || !isPlaced(record + 24, contigs)) break;
    if (!areTags(tags, record + size)) break;
    if (operations > 0 && load<u32>(cigar) === bases * 16 + 4) break;

    let onQuery = i32x4.splat(0);
    let onReference = onQuery;
    let bits = onQuery;
    let highest = onQuery;
    for (let i: u32 = 0; i < 4 * operations; i += 16) {
      let four = v128.load(cigar + i);
      if (4 * operations - i < 16) four = v128.and(four, firstLanes(4 * operations - i));
      // Each operation's code in all four of its bytes, so that a look-up gives a whole mask.
      const codes = v128.and(i8x16.swizzle(four, spread), i8x16.splat(15));
      const lengths = i32x4.shr_u(four, 4);
      onQuery = i32x4.add(onQuery, v128.and(lengths, i8x16.swizzle(takesQuery, codes)));
      onReference = i32x4.add(onReference, v128.and(lengths, i8x16.swizzle(takesReference, codes)));
      highest = i8x16.max_u(highest, codes);
      bits = v128.or(bits, lengths);
    }
    if (v128.any_true(i8x16.gt_u(highest, i8x16.splat(8)))) break;
    if (<u64> anyOf(bits) * operations >= 0x80000000) break;
    const isMapped = !(load<u8>(record, 18) & 4);
    if (sumOf(onQuery) !== bases && operations > 0 && bases > 0 && isMapped) break;
    const span = isMapped ? sumOf(onReference) : 0;
    store<f64>(ends + 8 * count, <f64> load<i32>(record, 8) + <f64> span);
    at += size;
    store<u32>(offsets + 4 * ++count, at);
  }
  return count;
}

function fillSizes(): void {
  // The letters AcCsSiIf from the lowest byte up, with their sizes likewise, and then d.
  for (let shift: u64 = 0; shift < 64; shift += 8) {
    const letter = <u8> (<u64> 0x6649695373436341 >> shift);
    store<u8>(SIZES + letter, <u8> (<u64> 0x0404040202010101 >> shift));
  }
  store<u8>(SIZES, 8, 0x64);
}

function sumOf(v: v128): u32 {
  return i32x4.extract_lane(v, 0) + i32x4.extract_lane(v, 1) + i32x4.extract_lane(v, 2) +
    i32x4.extract_lane(v, 3);
}

function anyOf(v: v128): u32 {
  return i32x4.extract_lane(v, 0) | i32x4.extract_lane(v, 1) | i32x4.extract_lane(v, 2) |
    i32x4.extract_lane(v, 3);
}

function isPlaced(at: usize, contigs: u32): bool {
  return load<u32>(at) + 1 <= contigs && load<i32>(at, 4) >= -1;
}

function areTags(tag: usize, end: usize): bool {
  while (tag + 3 < end) {
    const type = load<u8>(tag, 2);
    const size = <usize> load<u8>(SIZES + type);
    if (size) tag += 3 + size;
    else if (type === 0x5a || type === 0x48) {
      let zeros = 0;
      for (tag += 3; !zeros && tag < end; tag += 16) {
        zeros = i8x16.bitmask(i8x16.eq(v128.load(tag), i8x16.splat(0)));
      }
      if (!zeros) return false;
      tag = tag - 15 + ctz(zeros);
    } else {
      const kind = load<u8>(tag, 3);
      const each = <usize> load<u8>(SIZES + kind);
      if (type !== 0x42 || !each || kind === 0x41 || kind === 0x64) return false;
      if (load<u32>(tag, 4) > end - tag) return false;
      tag += 8 + each * load<u32>(tag, 4);
    }
  }
  return tag === end;
}
