// The data of a compressed block: literal bytes, and matches that copy earlier output. The window
// starts where the stream does for as long as that is in reach, so a match before it is an error.

import { INVALID, STARVED, WINDOW, WINDOW_SIZE } from "../../inflate_layout";
import { bitsAt, lowBits, position, seek, take } from "./bits";
import { DISTANCE_CODE, LITERAL_CODE, takeSymbol } from "./huffman";
import {
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceBits,
  END_OF_BLOCK,
  lengthBase,
  lengthBits,
  LITERAL_SYMBOLS,
} from "./symbols";
import { DISTANCE_BITS, DISTANCES, IS_MATCH, MAIN, MAIN_BITS, SPARE } from "./tables";

/** Where the output ends. */
export let written: usize = 0;

export function writeAt(place: usize): void {
  written = place;
}

const START: usize = WINDOW;
export const LIMIT: usize = WINDOW + WINDOW_SIZE;

// What a step answers when it is not a reason to stop.
export const ONWARD = -1;
export const BLOCK_ENDED = -2;

/** Reads one literal or match as the specification tells it, with every check. */
export function takeOne(end: u32): i32 {
  const symbol = takeSymbol(LITERAL_CODE);
  if (position > end) return STARVED;
  if (symbol === END_OF_BLOCK) return BLOCK_ENDED;
  if (symbol < END_OF_BLOCK) {
    store<u8>(written++, symbol);
    return ONWARD;
  }
  if (symbol >= LITERAL_SYMBOLS) return INVALID;
  const length = lengthBase(symbol) + take(lengthBits(symbol));
  const second = takeSymbol(DISTANCE_CODE);
  if (second >= DISTANCE_SYMBOLS) return position > end ? STARVED : INVALID;
  const distance = <usize> distanceBase(second) + take(distanceBits(second));
  if (position > end) return STARVED;
  if (written - distance < START) return INVALID;
  for (const stop = written + length; written < stop; written++) {
    store<u8>(written, load<u8>(written - distance));
  }
  return ONWARD;
}

/** A length and a distance, each with its longest word and most extra bits. */
const MOST_BITS: u32 = 15 + 5 + 15 + 13;

function extraBits(bits: u64, entry: u64): u32 {
  return (<u32> bits >> (<u32> entry >> 8)) & (<u32> entry >> 16);
}

/**
 * Does what `takeOne` does for as long as the tables know the answer and no end is near. Literals
 * are copied out of their entry as a match is out of the window, so no branch has to guess which
 * comes next; the tables lie above the window. The next entry is found from the bits at hand, so
 * that reloading them is not waited for.
 */
export function takeCommon(end: u32): void {
  const lastStart = end - MOST_BITS - SPARE;
  let at = position - SPARE;
  let out = written;
  let bits = bitsAt(at);
  let place = <u32> bits & lowBits(MAIN_BITS) << SPARE;
  while (at <= lastStart) {
    if (out >= LIMIT) break;
    const entry = load<u64>(place, MAIN);
    const value = <u32> (entry >> 32);
    const used = <u32> entry & 63;
    if (used) {
      const earlier = out - (value >> 8) - extraBits(bits, entry);
      const from = select<usize>(earlier, MAIN + place + 5, <u32> entry & IS_MATCH);
      if (from < START) break;
      place = <u32> (bits >> used) & lowBits(MAIN_BITS) << SPARE;
      bits = bitsAt(at += used);
      const first = v128.load(from), second = v128.load(from + 16);
      v128.store(out, first);
      v128.store(out + 16, second);
      out += value & 255;
      continue;
    }
    if (!entry) break;
    const length = value + extraBits(bits, entry);
    const lengthUsed = ((<u32> entry >> 8) & 255) - SPARE + popcnt(<u32> entry >> 16);
    const rest = bits >> lengthUsed;
    const next = load<u64>(<u32> rest & lowBits(DISTANCE_BITS) << SPARE, DISTANCES);
    const distanceUsed = <u32> next & 63;
    const distance = <usize> (next >> 32) + extraBits(rest, next);
    if (!distanceUsed || out - distance < START) break;
    place = <u32> (rest >> distanceUsed) & lowBits(MAIN_BITS) << SPARE;
    bits = bitsAt(at += lengthUsed + distanceUsed);
    copyMatch(out, distance, length);
    out += length;
  }
  seek(at + SPARE);
  written = out;
}

/** For each period up to 15, the lanes that repeat it. Row 0 has how far they then reach. */
const PERIODS = memory.data(16 * 16, 16);
for (let period: u32 = 1; period < 16; period++) {
  store<u8>(PERIODS + period, 16 - 16 % period);
  for (let lane: u32 = 0; lane < 16; lane++) store<u8>(PERIODS + 16 * period + lane, lane % period);
}

/** A match may overlap what it writes, and then repeats it. */
function copyMatch(out: usize, distance: usize, length: usize): void {
  if (distance >= 16) {
    for (let to = out; to < out + length; to += 16) v128.store(to, v128.load(to - distance));
    return;
  }
  const pattern = i8x16.swizzle(v128.load(out - distance), v128.load(PERIODS + 16 * distance));
  const step = <usize> load<u8>(PERIODS + distance);
  for (let to = out; to < out + length; to += step) v128.store(to, pattern);
}
