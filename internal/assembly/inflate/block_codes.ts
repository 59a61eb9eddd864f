// The two codes of a compressed block: one for literals and lengths, and one for distances.

import { bitsAt, position, seek, take } from "./bits";
import { DISTANCE_CODE, firstRank, LITERAL_CODE, makeCode, symbolOf, wordOf } from "./huffman";
import { DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_SYMBOLS } from "./symbols";

const LENGTHS = memory.data(288 + 32 + 16);
const ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

function makeCodes(literals: u32, distances: u32): bool {
  return makeCode(LITERAL_CODE, LENGTHS, literals) &&
    makeCode(DISTANCE_CODE, LENGTHS + literals, distances);
}

/** RFC 1951, section 3.2.6. */
export function makeFixedCodes(): void {
  memory.fill(LENGTHS, 8, 288);
  memory.fill(LENGTHS + 144, 9, 112);
  memory.fill(LENGTHS + 256, 7, 24);
  memory.fill(LENGTHS + 288, 5, 32);
  makeCodes(288, 32);
}

/** For any seven bits, the symbol that they begin with, above its length in three bits. */
const LENGTH_TABLE = memory.data(128);

function makeLengthTable(): void {
  for (let rank: u32 = 0; rank < firstRank(LITERAL_CODE, 16); rank++) {
    const symbol = symbolOf(LITERAL_CODE, rank);
    const length = <u32> load<u8>(LENGTHS + symbol);
    for (let bits = wordOf(LITERAL_CODE, rank); bits < 128; bits += 1 << length) {
      store<u8>(bits, symbol << 3 | length, LENGTH_TABLE);
    }
  }
}

/** The lengths of a block's own words come in a third code, with runs (section 3.2.7). */
export function takeCodes(): bool {
  const literals = take(5) + 257;
  const distances = take(5) + 1;
  const listed = take(4) + 4;
  if (literals > LITERAL_SYMBOLS || distances > DISTANCE_SYMBOLS) return false;
  for (let i: u32 = 0; i < 19; i++) {
    store<u8>(LENGTHS + load<u8>(ORDER + i), i < listed ? take(3) : 0);
  }
  if (!makeCode(LITERAL_CODE, LENGTHS, 19) || firstRank(LITERAL_CODE, 16) < 2) return false;
  makeLengthTable();

  const end = LENGTHS + literals + distances;
  for (let at = LENGTHS; at < end;) {
    const entry = <u32> load<u8>(<u32> bitsAt(position) & 127, LENGTH_TABLE);
    const symbol = entry >> 3;
    seek(position + (entry & 7));
    if (symbol < 16) {
      store<u8>(at++, symbol);
      continue;
    }
    const count: u32 = symbol === 16 ? 3 + take(2) : symbol === 17 ? 3 + take(3) : 11 + take(7);
    if (at + count > end || (symbol === 16 && at === LENGTHS)) return false;
    const run = i8x16.splat(symbol === 16 ? load<i8>(at - 1) : 0);
    for (let done: u32 = 0; done < count; done += 16) v128.store(at + done, run);
    at += count;
  }
  return load<u8>(LENGTHS + END_OF_BLOCK) > 0 && makeCodes(literals, distances);
}
