/** Yields, again and again, whichever of some sorted cursors stands on the least item. */
export class Merge<Cursor> {
  /** A binary heap. The rank, a cursor's place among those given, settles ties. */
  #heap: { cursor: Cursor; rank: number }[];
  #compare: (a: Cursor, b: Cursor) => number;

  /** Every cursor must stand on an item. */
  constructor(cursors: readonly Cursor[], compare: (a: Cursor, b: Cursor) => number) {
    this.#compare = compare;
    this.#heap = cursors.map((cursor, rank) => ({ cursor, rank }))
      .sort((a, b) => compare(a.cursor, b.cursor));
  }

  get least(): Cursor | undefined {
    return this.#heap[0]?.cursor;
  }

  /** Call once the least cursor has moved on, or has found that it cannot. */
  moved(hasItem: boolean): void {
    const heap = this.#heap;
    const entry = hasItem ? heap[0]! : heap.pop()!;
    if (heap.length === 0) return;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = child * 2 + 1) {
      if (child + 1 < heap.length && this.#before(heap[child + 1]!, heap[child]!)) child++;
      if (!this.#before(heap[child]!, entry)) break;
      heap[at] = heap[child]!;
    }
    heap[at] = entry;
  }

  #before(a: { cursor: Cursor; rank: number }, b: { cursor: Cursor; rank: number }): boolean {
    return (this.#compare(a.cursor, b.cursor) || a.rank - b.rank) < 0;
  }
}
