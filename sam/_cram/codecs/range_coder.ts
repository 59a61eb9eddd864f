/** A range coder whose frequencies adapt as it goes (CRAM codecs, section 4). */

import { type Cursor, Damage } from "../cursor.ts";

const STEP = 16;
const LARGEST_TOTAL = 2 ** 16 - 17;

/**
 * One model for each context, side by side. A model is the total of its frequencies, then entries
 * of `frequency << 8 | symbol`, roughly the commonest first. It is set up when first used.
 */
export class Models {
  readonly symbols: number;
  readonly cells: Int32Array;

  constructor(symbols: number, contexts = 1) {
    this.symbols = symbols;
    this.cells = new Int32Array((symbols + 1) * contexts);
  }
}

export class RangeDecoder {
  #input: Cursor;
  /** The code and the range. They need all 32 bits, and would be boxed as fields. */
  #state = Uint32Array.of(0, 0xffffffff);

  constructor(input: Cursor) {
    this.#input = input;
    for (let i = 0; i < 5; i++) this.#state[0] = this.#state[0]! << 8 | input.byte();
  }

  decode({ symbols, cells }: Models, context = 0): number {
    const model = context * (symbols + 1), end = model + symbols;
    if (cells[model] === 0) {
      cells[model] = symbols;
      for (let symbol = 0; symbol < symbols; symbol++) cells[model + 1 + symbol] = 256 | symbol;
    }
    const state = this.#state, total = cells[model]!;
    const unit = state[1]! / total >>> 0;
    const target = state[0]! / unit >>> 0;
    if (!(target < total)) throw new Damage(`${this.#input.what} cannot be decoded`);
    let at = model + 1, below = 0, entry = cells[at]!;
    while (below + (entry >> 8) <= target) {
      below += entry >> 8;
      entry = cells[++at]!;
    }
    let code = state[0]! - Math.imul(below, unit) | 0, range = Math.imul(unit, entry >> 8);
    for (; range >>> 24 === 0; range <<= 8) code = code << 8 | this.#input.byte();
    state[0] = code;
    state[1] = range;

    cells[at] = entry + (STEP << 8);
    if ((cells[model] = total + STEP) > LARGEST_TOTAL) halve(cells, model, end);
    if (at > model + 1 && cells[at]! >> 8 > cells[at - 1]! >> 8) {
      const before = cells[at - 1]!;
      cells[at - 1] = cells[at]!;
      cells[at] = before;
    }
    return entry & 255;
  }
}

function halve(cells: Int32Array, model: number, end: number): void {
  let total = 0;
  for (let at = model + 1; at <= end; at++) total += (cells[at]! -= cells[at]! >> 9 << 8) >> 8;
  cells[model] = total;
}
