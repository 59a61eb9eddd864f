import { firstLanes } from "./vectors";

const TAB: u8 = 9;

export function countTabs(bytes: usize, from: i32, to: i32): i32 {
  const tab = i8x16.splat(TAB);
  let count = 0;
  for (; from + 32 <= to; from += 32) {
    const low = i8x16.bitmask(i8x16.eq(v128.load(bytes + from), tab));
    count += popcnt(low | i8x16.bitmask(i8x16.eq(v128.load(bytes + from, 16), tab)) << 16);
  }
  for (; from < to; from += 16) {
    const v = v128.and(v128.load(bytes + from), firstLanes(min(to - from, 16)));
    count += popcnt(i8x16.bitmask(i8x16.eq(v, tab)));
  }
  return count;
}

function tabsAt(at: usize, tab: v128): u64 {
  return <u64> i8x16.bitmask(i8x16.eq(v128.load(at), tab));
}

/** By byte, the allele that it is, or else -2. */
const ALLELES = memory.data(256);

export function readDiploids(bytes: usize, size: i32, alleles: usize, phased: usize): i32 {
  memory.fill(ALLELES, 0xfe, 256);
  store<i8>(ALLELES + 0x2e, -1);
  for (let digit = 0; digit < 10; digit++) store<u8>(ALLELES + 0x30 + digit, digit);
  const end = bytes + size;
  const tab = i8x16.splat(TAB);
  let column = bytes;
  let count = 0;
  for (let at = bytes; at < end; at += 64) {
    let tabs = tabsAt(at, tab) | tabsAt(at + 16, tab) << 16 | tabsAt(at + 32, tab) << 32 |
      tabsAt(at + 48, tab) << 48;
    if (end - at < 64) tabs &= (<u64> 1 << (end - at)) - 1;
    for (; tabs; tabs &= tabs - 1) {
      const first = <i32> load<i8>(load<u8>(column), ALLELES);
      const second = <i32> load<i8>(load<u8>(column, 2), ALLELES);
      if (first === -2 || second === -2) return -1;
      // The second and fourth bytes: `/` or `|`, then `:` or a tab.
      const marks = load<u32>(column) & 0xff00ff00;
      if (marks === 0x3a002f00 || marks === 0x09002f00) store<u8>(phased + count, 0);
      else if (marks === 0x3a007c00 || marks === 0x09007c00) store<u8>(phased + count, 1);
      else return -1;
      store<i32>(alleles + count * 8, first);
      store<i32>(alleles + count++ * 8, second, 4);
      column = at + <usize> ctz(tabs) + 1;
    }
  }
  return count;
}
