// The two codes of a compressed block: one for literals and lengths, and one for distances.

import { take } from "./bits";
import { DISTANCE_CODE, firstRank, LITERAL_CODE, makeCode, takeSymbol } from "./huffman";
import { DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_SYMBOLS } from "./symbols";

const LENGTHS = memory.data(288 + 32);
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

  const end = LENGTHS + literals + distances;
  for (let at = LENGTHS; at < end;) {
    const symbol = takeSymbol(LITERAL_CODE);
    if (symbol < 16) {
      store<u8>(at++, symbol);
      continue;
    }
    const count = symbol === 16 ? 3 + take(2) : symbol === 17 ? 3 + take(3) : 11 + take(7);
    if (at + count > end || (symbol === 16 && at === LENGTHS)) return false;
    memory.fill(at, symbol === 16 ? load<u8>(at - 1) : 0, count);
    at += count;
  }
  return load<u8>(LENGTHS + END_OF_BLOCK) > 0 && makeCodes(literals, distances);
}
