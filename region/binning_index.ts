import { checkInteger } from "../internal/errors.ts";
import { Lru } from "../internal/lru.ts";
import { ContigBins } from "./_contig_bins.ts";
import { type Layout, scanLayout } from "./_index_layout.ts";
import { type Chunk, mergeChunks } from "./chunk.ts";

/** A BAI, CSI or TBI index that was built or read. It can be written, or opened with its file. */
export interface BinningIndex {
  /** The layout of the bytes. */
  readonly format: "bai" | "csi" | "tbi";
  /** The number of contigs. */
  readonly size: number;
  /** The whole index, without compression. It must not be changed. */
  readonly bytes: Uint8Array;
}

/** What an index tells of one contig. */
export interface ContigSummary {
  /** Where its records lie. Absent if it has none. */
  extent?: Chunk;
  /** How many are mapped. Absent from the oldest indexes. */
  mapped?: number;
  /** How many are unmapped, but placed beside a mate. Absent likewise. */
  unmapped?: number;
}

/** How many contigs are kept searchable. A genome has fewer, but an assembly may have a million. */
const KEPT_CONTIGS = 4096;

/** An index that can be searched. It knows contigs by their 0-based numbers, and no format of records. */
export class ParsedIndex implements BinningIndex {
  readonly format: "bai" | "csi" | "tbi";
  /** The smallest bins span 2^minShift bases. */
  readonly minShift: number;
  /** The number of levels under the top bin, which spans 2^(minShift + 3 * depth) bases. */
  readonly depth: number;
  readonly size: number;
  /** The number of records that have no contig. Absent from the oldest indexes. */
  readonly unplaced: number | undefined;
  /** Tabix's settings and contig names, as TBI and CSI both store them. Empty for BAM and BCF. */
  readonly auxiliary: Uint8Array;
  readonly bytes: Uint8Array;
  #view: DataView;
  #layout: Layout;
  #name: string | undefined;
  #contigs = new Lru<number, ContigBins>(KEPT_CONTIGS);

  /** Parses the bytes of an index, without compression. `name` is what errors call it. */
  constructor(bytes: Uint8Array, options: { name?: string } = {}) {
    const layout = this.#layout = scanLayout(bytes, options.name);
    this.format = layout.format;
    this.minShift = layout.minShift;
    this.depth = layout.depth;
    this.size = layout.contigs.length;
    this.unplaced = layout.unplaced;
    this.auxiliary = layout.auxiliary;
    this.bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#name = options.name;
  }

  /**
   * Returns the parts of the file that hold every record that overlaps a 0-based, half-open range,
   * in order and apart. They hold other records too.
   */
  chunks(contig: number, range: { start?: number; end?: number } = {}): Chunk[] {
    const start = checkInteger("start", range.start ?? 0);
    const end = checkInteger("end", range.end ?? Infinity, start);
    if (checkInteger("contig", contig) >= this.size || start === end) return [];
    const bins = this.binsOf(contig);
    const width = 2 ** this.minShift;
    const [first, last] = [Math.floor(start / width), Math.floor((end - 1) / width)];
    const [floor, ceiling] = [bins.floor(first), bins.ceiling(last)];
    const chunks = bins.chunks(first, last);
    for (const chunk of chunks) {
      if (chunk.start < floor) chunk.start = floor;
      if (chunk.end > ceiling) chunk.end = ceiling;
    }
    return mergeChunks(chunks.filter(({ start, end }) => start < end));
  }

  /** Returns where a contig's records lie and how many they are, without reading them. */
  summary(contig: number): ContigSummary {
    const at = this.#layout.metadata[checkInteger("contig", contig)];
    if (at) {
      const number = (i: number): bigint => this.#view.getBigUint64(at + 8 * i, true);
      const counts = { mapped: Number(number(2)), unmapped: Number(number(3)) };
      const isEmpty = counts.mapped + counts.unmapped === 0;
      return isEmpty ? counts : { extent: { start: number(0), end: number(1) }, ...counts };
    }
    const hasBins = at === 0 && this.#view.getUint32(this.#layout.contigs[contig]!, true) > 0;
    const chunks = hasBins ? this.chunks(contig) : [];
    if (chunks.length === 0) return { mapped: 0, unmapped: 0 };
    return { extent: { start: chunks[0]!.start, end: chunks.at(-1)!.end } };
  }

  /** Yields where the records of each contig lie, in the order of the file. */
  *extents(): Generator<Chunk, void> {
    const starts = new BigUint64Array(this.size);
    const contigs = new Uint32Array(this.size);
    let [count, isInOrder] = [0, true];
    for (let contig = 0; contig < this.size; contig++) {
      const { extent } = this.summary(contig);
      if (!extent) continue;
      isInOrder &&= count === 0 || extent.start > starts[contigs[count - 1]!]!;
      starts[contigs[count++] = contig] = extent.start;
    }
    const filled = contigs.subarray(0, count);
    if (!isInOrder) filled.sort((a, b) => starts[a]! < starts[b]! ? -1 : 1);
    for (const contig of filled) yield this.summary(contig).extent!;
  }

  binsOf(contig: number): ContigBins {
    let bins = this.#contigs.get(contig);
    if (!bins) {
      bins = new ContigBins(this.#view, this.#layout, contig, this.#name);
      this.#contigs.set(contig, bins, 1);
    }
    return bins;
  }
}
