// A Huffman code follows from the length of each symbol's code word: words count upwards, by
// length and then by symbol (RFC 1951, section 3.2.2). A symbol's place in that order is its rank.

import { bitsAt, position, seek } from "./bits";

// The parts of a code in memory. The first four hold one u32 for each length.
/** The first word that is too high for a length. Words are padded to 15 bits here. */
const LIMITS: usize = 0;
/** What to add to a word to get its rank. */
const SHIFTS: usize = 64;
const NEXT_RANKS: usize = 128;
const FIRST_RANKS: usize = 192;
/** For each rank, the symbol and its word as the input has it, both u16. */
const RANKED: usize = 272;

export const LITERAL_CODE = memory.data(<i32> RANKED + 288 * 4, 16);
export const DISTANCE_CODE = memory.data(<i32> RANKED + 32 * 4, 16);

const REVERSED = memory.data(256);
for (let byte: u32 = 1; byte < 256; byte++) {
  store<u8>(byte, load<u8>(byte >> 1, REVERSED) >> 1 | <u8> byte << 7, REVERSED);
}

/** Words are packed from their high end, unlike everything else. This turns 15 bits round. */
function reversed(word: u32): u32 {
  return <u32> load<u8>(word & 255, REVERSED) << 7 | load<u8>(word >> 8, REVERSED) >> 1;
}

/** The symbols that have a word, each with its length in the upper half. */
const USED = memory.data(289 * 4, 4);

/**
 * Makes a code from a byte for each symbol, and tells whether every run of bits begins exactly one
 * word. As in zlib, a code with no word or with a single one-bit word passes too.
 */
export function makeCode(code: usize, lengths: usize, symbols: u32): bool {
  memory.fill(code + NEXT_RANKS, 0, 64);
  let usedEnd = USED;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = <u32> load<u8>(lengths + symbol);
    // Always written and not always kept, which is cheaper than a branch.
    store<u32>(usedEnd, symbol | length << 16);
    usedEnd += 4 * <usize> (length > 0);
  }
  for (let used = USED; used < usedEnd; used += 4) {
    const place = code + 4 * (load<u32>(used) >> 16);
    store<u32>(place, load<u32>(place, NEXT_RANKS) + 1, NEXT_RANKS);
  }
  let limit: u32 = 0;
  let ranks: u32 = 0;
  for (let length: u32 = 1; length <= 15; length++) {
    const place = code + 4 * length;
    const count = load<u32>(place, NEXT_RANKS);
    store<u32>(place, ranks, FIRST_RANKS);
    store<u32>(place, ranks, NEXT_RANKS);
    store<u32>(place, ranks - (limit >> (15 - length)), SHIFTS);
    store<u32>(place, limit += count << (15 - length), LIMITS);
    ranks += count;
  }
  store<u32>(code + 4 * 16, ranks, FIRST_RANKS);
  if (limit !== 1 << 15 && (ranks > 1 || limit !== ranks << 14)) return false;

  for (let used = USED; used < usedEnd; used += 4) {
    const symbol = load<u32>(used) & 0xffff, length = load<u32>(used) >> 16;
    const place = code + 4 * length;
    const rank = load<u32>(place, NEXT_RANKS);
    store<u32>(place, rank + 1, NEXT_RANKS);
    const word = reversed((rank - load<u32>(place, SHIFTS)) << (15 - length));
    store<u32>(code + 4 * rank, symbol | word << 16, RANKED);
  }
  return true;
}

/** Takes lengths up to 16, whose first rank is the number of words. */
export function firstRank(code: usize, length: u32): u32 {
  return load<u32>(code + 4 * length, FIRST_RANKS);
}

export function symbolOf(code: usize, rank: u32): u32 {
  return load<u16>(code + 4 * rank, RANKED);
}

export function wordOf(code: usize, rank: u32): u32 {
  return load<u16>(code + 4 * rank, RANKED + 2);
}

/** Higher than any real symbol. */
const NO_SYMBOL: u32 = 999;

/** Reads one word, without the help of a table. */
export function takeSymbol(code: usize): u32 {
  const word = reversed(<u32> bitsAt(position) & 0x7fff);
  // The limit of length 0 is 0, so the number of limits passed is the word's length.
  let length: u32 = 0;
  for (let at = code; at < code + 64; at += 16) {
    length += popcnt(i32x4.bitmask(i32x4.le_s(v128.load(at, LIMITS), i32x4.splat(word))));
  }
  // Only a code of one bit or none has runs that begin no word.
  seek(position + (length > 15 ? 1 : length));
  if (length > 15) return NO_SYMBOL;
  return symbolOf(code, (word >> (15 - length)) + load<u32>(code + 4 * length, SHIFTS));
}
