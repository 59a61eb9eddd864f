interface Load {
  readonly records: number;
  readonly bases: number;
}

/** Tells which of some parts holds the least. Only that part may grow between two calls. */
export class Dealer<Part extends Load> {
  #parts: readonly Part[];
  /** A binary heap of places in `#parts`, lightest first. */
  #heap: number[];
  #byBases: boolean;

  constructor(parts: readonly Part[], by: "records" | "bases") {
    this.#parts = parts;
    this.#heap = parts.map((_, i) => i);
    this.#byBases = by === "bases";
  }

  lightest(): Part {
    const heap = this.#heap;
    const grown = heap[0]!;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.#isBefore(heap[child + 1]!, heap[child]!)) child++;
      if (this.#isBefore(grown, heap[child]!)) break;
      heap[at] = heap[child]!;
      at = child;
    }
    heap[at] = grown;
    return this.#parts[heap[0]!]!;
  }

  #isBefore(i: number, k: number): boolean {
    const a = this.#parts[i]!;
    const b = this.#parts[k]!;
    return (this.#byBases && a.bases - b.bases || a.records - b.records || i - k) < 0;
  }
}
