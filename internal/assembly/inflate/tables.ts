// Each lookup has to wait for the one before it, and that wait is what inflating costs. So the
// main table answers with as much as it can: up to three literals, or a short match's length
// together with its distance. An entry is a u64, and 0 where the tables cannot help.
//
//   Entry          Byte 0                Byte 1          Bytes 2 and 3    Bytes 4 to 7
//   literals       bits used                                              count, then the bytes
//   short match    bits used, IS_MATCH   bits of words   mask of extras   length, distance's base
//   other length   0                     bits of word    mask of extras   base
//   distance       bits used             bits of word    mask of extras   base
//
// A table grows one bit at a time: it is doubled, and what takes exactly that many bits is added.

import { lowBits } from "./bits";
import { DISTANCE_CODE, firstRank, LITERAL_CODE, symbolOf, wordOf } from "./huffman";
import {
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceBits,
  END_OF_BLOCK,
  lengthBase,
  lengthBits,
  LITERAL_SYMBOLS,
} from "./symbols";

export const MAIN_BITS: u32 = 12;
export const DISTANCE_BITS: u32 = 9;
export const MAIN = memory.data(8 << <i32> MAIN_BITS, 64);
export const DISTANCES = memory.data(8 << <i32> DISTANCE_BITS, 64);

export const IS_MATCH: u32 = 128;

/** A short match is at most two vectors long, and does not overlap what it writes. */
const SHORT: u32 = 32;

/** The decoder keeps this many used bits below the next, so that a mask gives an entry's address. */
export const SPARE: u32 = 3;

function entry(bits: u32, wordBits: u32, extra: u32, value: u32): u64 {
  return <u64> (bits | (wordBits + SPARE) << 8 | lowBits(extra) << 16) | <u64> value << 32;
}

function double(table: usize, bits: u32): void {
  memory.copy(table + (4 << bits), table, 4 << bits);
}

/** For each distance's rank, a short match's entry that still lacks the length. */
const DISTANCE_PARTS = memory.data(32 * 8, 8);

function makeDistances(): void {
  store<u64>(DISTANCES, 0);
  for (let bits: u32 = 1, rank: u32 = 0; bits < MAIN_BITS; bits++) {
    if (bits <= DISTANCE_BITS) double(DISTANCES, bits);
    for (const end = firstRank(DISTANCE_CODE, bits + 1); rank < end; rank++) {
      const symbol = symbolOf(DISTANCE_CODE, rank);
      const extra = distanceBits(symbol);
      const base = symbol < DISTANCE_SYMBOLS ? distanceBase(symbol) : 0;
      store<u64>(DISTANCE_PARTS + 8 * rank, entry(bits + extra, bits, extra, base << 8));
      if (bits > DISTANCE_BITS || !base) continue;
      const place = DISTANCES + 8 * wordOf(DISTANCE_CODE, rank);
      store<u64>(place, entry(bits + extra, bits, extra, base));
    }
  }
}

/** Short lengths with their extra bits spelled out: the place as u16, the bits, and the length. */
const SHORT_LENGTHS = memory.data(<i32> SHORT * 4, 4);
let shortLengthsEnd: usize = 0;

/** The runs of one or two literals, shortest first: the place, then the entry's upper half. */
const RUNS = memory.data((256 + 2048) * 8, 8);
/** For each number of bits, where its runs start, and where those of one literal end. */
const RUN_STARTS = memory.data(16 * 4, 4);
const SINGLES_ENDS = memory.data(16 * 4, 4);
let runsEnd: usize = 0;

function addRun(place: u32, bits: u32, literals: u32): void {
  store<u64>(place, <u64> bits | <u64> literals << 32, MAIN);
  if (bits === MAIN_BITS || (literals & 3) === 3) return;
  store<u64>(runsEnd, <u64> place | <u64> literals << 32);
  runsEnd += 8;
}

function addSymbols(bits: u32): void {
  store<u32>(RUN_STARTS + 4 * bits, runsEnd);
  const end = firstRank(LITERAL_CODE, bits + 1);
  for (let rank = firstRank(LITERAL_CODE, bits); rank < end; rank++) {
    const symbol = symbolOf(LITERAL_CODE, rank);
    const place = 8 * wordOf(LITERAL_CODE, rank);
    if (symbol < END_OF_BLOCK) addRun(place, bits, 1 | symbol << 8);
    if (symbol <= END_OF_BLOCK || symbol >= LITERAL_SYMBOLS) continue;
    const extra = lengthBits(symbol), base = lengthBase(symbol);
    store<u64>(place, entry(0, bits, extra, base), MAIN);
    for (let more: u32 = 0; more <= lowBits(extra) && base + more <= SHORT; more++) {
      if (bits + extra >= MAIN_BITS) break;
      const item = (place | (8 * more) << bits) | (bits + extra) << 16 | (base + more) << 24;
      store<u32>(shortLengthsEnd, item);
      shortLengthsEnd += 4;
    }
  }
  store<u32>(SINGLES_ENDS + 4 * bits, runsEnd);
}

/** Puts each literal in front of each run that makes up the bits. */
function addLongerRuns(bits: u32): void {
  for (let first: u32 = 1; first < bits; first++) {
    const singles = load<usize>(RUN_STARTS + 4 * first);
    const singlesEnd = load<usize>(SINGLES_ENDS + 4 * first);
    if (singles === singlesEnd) continue;
    const end = load<usize>(RUN_STARTS + 4 * (bits - first + 1));
    for (let run = load<usize>(RUN_STARTS + 4 * (bits - first)); run < end; run += 8) {
      const place = load<u32>(run) << first;
      const literals = load<u32>(run, 4);
      const rest = (literals & 255) + (literals >> 8 << 16);
      for (let single = singles; single < singlesEnd; single += 8) {
        const item = load<u64>(single);
        addRun(<u32> item | place, bits, <u32> (item >> 32) + rest);
      }
    }
  }
}

/** Puts each short length in front of each distance that makes up the bits and cannot overlap. */
function addMatches(bits: u32): void {
  for (let at = SHORT_LENGTHS; at < shortLengthsEnd; at += 4) {
    const item = load<u32>(at);
    const first = (item >> 16) & 255, length = item >> 24;
    if (first >= bits) continue;
    const part = <u64> (IS_MATCH | first | first << 8) | <u64> length << 32;
    const end = firstRank(DISTANCE_CODE, bits - first + 1);
    for (let rank = firstRank(DISTANCE_CODE, bits - first); rank < end; rank++) {
      const distance = load<u64>(DISTANCE_PARTS + 8 * rank);
      if (<u32> (distance >> 40) < length) continue;
      const place = (item & 0xffff) | (8 * wordOf(DISTANCE_CODE, rank)) << first;
      store<u64>(place, distance + part, MAIN);
    }
  }
}

export function makeTables(): void {
  makeDistances();
  shortLengthsEnd = SHORT_LENGTHS;
  runsEnd = RUNS;
  store<u64>(MAIN, 0);
  for (let bits: u32 = 1; bits <= MAIN_BITS; bits++) {
    double(MAIN, bits);
    addSymbols(bits);
    addLongerRuns(bits);
    addMatches(bits);
  }
}
