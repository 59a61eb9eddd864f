import { ENDED, FULL, INVALID, STARVED } from "../../inflate_layout";
import { position, seek, take } from "./bits";
import { makeFixedCodes, takeCodes } from "./block_codes";
import { BLOCK_ENDED, LIMIT, ONWARD, takeCommon, takeOne, writeAt, written } from "./data";
import { makeTables } from "./tables";

// The types of block (RFC 1951, section 3.2.3). The fourth is reserved, and here stands for none.
const STORED: u32 = 0;
const FIXED: u32 = 1;
const DYNAMIC: u32 = 2;
const NONE: u32 = 3;

let block = NONE;
let isLast = false;
let storedLeft: u32 = 0;
/** The type of block that the tables were made for. */
let tablesOf = NONE;

export function restart(): void {
  block = NONE;
  isLast = false;
}

/**
 * Inflates from one bit up to another into the window at `out`, and says why it stopped.
 * `position` and `written` then say how far it came.
 */
export function inflate(from: u32, end: u32, out: usize): i32 {
  seek(from);
  writeAt(out);
  while (block !== NONE || !isLast) {
    if (block === FIXED || block === DYNAMIC) takeCommon(end);
    if (written >= LIMIT) return FULL;
    const start = position;
    const status = block === NONE
      ? takeHeader(end)
      : block === STORED
      ? takeStored(end)
      : takeOne(end);
    if (status === STARVED) seek(start);
    if (status === BLOCK_ENDED) block = NONE;
    else if (status !== ONWARD) return status;
  }
  return ENDED;
}

function takeHeader(end: u32): i32 {
  const last = take(1), type = take(2);
  let isValid = type !== NONE;
  if (type === STORED) {
    seek((position + 7) & ~7);
    storedLeft = take(16);
    isValid = (storedLeft ^ take(16)) === 0xffff;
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
  if (storedLeft === 0) return BLOCK_ENDED;
  const count = min(min(storedLeft, (end - position) >> 3), <u32> (LIMIT - written));
  memory.copy(written, position >> 3, count);
  writeAt(written + count);
  seek(position + 8 * count);
  storedLeft -= count;
  return count > 0 ? ONWARD : STARVED;
}
