import { lengthAt, type SequenceDictionary } from "../../../region/dictionary.ts";
import type { Misfit } from "../../../region/index_check.ts";
import type { Span } from "../../alignment_access.ts";
import type { CraiEntry } from "../../crai.ts";

function inFileOrder(a: CraiEntry, b: CraiEntry): number {
  return a.containerOffset - b.containerOffset || a.sliceOffset - b.sliceOffset;
}

/** Returns how many of some sorted things come before the first that passes. */
export function countBefore<T>(things: readonly T[], passes: (thing: T) => boolean): number {
  let [low, high] = [0, things.length];
  while (low < high) {
    const middle = low + high >>> 1;
    if (passes(things[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A CRAI, arranged for look-up. */
export class SliceIndex {
  /** Where the containers start, in order. */
  readonly containers: readonly number[];
  #dictionary: SequenceDictionary;
  /** By contig, in order of start. `reach` is the furthest end so far. */
  #contigs = new Map<number, { entry: CraiEntry; reach: number }[]>();

  constructor(entries: readonly CraiEntry[], dictionary: SequenceDictionary, misfit: Misfit) {
    this.#dictionary = dictionary;
    const sorted = entries.toSorted(inFileOrder);
    this.containers = [...new Set(sorted.map((entry) => entry.containerOffset))];
    let last = 0;
    for (const entry of sorted) {
      const { contigIndex } = entry;
      if (contigIndex >= dictionary.size) {
        throw misfit(`it has the contig number ${contigIndex}, and the header ${dictionary.size}`);
      }
      if (!this.#contigs.has(contigIndex)) this.#contigs.set(contigIndex, []);
      const list = this.#contigs.get(contigIndex)!, before = list.at(-1);
      if (contigIndex >>> 0 < last || before && entry.start < before.entry.start) {
        throw misfit("the file is not sorted");
      }
      last = contigIndex >>> 0;
      list.push({ entry, reach: Math.max(before?.reach ?? 0, this.#endOf(entry)) });
    }
  }

  /** samtools cuts a span at the end of its contig, which the reads of a circular one run past. */
  #endOf({ contigIndex, start, end }: CraiEntry): number {
    const length = contigIndex < 0 ? -1 : lengthAt(this.#dictionary, contigIndex);
    return end >= length ? Infinity : Math.max(end, start + 1);
  }

  /** Returns an entry for each slice that may hold records of the spans, in the file's order. */
  find(spans: readonly Span[]): CraiEntry[] {
    const found = new Set<CraiEntry>();
    for (const { contig, start, end } of spans) {
      const list = this.#contigs.get(contig) ?? [];
      for (let i = countBefore(list, ({ reach }) => reach > start); i < list.length; i++) {
        const { entry } = list[i]!;
        if (entry.start >= end) break;
        if (this.#endOf(entry) > start) found.add(entry);
      }
    }
    return [...found].sort(inFileOrder).filter((entry, i, all) =>
      i === 0 || inFileOrder(all[i - 1]!, entry) !== 0
    );
  }

  /** Tells whether a query for any part of an entry would find its slice. */
  covers(actual: CraiEntry): boolean {
    const list = this.#contigs.get(actual.contigIndex) ?? [];
    const stated = list[countBefore(list, ({ entry }) => inFileOrder(entry, actual) >= 0)]?.entry;
    if (!stated || inFileOrder(stated, actual) !== 0) return false;
    if (actual.contigIndex < 0) return true;
    return stated.start <= Math.max(actual.start, 0) && this.#endOf(stated) >= actual.end;
  }
}
