import { binAbove, countBelow, heightOf, metadataBin } from "./_bins.ts";
import type { LayoutWriter } from "./_index_layout.ts";
import { type Chunk, mergeChunks } from "./chunk.ts";

/** A bin that spans less of the file than this is not worth a seek of its own. It is htslib's rule. */
const LEAST_SPAN = 65536n;

/** One contig's part of an index that is being built. The depth is not known until the end. */
export class ContigDraft {
  mapped = 0;
  unmapped = 0;
  /** The last window that a record reaches. */
  reach = -1;
  #extent: Chunk;
  /** For each height, the chunks of its bins, by their first windows. */
  #levels: Map<number, Chunk[]>[] = [];
  #open: Chunk | undefined;
  /** The records that reach further than all before them: their last windows, and their offsets. */
  #reaches: number[] = [];
  #offsets: bigint[] = [];

  constructor(start: bigint) {
    this.#extent = { start, end: start };
  }

  /** Notes a record, over the windows `first` to `last`, that may be the first of a bin or window. */
  add(first: number, last: number, offset: bigint): void {
    if (last > this.reach) {
      this.#reaches.push(this.reach = last);
      this.#offsets.push(offset);
    }
    const height = heightOf(first, last);
    const chunks = this.#bin(first, height) ?? [];
    const before = chunks.at(-1);
    if (this.#open) this.#open.end = offset;
    if (before && before.end >> 16n === offset >> 16n) this.#open = before;
    else chunks.push(this.#open = { start: offset, end: offset });
    if (!before) (this.#levels[height] ??= new Map()).set(first - first % 8 ** height, chunks);
  }

  #bin(window: number, height: number): Chunk[] | undefined {
    return this.#levels[height]?.get(window - window % 8 ** height);
  }

  /** Ends the last chunk, and folds small bins into their parents. */
  close(end: bigint): void {
    this.#open!.end = this.#extent.end = end;
    this.#levels.forEach((bins, height) => {
      for (const [window, unmerged] of bins) {
        const chunks = mergeChunks(unmerged);
        const span = (chunks.at(-1)!.end >> 16n) - (chunks[0]!.start >> 16n);
        const parent = span < LEAST_SPAN && this.#bin(window, height + 1);
        if (parent) {
          parent.push(...chunks);
          bins.delete(window);
        } else bins.set(window, chunks);
      }
    });
  }

  /** Returns the offset of the first record that reaches a window, or passes it. */
  #floor(window: number): bigint {
    return this.#offsets[countBelow(this.#reaches, window)]!;
  }

  write(out: LayoutWriter, depth: number, isCsi: boolean): void {
    const writeBin = (bin: number, floor: bigint, chunks: Chunk[]): void => {
      out.uint32(bin);
      if (isCsi) out.uint64(floor);
      out.uint32(chunks.length);
      for (const { start, end } of chunks) {
        out.uint64(start);
        out.uint64(end);
      }
    };
    out.uint32(this.#levels.reduce((count, bins) => count + bins.size, 1));
    this.#levels.forEach((bins, height) => {
      for (const [window, chunks] of bins) {
        writeBin(binAbove(window, height, depth), this.#floor(window), chunks);
      }
    });
    const counts = { start: BigInt(this.mapped), end: BigInt(this.unmapped) };
    writeBin(metadataBin(depth), 0n, [this.#extent, counts]);
    if (isCsi) return;
    out.uint32(this.reach + 1);
    for (let window = 0; window <= this.reach; window++) out.uint64(this.#floor(window));
  }
}
