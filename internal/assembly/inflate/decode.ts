import { ENDED, FULL, INVALID, STARVED, TOKENS, TOKENS_SIZE } from "../../inflate_layout";
import { bitsAt, lowBits, position, seek, take } from "./bits";
import { makeFixedCodes, takeCodes } from "./block_codes";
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
import { DISTANCE_BITS, DISTANCES, MAIN, MAIN_BITS, makeTables, SPARE } from "./tables";
import { LITERALS, literalToken, LONG, matchToken } from "./tokens";

/** Where the tokens end that `decode` has put at TOKENS. */
export let tokensEnd: usize = 0;

const LIMIT: usize = TOKENS + TOKENS_SIZE;

/** A length and a distance, each with its longest word and most extra bits. */
const MOST_BITS: u32 = 15 + 5 + 15 + 13;

// The types of block (RFC 1951, section 3.2.3). The fourth is reserved, and here stands for none.
const STORED: u32 = 0;
const FIXED: u32 = 1;
const DYNAMIC: u32 = 2;
const NONE: u32 = 3;

let block = NONE;
let isLast = false;
let storedSize: u32 = 0;
/** The type of block that the tables were made for. */
let tablesOf = NONE;

/** A step's answer when there is more to do. */
const ONWARD = -1;

export function restart(): void {
  block = NONE;
  isLast = false;
}

/** Decodes from one bit up to another, and says why it stopped. `position` is then the next bit. */
export function decode(from: u32, end: u32): i32 {
  seek(from);
  tokensEnd = TOKENS;
  while (block !== NONE || !isLast) {
    if (block === FIXED || block === DYNAMIC) decodeCommon(end);
    if (tokensEnd + 8 > LIMIT) return FULL;
    const start = position;
    const status = block === NONE
      ? takeHeader(end)
      : block === STORED
      ? takeStored(end)
      : takeToken(end);
    if (status === STARVED) seek(start);
    if (status !== ONWARD) return status;
  }
  return ENDED;
}

function takeHeader(end: u32): i32 {
  const last = take(1), type = take(2);
  let isValid = type !== NONE;
  if (type === STORED) {
    seek((position + 7) & ~7);
    storedSize = take(16);
    isValid = (storedSize ^ take(16)) === 0xffff;
  } else if (type === DYNAMIC) {
    tablesOf = NONE;
    isValid = takeCodes();
  }
  if (position > end) return STARVED;
  if (!isValid) return INVALID;
  if (type !== STORED && type !== tablesOf) {
    if (type === FIXED) makeFixedCodes();
    makeTables();
    tablesOf = type;
  }
  isLast = last === 1;
  block = type;
  return ONWARD;
}

function takeStored(end: u32): i32 {
  const count = min(min(storedSize, (end - position) >> 3), <u32> (LIMIT - tokensEnd - 4));
  if (count === 0 && storedSize > 0) return STARVED;
  addToken(LONG | LITERALS | count << 8);
  memory.copy(tokensEnd, position >> 3, count);
  tokensEnd += (count + 3) & ~3;
  seek(position + 8 * count);
  if ((storedSize -= count) === 0) block = NONE;
  return ONWARD;
}

function addToken(token: u32): void {
  store<u32>(tokensEnd, token);
  tokensEnd += 4;
}

/** Decodes one symbol or match as the specification tells it, with every check. */
function takeToken(end: u32): i32 {
  const symbol = takeSymbol(LITERAL_CODE);
  let isValid = symbol < LITERAL_SYMBOLS;
  let token = literalToken(symbol);
  if (isValid && symbol > END_OF_BLOCK) {
    const length = lengthBase(symbol) + take(lengthBits(symbol));
    const second = takeSymbol(DISTANCE_CODE);
    isValid = second < DISTANCE_SYMBOLS;
    if (isValid) token = matchToken(length, distanceBase(second) + take(distanceBits(second)));
  }
  if (position > end) return STARVED;
  if (!isValid) return INVALID;
  if (symbol === END_OF_BLOCK) block = NONE;
  else addToken(token);
  return ONWARD;
}

function extraBits(bits: u64, entry: u64): u32 {
  return (<u32> bits >> (<u32> entry >> 8)) & (<u32> entry >> 16);
}

/**
 * Does what `takeToken` does for as long as the tables know the answer and the end is not near.
 * The next entry is found from the bits at hand, so that reloading them is not waited for. All
 * accesses are eight bytes wide, which lets V8 check their bounds against one register.
 */
function decodeCommon(end: u32): void {
  const lastStart = end - MOST_BITS - SPARE;
  let at = position - SPARE;
  let out = tokensEnd;
  let bits = bitsAt(at);
  let place = <u32> bits & lowBits(MAIN_BITS) << SPARE;
  for (; at <= lastStart; out += 4) {
    if (out >= LIMIT) break;
    const entry = load<u64>(place, MAIN);
    const used = <u32> entry & 63;
    if (used) {
      place = <u32> (bits >> used) & lowBits(MAIN_BITS) << SPARE;
      store<u64>(out, <u32> (entry >> 32) + (extraBits(bits, entry) << 8));
      at += used;
    } else {
      if (!entry) break;
      const shift = (<u32> entry >> 8) & 255, extra = <u32> entry >> 16;
      const length = <u32> (entry >> 32) + ((<u32> bits >> shift) & lowBits(extra));
      const first = shift - SPARE + extra;
      const rest = bits >> first;
      const distance = load<u64>(DISTANCES + (<u32> rest & lowBits(DISTANCE_BITS) << SPARE));
      const second = <u32> distance & 63;
      if (!second) break;
      place = <u32> (rest >> second) & lowBits(MAIN_BITS) << SPARE;
      store<u64>(out, matchToken(length, <u32> (distance >> 32) + extraBits(rest, distance)));
      at += first + second;
    }
    bits = bitsAt(at);
  }
  seek(at + SPARE);
  tokensEnd = out;
}
