/**
 * What CRAM's two rANS codecs share (CRAM codecs, sections 2 and 3). A state is a number whose low
 * bits pick a slot. Each symbol owns as many slots as its frequency, and the state shrinks by that
 * share. Several states take turns, and each is topped up from the same input when it gets small.
 *
 * @module
 */

import { concat } from "../../../internal/text.ts";
import { type Cursor, Damage } from "../cursor.ts";

/** The symbol that owns a slot, at `context << 12 | slot`. */
const OWNERS = new Uint8Array(256 << 12);
/** `frequency << 16 | first slot`, at `context << 8 | symbol`. Two small tables stay in the cache. */
const SHARES = new Int32Array(256 << 8);
/** The contexts that the last block filled. */
const filled: number[] = [];
/** The input in twos of bytes. Kept for the next block unless it is very large. */
let keptUnits = new Uint16Array();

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
  for (const context of filled.splice(0)) {
    OWNERS.fill(0, context << 12, context + 1 << 12);
    SHARES.fill(0, context << 8, context + 1 << 8);
  }
}

/** Sets the frequencies of the symbols that follow `context`, which is 0 in order 0. */
export function setFrequencies(context: number, frequencies: Uint32Array, precision: number): void {
  filled.push(context);
  for (let symbol = 0, slot = 0; symbol < 256; symbol++) {
    const frequency = frequencies[symbol]!;
    if (frequency === 0) continue;
    if (slot + frequency > 1 << precision) throw new Damage("rANS frequencies add up to too much");
    SHARES[context << 8 | symbol] = frequency << 16 | slot;
    OWNERS.fill(symbol, (context << 12) + slot, (context << 12) + (slot += frequency));
  }
}

/** Fills `output` from the states and all the input after them. */
export function decodeSymbols(input: Cursor, output: Uint8Array, layout: Layout): Uint8Array {
  const { order, lanes, width } = layout;
  const states = Int32Array.from({ length: lanes }, () => input.uint32());
  const rest = input.take(input.left);
  const count = width === 8 ? rest.length : rest.length >> 1;
  const decoder = new Lanes(layout, states, unitsOf(rest, count, width), output);
  const rounds = Math.floor(output.length / lanes), left = output.length % lanes;
  // In order 0 the states take symbols in turn. In order 1 each has a part, and the last the rest.
  const [laneStep, step] = order === 0 ? [1, lanes] : [rounds, 1];
  // Short calls let the compiler optimise the whole loop, and not just the rest of one run of it.
  for (let done = 0; done < rounds; done += 1024) {
    const some = Math.min(1024, rounds - done);
    if (lanes === 4) decoder.runFour(some, done * step, laneStep, step);
    else decoder.run(0, lanes, some, done * step, laneStep, step);
    if (decoder.used > count) throw input.ranOut();
  }
  if (order === 0) decoder.run(0, left, 1, rounds * lanes, 1, 0);
  else decoder.run(lanes - 1, lanes, left, rounds * lanes, 0, 1);
  if (decoder.used > count) throw input.ranOut();
  return output;
}

type Units = Uint8Array | Uint16Array;

/** Returns what tops up the states, with one to spare, which is fetched but never used. */
function unitsOf(input: Uint8Array, count: number, width: 8 | 16): Units {
  if (width === 8) {
    const { buffer, byteOffset } = input;
    const hasSpare = byteOffset + count < buffer.byteLength;
    return hasSpare
      ? new Uint8Array(buffer, byteOffset, count + 1)
      : concat([input, Uint8Array.of(0)]);
  }
  const units = keptUnits.length > count ? keptUnits : new Uint16Array(count + (count >> 1) + 1);
  if (units.length < 1 << 23) keptUnits = units;
  new Uint8Array(units.buffer).set(input);
  return units;
}

/** Takes a symbol's share out of a state. */
function shrink(state: number, share: number, precision: number, mask: number): number {
  return Math.imul(share >> 16, state >> precision) + (state & mask) - (share & 0xffff) | 0;
}

class Lanes {
  used = 0;
  #layout: Layout;
  #states: Int32Array;
  #contexts: Int32Array;
  #units: Units;
  #output: Uint8Array;

  constructor(layout: Layout, states: Int32Array, units: Units, output: Uint8Array) {
    this.#layout = layout;
    this.#states = states;
    this.#contexts = new Int32Array(states.length);
    this.#units = units;
    this.#output = output;
  }

  /** Whether a state needs topping up cannot be foreseen, so a mask decides it and not a branch. */
  run(from: number, to: number, rounds: number, at: number, laneStep: number, step: number): void {
    const states = this.#states, contexts = this.#contexts;
    const units = this.#units, output = this.#output;
    const precision = this.#layout.precision | 0, width = this.#layout.width | 0;
    const mask = (1 << precision) - 1, least = 1 << 31 - width, keep = -this.#layout.order | 0;
    let used = this.used | 0;
    for (; rounds > 0; rounds--, at = at + step | 0) {
      for (let lane = from, place = at; lane < to; lane++, place = place + laneStep | 0) {
        let state = states[lane]!;
        const context = contexts[lane]!;
        const symbol = output[place] = OWNERS[context << 12 | state & mask]!;
        contexts[lane] = symbol & keep;
        state = shrink(state, SHARES[context << 8 | symbol]!, precision, mask);
        const isLow = state - least >> 31;
        state = state << (width & isLow) | units[used]! & isLow;
        used = used - isLow | 0;
        states[lane] = state < least ? state << width | units[used++]! : state;
      }
    }
    this.used = used;
  }

  /** The same written out for four states, which then stay in registers. Most time is spent here. */
  runFour(rounds: number, at: number, laneStep: number, step: number): void {
    const states = this.#states, contexts = this.#contexts;
    const units = this.#units, output = this.#output;
    const precision = this.#layout.precision | 0, width = this.#layout.width | 0;
    const mask = (1 << precision) - 1, least = 1 << 31 - width, keep = -this.#layout.order | 0;
    let a = states[0]!, b = states[1]!, c = states[2]!, d = states[3]!;
    let pa = contexts[0]!, pb = contexts[1]!, pc = contexts[2]!, pd = contexts[3]!;
    let used = this.used | 0, isLow = 0;
    for (; rounds > 0; rounds--, at = at + step | 0) {
      const sa = output[at] = OWNERS[pa << 12 | a & mask]!;
      const sb = output[at + laneStep | 0] = OWNERS[pb << 12 | b & mask]!;
      const sc = output[at + (laneStep << 1) | 0] = OWNERS[pc << 12 | c & mask]!;
      const sd = output[at + (laneStep << 1) + laneStep | 0] = OWNERS[pd << 12 | d & mask]!;
      a = shrink(a, SHARES[pa << 8 | sa]!, precision, mask);
      b = shrink(b, SHARES[pb << 8 | sb]!, precision, mask);
      c = shrink(c, SHARES[pc << 8 | sc]!, precision, mask);
      d = shrink(d, SHARES[pd << 8 | sd]!, precision, mask);
      pa = sa & keep, pb = sb & keep, pc = sc & keep, pd = sd & keep;
      a = a << (width & (isLow = a - least >> 31)) | units[used]! & isLow;
      used = used - isLow | 0;
      if (a < least) a = a << width | units[used++]!;
      b = b << (width & (isLow = b - least >> 31)) | units[used]! & isLow;
      used = used - isLow | 0;
      if (b < least) b = b << width | units[used++]!;
      c = c << (width & (isLow = c - least >> 31)) | units[used]! & isLow;
      used = used - isLow | 0;
      if (c < least) c = c << width | units[used++]!;
      d = d << (width & (isLow = d - least >> 31)) | units[used]! & isLow;
      used = used - isLow | 0;
      if (d < least) d = d << width | units[used++]!;
    }
    states[0] = a, states[1] = b, states[2] = c, states[3] = d;
    contexts[0] = pa, contexts[1] = pb, contexts[2] = pc, contexts[3] = pd;
    this.used = used;
  }
}
