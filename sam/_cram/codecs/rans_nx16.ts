/** The rANS of CRAM 3.1: 4 or 32 states, topped up 16 bits at a time (CRAM codecs, section 3). */

import { Cursor, Damage } from "../cursor.ts";
import { clearFrequencies, decodeSymbols, forEachSymbol, setFrequencies } from "./rans.ts";
import { decodeFrame, ORDER_1, readSize, RUNS, STORED } from "./transforms.ts";

const WIDE = 4;
const WHAT = "rANS data";

/** More than a table of 256 by 256 frequencies can take. */
const LARGEST_TABLE = 1 << 20;

export function decodeRansNx16(data: Uint8Array, most: number): Promise<Uint8Array> {
  return decodeFrame(new Cursor(data, WHAT), most, decodeRuns);
}

/** Runs of chosen symbols may have been cut to one, with their lengths kept apart. */
function decodeRuns(input: Cursor, size: number, flags: number): Uint8Array {
  if (!(flags & RUNS)) return decodeEntropy(input, size, flags);
  const sizeAndIsStored = readSize(input, 2 * (size + 257) + 1);
  const literalCount = readSize(input, size);
  const runsSize = Math.floor(sizeAndIsStored / 2);
  const runs = new Cursor(
    sizeAndIsStored & 1 ? input.take(runsSize) : decodeNested(input, runsSize, lanesOf(flags)),
    WHAT,
  );
  const hasRuns = new Uint8Array(256);
  for (const symbol of runs.take(runs.byte() || 256)) hasRuns[symbol] = 1;
  const literals = decodeEntropy(input, literalCount, flags);
  const output = new Uint8Array(size);
  let at = 0;
  for (let i = 0; i < literalCount; i++) {
    const symbol = literals[i]!;
    const end = at + 1 + (hasRuns[symbol] ? runs.uint7() : 0);
    if (end > size) throw new Damage("a run is longer than its block");
    while (at < end) output[at++] = symbol;
  }
  if (at < size) throw input.ranOut();
  return output;
}

function lanesOf(flags: number): number {
  return flags & WIDE ? 32 : 4;
}

function decodeEntropy(input: Cursor, size: number, flags: number): Uint8Array {
  if (flags & STORED || size === 0) return input.take(size);
  return (flags & ORDER_1 ? decodeOrder1 : decodeOrder0)(input, size, lanesOf(flags));
}

function decodeNested(input: Cursor, size: number, lanes: number): Uint8Array {
  return decodeOrder0(new Cursor(input.take(input.uint7()), WHAT), size, lanes);
}

function decodeOrder0(input: Cursor, size: number, lanes: number): Uint8Array {
  const frequencies = new Uint32Array(256);
  for (const symbol of readAlphabet(input)) frequencies[symbol] = input.uint7();
  clearFrequencies();
  setScaled(0, frequencies, 12);
  return decodeSymbols(input, new Uint8Array(size), { order: 0, lanes, precision: 12, width: 16 });
}

function decodeOrder1(input: Cursor, size: number, lanes: number): Uint8Array {
  const form = input.byte();
  const precision = form >> 4;
  if (precision > 12) throw new Damage(`rANS frequencies have ${precision} bits`);
  const table = form & 1
    ? new Cursor(decodeNested(input, readSize(input, LARGEST_TABLE), 4), WHAT)
    : input;
  const alphabet = readAlphabet(table);
  clearFrequencies();
  for (const context of alphabet) {
    const frequencies = new Uint32Array(256);
    // A zero is followed by the number of further zeros.
    for (let i = 0; i < alphabet.length; i++) {
      if ((frequencies[alphabet[i]!] = table.uint7()) === 0) i += table.byte();
    }
    setScaled(context, frequencies, precision);
  }
  return decodeSymbols(input, new Uint8Array(size), { order: 1, lanes, precision, width: 16 });
}

function readAlphabet(input: Cursor): number[] {
  const alphabet: number[] = [];
  forEachSymbol(input, (symbol) => alphabet.push(symbol));
  return alphabet;
}

/** Stored frequencies may add up to a smaller power of two. */
function setScaled(context: number, frequencies: Uint32Array, precision: number): void {
  let total = 0;
  for (let symbol = 0; symbol < 256; symbol++) total += frequencies[symbol]!;
  for (; total > 0 && total < 1 << precision; total *= 2) {
    for (let symbol = 0; symbol < 256; symbol++) frequencies[symbol]! *= 2;
  }
  setFrequencies(context, frequencies, precision);
}
