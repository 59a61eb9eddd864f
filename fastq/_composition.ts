import { SEQUENCE } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { Findings } from "../io/findings.ts";
import { type Alphabet, BASES, COLORS } from "./_alphabet_check.ts";

const SYMBOLS = BASES + COLORS;
const WIDTH = SYMBOLS.length + 1;

/** A row for each base of a 4 Mb read would take gigabytes, and say nothing. */
const MOST_POSITIONS = 100_000;

/** Counts each symbol at each position of the reads. */
export class Composition {
  #columns = new Uint8Array(256).fill(SYMBOLS.length);
  #counts = new Float64Array();
  #positions = 0;
  #isCut = false;

  constructor() {
    [...SYMBOLS].forEach((symbol, column) => {
      for (const each of [symbol, symbol.toLowerCase()]) this.#columns[each.charCodeAt(0)] = column;
    });
  }

  add(batch: Batch): void {
    const { bytes } = batch;
    const columns = this.#columns;
    for (let i = 0; i < batch.length; i++) {
      const size = Math.min(batch.size(i), MOST_POSITIONS);
      this.#isCut ||= size < batch.size(i);
      if (size > this.#positions) this.#grow(size);
      const counts = this.#counts;
      const from = batch.at(i, SEQUENCE);
      for (let k = 0; k < size; k++) counts[k * WIDTH + columns[bytes[from + k]!]!]!++;
    }
  }

  /** Says so if the table leaves positions out. */
  finish(findings: Findings): void {
    if (!this.#isCut) return;
    const message = `The composition has only the first ${MOST_POSITIONS} positions`;
    findings.add("warning", "long-read", undefined, () => ({ message }));
  }

  #grow(positions: number): void {
    this.#positions = positions;
    if (positions * WIDTH <= this.#counts.length) return;
    const larger = new Float64Array(2 * positions * WIDTH);
    larger.set(this.#counts);
    this.#counts = larger;
  }

  /** Colour space keeps the columns of the bases, for its primers. */
  table(alphabet: Alphabet | null): { symbols: string[]; counts: number[][] } {
    const symbols = [...alphabet === "color" || alphabet === "both" ? SYMBOLS : BASES];
    const counts = Array.from({ length: this.#positions }, (_, position) => {
      const row = Array.from(this.#counts.subarray(position * WIDTH, (position + 1) * WIDTH));
      const other = row.splice(symbols.length).reduce((sum, count) => sum + count);
      return [...row, other];
    });
    return { symbols: [...symbols, "other"], counts };
  }
}
