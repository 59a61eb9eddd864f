/**
 * The quality codec of CRAM 3.1 (CRAM codecs, section 6). A score is predicted from those before
 * it, its place in the read and how often they changed, mixed into a context of 16 bits.
 *
 * @module
 */

import { Cursor, Damage } from "../cursor.ts";
import { Models, RangeDecoder } from "./range_coder.ts";
import { readSize } from "./transforms.ts";

const [MANY_SETS, HAS_SELECTOR_TABLE, REVERSES] = [1, 2, 4];
const [DUPLICATES, FIXED_LENGTH, USES_SELECTOR, HAS_MAP] = [2, 4, 8, 16];
const [USES_PLACE, USES_CHANGES, HAS_HISTORY_TABLE] = [32, 64, 128];
const IDENTITY = Int32Array.from({ length: 256 }, (_, i) => i);

/** One way of making contexts. A read's selector says which it uses. */
class Parameters {
  start: number;
  flags: number;
  largestSymbol: number;
  historyMask: number;
  historyStep: number;
  historyShift: number;
  selectorShift: number;
  /** The score that each symbol stands for. */
  scores = IDENTITY;
  history = IDENTITY;
  /** What a place and a number of changes add to the context. */
  places = new Int32Array(1024);
  changes = new Int32Array(256);
  lastLength = 0;

  constructor(input: Cursor) {
    this.start = input.byte() | input.byte() << 8;
    const flags = this.flags = input.byte();
    this.largestSymbol = input.byte();
    const [history, shifts, more] = [input.byte(), input.byte(), input.byte()];
    this.historyMask = (1 << (history >> 4)) - 1;
    this.historyStep = history & 15;
    this.historyShift = shifts >> 4;
    this.selectorShift = shifts & 15;
    if (flags & HAS_MAP) this.scores = Int32Array.from(input.take(this.largestSymbol));
    if (flags & HAS_HISTORY_TABLE && this.historyMask) this.history = readTable(input, 256);
    if (flags & USES_PLACE) this.places = readTable(input, 1024).map((n) => n << (more >> 4));
    if (flags & USES_CHANGES) this.changes = readTable(input, 256).map((n) => n << (more & 15));
  }
}

export function decodeFqzcomp(data: Uint8Array, most: number): Uint8Array {
  const input = new Cursor(data, "fqzcomp data");
  const output = new Uint8Array(readSize(input, most));
  if (input.byte() !== 5) throw new Damage("fqzcomp data is not of version 5");
  const flags = input.byte();
  const setCount = flags & MANY_SETS ? input.byte() : 1;
  const largestSelector = flags & HAS_SELECTOR_TABLE ? input.byte() : setCount > 1 ? setCount : 0;
  const setOf = flags & HAS_SELECTOR_TABLE ? readTable(input, 256) : IDENTITY;
  const sets = Array.from({ length: setCount }, () => new Parameters(input));

  const scores = new Models(Math.max(0, ...sets.map((set) => set.largestSymbol)) + 1, 1 << 16);
  const selectors = new Models(largestSelector + 1);
  const lengths = new Models(256, 4);
  const answers = new Models(2, 2);
  const decoder = new RangeDecoder(input);
  // A duplicate is of the read before as it was coded, so that one is turned round a read late.
  let reversed: Uint8Array | undefined;
  for (let at = 0; at < output.length;) {
    const selector = largestSelector > 0 ? decoder.decode(selectors) : 0;
    const set = sets[setOf[selector]!];
    if (!set) throw new Damage("fqzcomp data selects parameters that it lacks");
    if (!(set.flags & FIXED_LENGTH) || set.lastLength === 0) {
      set.lastLength = 0;
      for (let i = 0; i < 4; i++) set.lastLength |= decoder.decode(lengths, i) << 8 * i;
    }
    const length = set.lastLength;
    const isReversed = flags & REVERSES && decoder.decode(answers, 0);
    const isDuplicate = set.flags & DUPLICATES && decoder.decode(answers, 1);
    if (length <= 0 || length > output.length - at || isDuplicate && length > at) {
      throw new Damage(`fqzcomp data has a read of length ${length}`);
    }
    const read = output.subarray(at, at + length);
    if (isDuplicate) output.copyWithin(at, at - length, at);
    else decodeRead(decoder, scores, set, selector, read);
    reversed?.reverse();
    reversed = isReversed ? read : undefined;
    at += length;
  }
  reversed?.reverse();
  return output;
}

function decodeRead(
  decoder: RangeDecoder,
  models: Models,
  set: Parameters,
  selector: number,
  read: Uint8Array,
): void {
  const selected = set.flags & USES_SELECTOR ? selector << set.selectorShift : 0;
  let context = set.start, history = 0, changes = 0, previous = 0;
  for (let i = 0; i < read.length; i++) {
    const symbol = decoder.decode(models, context);
    read[i] = set.scores[symbol]!;
    history = (history << set.historyStep) + set.history[symbol]! | 0;
    context = selected + ((history & set.historyMask) << set.historyShift) +
        set.places[Math.min(read.length - i, 1023)]! + set.changes[Math.min(changes, 255)]! &
      0xffff;
    if (symbol !== previous) changes++;
    previous = symbol;
  }
}

/** A rising table is stored as how often each value comes, and equal counts are themselves counted. */
function readTable(input: Cursor, size: number): Int32Array<ArrayBuffer> {
  const table = new Int32Array(size);
  for (let at = 0, value = 0, last = -1; at < size;) {
    const run = input.byte();
    for (let copies = run === last ? input.byte() : 0; copies >= 0; copies--) {
      table.fill(value, at, at += run);
      if (run !== 255) value++;
    }
    last = run;
  }
  return table;
}
