/**
 * Encodes the rANS of CRAM 3.0 (CRAM codecs, section 2). The decoder undoes the steps in reverse, so
 * the symbols are taken from the last to the first, and the output grows towards its start.
 *
 * @module
 */

import { Bytes } from "./bytes.ts";

const LANES = 4;
/** A state stays between this and 256 times this. */
const LEAST = 1 << 23;
/** What the specification has the frequencies add up to: one less than the slots. */
const TOTAL = 4095;

/** By previous symbol and symbol: first the count, and then `first slot << 16 | frequency`. */
const TABLE = new Int32Array(256 << 8);
let scratch = new Uint8Array();

/** Order 1 predicts each symbol from the one before. There must be at least four. */
export function encodeRans4x8(
  data: Uint8Array,
  order: 0 | 1,
  out: Bytes = new Bytes(),
): Uint8Array {
  const tables = new Bytes();
  count(data, order);
  const row = (context: number): Int32Array => TABLE.subarray(context << 8, context + 1 << 8);
  if (order === 0) writeRow(tables, row(0));
  else {
    const isUsed = new Uint8Array(256);
    for (let i = 0; i < TABLE.length; i++) if (TABLE[i]) isUsed[i >> 8] = 1;
    writeSymbols(tables, isUsed, (context) => writeRow(tables, row(context)));
  }
  const body = encodeSymbols(data, order);
  const head = out.byte(order).uint32(tables.length + body.length).uint32(data.length);
  return head.copy(tables.view).copy(body).view;
}

function count(data: Uint8Array, order: number): void {
  TABLE.fill(0, 0, order === 0 ? 256 : TABLE.length);
  const mask = order === 0 ? 0 : 0xff00;
  for (let i = 0, pair = 0; i < data.length; i++) TABLE[pair = pair << 8 & mask | data[i]!]!++;
  // Each lane's part starts afresh, as if after a zero.
  for (let lane = 1; lane < LANES * order; lane++) TABLE[data[lane * (data.length >> 2)]!]!++;
}

/** Lists the symbols that occur. The second of two neighbours is followed by how many more follow. */
function writeSymbols(out: Bytes, counts: ArrayLike<number>, each: (symbol: number) => void): void {
  for (let symbol = 0, run = 0; symbol < 256; symbol++) {
    if (!counts[symbol]) continue;
    if (run > 0) run--;
    else {
      out.byte(symbol);
      if (symbol > 0 && counts[symbol - 1]) {
        while (counts[symbol + run + 1]) run++;
        out.byte(run);
      }
    }
    each(symbol);
  }
  out.byte(0);
}

/** Scales counts to frequencies, writes those, and gives each symbol its slots. */
function writeRow(out: Bytes, row: Int32Array): void {
  let [sum, kinds, commonest] = [0, 0, 0];
  for (let symbol = 0; symbol < 256; symbol++) {
    sum += row[symbol]!;
    if (row[symbol]) kinds++;
    if (row[symbol]! > row[commonest]!) commonest = symbol;
  }
  // A slot is kept back for each symbol, so that rounding the rare ones up cannot overdraw.
  let left = TOTAL;
  for (let symbol = 0; symbol < 256; symbol++) {
    if (row[symbol]) left -= row[symbol] = 1 + Math.floor(row[symbol]! * (TOTAL - kinds) / sum);
  }
  row[commonest]! += left;
  writeSymbols(out, row, (symbol) => out.itf8(row[symbol]!));
  for (let symbol = 0, slot = 0; symbol < 256; symbol++) {
    const frequency = row[symbol]!;
    row[symbol] = slot << 16 | frequency;
    slot += frequency;
  }
}

/** The hot loop. In order 0 the lanes take symbols in turn. In order 1 each has a part. */
function encodeSymbols(data: Uint8Array, order: number): Uint8Array {
  // No symbol takes more than 12 bits.
  const most = data.length + (data.length >> 1) + 32;
  if (scratch.length < most) scratch = new Uint8Array(most + (most >>> 1));
  const out = scratch, states = new Int32Array(LANES).fill(LEAST), part = data.length >> 2;
  let at = out.length;
  for (let step = data.length - 1; step >= 0; step--) {
    let lane = step & 3, index = step, context = 0;
    if (order === 1) {
      if (step >> 2 >= part) lane = 3;
      else index = Math.imul(lane, part) + (step >> 2) | 0;
      if (step >= LANES) context = data[index - 1]! << 8;
    }
    const entry = TABLE[context | data[index]!]!, frequency = entry & 0xffff;
    let state = states[lane]!;
    for (; state >= frequency << 19; state >>= 8) out[--at] = state;
    const quotient = state / frequency | 0;
    states[lane] = state + Math.imul(quotient, 4096 - frequency) + (entry >> 16);
  }
  for (let lane = LANES - 1; lane >= 0; lane--) {
    for (let shift = 24; shift >= 0; shift -= 8) out[--at] = states[lane]! >> shift;
  }
  return out.subarray(at);
}
