import { binAbove, countBelow, firstBin, firstWindow, metadataBin } from "./_bins.ts";
import { invalidIndex, type Layout } from "./_index_layout.ts";
import { type Chunk, FILE_END } from "./chunk.ts";

/** One contig's bins, made searchable when it is first asked about. Chunks stay in the bytes. */
export class ContigBins {
  #view: DataView;
  #depth: number;
  #source: string | undefined;
  /** The numbers of the bins, rising, and where the count of each one's chunks is. */
  #bins: number[];
  #places: number[];
  /** For CSI the first windows of the bins, rising. The other formats list every window. */
  #windows: number[] | undefined;
  #floors: BigUint64Array;

  constructor(view: DataView, layout: Layout, contig: number, source: string | undefined) {
    const { depth } = layout;
    const isCsi = layout.format === "csi";
    const pseudoBin = metadataBin(depth);
    const bins: { bin: number; at: number }[] = [];
    let at = layout.contigs[contig]! + 4;
    for (let left = view.getUint32(at - 4, true); left > 0; left--) {
      const bin = view.getUint32(at, true);
      at += isCsi ? 12 : 4;
      if (bin !== pseudoBin) bins.push({ bin, at });
      at += 4 + 16 * view.getUint32(at, true);
    }
    bins.sort((a, b) => a.bin - b.bin);
    this.#view = view;
    this.#depth = depth;
    this.#source = source;
    this.#bins = bins.map(({ bin }) => bin);
    this.#places = bins.map(({ at }) => at);

    const starts = isCsi
      ? bins.map(({ bin, at }) => ({ window: firstWindow(bin, depth), at: at - 8 }))
        .sort((a, b) => a.window - b.window)
      : undefined;
    this.#windows = starts?.map(({ window }) => window);
    this.#floors = new BigUint64Array(starts?.length ?? view.getUint32(at, true));
    // What no record of one window lies before, none of a later window does.
    for (let i = 0, floor = 0n; i < this.#floors.length; i++) {
      const offset = view.getBigUint64(starts ? starts[i]!.at : at + 4 + 8 * i, true);
      this.#floors[i] = floor = offset > floor ? offset : floor;
    }
  }

  /** Returns a virtual offset that no record reaching a window lies before. */
  floor(window: number): bigint {
    const count = this.#windows ? countBelow(this.#windows, window + 1) : window + 1;
    return this.#floors[Math.min(count, this.#floors.length) - 1] ?? 0n;
  }

  /** Returns the offset of an early record that starts past a window. No later one reaches it. */
  ceiling(window: number): bigint {
    let ceiling = FILE_END;
    for (let height = 0; height < this.#depth; height++) {
      const i = countBelow(this.#bins, binAbove(window, height, this.#depth) + 1);
      if (!(this.#bins[i]! < firstBin(this.#depth - height + 1))) continue;
      for (const { start } of this.#addChunks(this.#places[i]!, [])) {
        if (start < ceiling) ceiling = start;
      }
    }
    return ceiling;
  }

  /** Returns the chunks of the bins over the windows `first` to `last`, from a height up. */
  chunks(first: number, last: number, lowest = 0): Chunk[] {
    const chunks: Chunk[] = [];
    last = Math.min(last, 8 ** this.#depth - 1);
    for (let height = lowest; height <= this.#depth && first <= last; height++) {
      const lastBin = binAbove(last, height, this.#depth);
      let i = countBelow(this.#bins, binAbove(first, height, this.#depth));
      for (; this.#bins[i]! <= lastBin; i++) this.#addChunks(this.#places[i]!, chunks);
    }
    return chunks;
  }

  #addChunks(at: number, chunks: Chunk[]): Chunk[] {
    const view = this.#view;
    for (let left = view.getUint32(at, true); left > 0; left--, at += 16) {
      const [start, end] = [view.getBigUint64(at + 4, true), view.getBigUint64(at + 12, true)];
      if (end < start) throw invalidIndex("a chunk ends before it starts", this.#source, at + 4);
      chunks.push({ start, end });
    }
    return chunks;
  }
}
