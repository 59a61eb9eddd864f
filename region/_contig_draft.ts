import { splitOffset, type VirtualPlace } from "../io/virtual_offset.ts";
import { binAbove, countBelow, heightOf, metadataBin } from "./_bins.ts";
import type { LayoutWriter } from "./_index_layout.ts";
import type { NumberLog } from "./_number_log.ts";
import { type Chunk, mergeChunks } from "./chunk.ts";

/** A bin that spans less of the file than this is not worth a seek of its own. It is htslib's rule. */
const LEAST_SPAN = 65536n;

/**
 * One contig's part of an index that is being built. The format and the depth are not known until
 * the end, so a finished contig waits in a log, where it takes less room than it will in the index.
 */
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

  /** Adds a closed draft to a log, for {@linkcode writeContig}. */
  save(log: NumberLog): void {
    const origin = splitOffset(this.#extent.start).block;
    const pushOffset = (offset: bigint): void => {
      const { block, within } = splitOffset(offset);
      log.push(block - origin, within);
    };
    const pushChunk = ({ start, end }: Chunk): void => (pushOffset(start), pushOffset(end));
    log.push(origin, this.#levels.reduce((count, bins) => count + bins.size, 0));
    this.#levels.forEach((bins, height) => {
      for (const [window, chunks] of bins) {
        log.push(window, height);
        pushOffset(this.#floor(window));
        log.push(chunks.length);
        chunks.forEach(pushChunk);
      }
    });
    pushChunk(this.#extent);
    log.push(this.mapped, this.unmapped, this.reach + 1);
    this.#reaches.forEach((reach, i) => (log.push(reach), pushOffset(this.#offsets[i]!)));
  }
}

/** Writes a contig's bins and windows, from the numbers that its draft saved. */
export function writeContig(
  out: LayoutWriter,
  next: () => number,
  { depth, isCsi }: { depth: number; isCsi: boolean },
): void {
  const [origin, bins] = [next(), next()];
  const nextPlace = (): VirtualPlace => ({ block: origin + next(), within: next() });
  const writeChunks = (count: number): void => {
    for (let left = 2 * count; left > 0; left--) out.offset(nextPlace());
  };
  out.uint32(bins + 1);
  for (let left = bins; left > 0; left--) {
    out.uint32(binAbove(next(), next(), depth));
    const [floor, chunks] = [nextPlace(), next()];
    if (isCsi) out.offset(floor);
    out.uint32(chunks);
    writeChunks(chunks);
  }
  // The pseudo-bin's second chunk is the mapped and the unmapped count.
  out.uint32(metadataBin(depth));
  if (isCsi) out.uint64(0);
  out.uint32(2);
  writeChunks(1);
  out.uint64(next());
  out.uint64(next());
  if (isCsi) return;
  const windows = next();
  out.uint32(windows);
  for (let window = 0; window < windows;) {
    const [reach, floor] = [next(), nextPlace()];
    for (; window <= reach; window++) out.offset(floor);
  }
}
