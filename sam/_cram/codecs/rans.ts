/**
 * What CRAM's two rANS codecs share (CRAM codecs, sections 2 and 3). A state is a number whose low
 * bits pick a slot. Each symbol owns as many slots as its frequency, and the state shrinks by that
 * share. Several states take turns, and each is topped up from the same input when it gets small.
 *
 * @module
 */

import { type Cursor, Damage } from "../cursor.ts";

/** For each previous symbol and slot: the symbol, its frequency less 1, and the slot's rank in it. */
const SLOTS = new Int32Array(256 << 12);
/** The rows of `SLOTS` that the last block filled. */
const filled: number[] = [];

export interface Layout {
  /** 1 if a symbol's frequencies depend on the one before it. */
  order: number;
  /** The number of states. */
  lanes: number;
  /** Frequencies add up to 2 to this power. */
  precision: number;
  /** The bits that top up a state. */
  width: 8 | 16;
}

/** Calls `visit` for each symbol of a list, in which two neighbours are followed by a run length. */
export function forEachSymbol(input: Cursor, visit: (symbol: number) => void): void {
  let symbol = input.byte();
  let run = 0;
  do {
    if (symbol > 255) throw new Damage("a rANS table has a symbol above 255");
    visit(symbol);
    const next = run > 0 ? symbol + 1 : input.byte();
    if (run > 0) run--;
    else if (next === symbol + 1) run = input.byte();
    if (next !== 0 && next <= symbol) throw new Damage("a rANS table is out of order");
    symbol = next;
  } while (symbol !== 0);
}

/** Forgets the frequencies of the last block. */
export function clearFrequencies(): void {
  for (const context of filled.splice(0)) SLOTS.fill(0, context << 12, context + 1 << 12);
}

/** Sets the frequencies of the symbols that follow `context`, which is 0 in order 0. */
export function setFrequencies(context: number, frequencies: Uint32Array, precision: number): void {
  filled.push(context);
  let slot = context << 12;
  const end = slot + (1 << precision);
  for (let symbol = 0; symbol < 256; symbol++) {
    const frequency = frequencies[symbol]!;
    if (frequency > end - slot) throw new Damage("rANS frequencies add up to too much");
    const entry = symbol | frequency - 1 << 8;
    for (let rank = 0; rank < frequency; rank++) SLOTS[slot++] = entry | rank << 20;
  }
}

/** Decodes `size` symbols from the states and all the input after them. */
export function decodeSymbols(input: Cursor, size: number, layout: Layout): Uint8Array {
  const { order, lanes, width } = layout;
  const states = Int32Array.from({ length: lanes }, () => input.uint32());
  const rest = input.take(input.left);
  const count = width === 8 ? rest.length : rest.length >> 1;
  // With one to spare, since the next unit is fetched before it is known to be needed.
  const units = new Uint16Array(count + 1);
  (width === 8 ? units : new Uint8Array(units.buffer)).set(rest);
  const output = new Uint8Array(size);
  const decoder = new Lanes(layout, states, units, output);
  const rounds = Math.floor(size / lanes);
  // In order 0 the states take symbols in turn. In order 1 each has a part, and the last the rest.
  if (order === 0) {
    decoder.run(0, lanes, rounds, 0, 1, lanes);
    decoder.run(0, size % lanes, 1, rounds * lanes, 1, 0);
  } else {
    decoder.run(0, lanes, rounds, 0, rounds, 1);
    decoder.run(lanes - 1, lanes, size % lanes, rounds * lanes, 0, 1);
  }
  if (decoder.used > count) throw input.ranOut();
  return output;
}

class Lanes {
  used = 0;
  #layout: Layout;
  #states: Int32Array;
  #rows: Int32Array;
  #units: Uint16Array;
  #output: Uint8Array;

  constructor(layout: Layout, states: Int32Array, units: Uint16Array, output: Uint8Array) {
    this.#layout = layout;
    this.#states = states;
    this.#rows = new Int32Array(states.length);
    this.#units = units;
    this.#output = output;
  }

  /** The hot loop. Whether a state needs topping up cannot be foreseen, so a mask decides it. */
  run(from: number, to: number, rounds: number, at: number, laneStep: number, step: number): void {
    const states = this.#states, rows = this.#rows, units = this.#units, output = this.#output;
    const precision = this.#layout.precision | 0, width = this.#layout.width | 0;
    const mask = (1 << precision) - 1, least = 1 << 31 - width;
    const rowMask = this.#layout.order === 0 ? 0 : 255;
    let used = this.used | 0;
    for (let round = 0; round < rounds; round++, at = at + step | 0) {
      for (let lane = from, place = at; lane < to; lane++, place = place + laneStep | 0) {
        let state = states[lane]!;
        const entry = SLOTS[rows[lane]! | state & mask]!;
        output[place] = entry;
        rows[lane] = (entry & rowMask) << 12;
        state = Math.imul((entry >> 8 & 0xfff) + 1, state >> precision) + (entry >>> 20) | 0;
        const isLow = state - least >> 31;
        state = state << (width & isLow) | units[used]! & isLow;
        used = used - isLow | 0;
        if (state < least) state = state << width | units[used++]!;
        states[lane] = state;
      }
    }
    this.used = used;
  }
}
