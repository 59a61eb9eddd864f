/** CRAM with a CRAI. Whatever is read is held against what the index says of it. */

import { loadCrc32 } from "../../../compress/whole.ts";
import { quote } from "../../../internal/errors.ts";
import type { Misfit } from "../../../region/index_check.ts";
import type { AlignmentAccess, Batches, Span } from "../../alignment_access.ts";
import * as bam from "../../bam_layout.ts";
import { BamBatch } from "../../batch.ts";
import type { CraiEntry } from "../../crai.ts";
import { SAM_FLAGS } from "../../flags.ts";
import type { SamHeader } from "../../header.ts";
import { unpack } from "../block.ts";
import { readCompressionHeader } from "../compression_header.ts";
import { type Container, UNPLACED } from "../container.ts";
import { locate } from "../cursor.ts";
import { CramDecoder } from "../decoder.ts";
import { dataContainers } from "../read.ts";
import { readContents } from "../slice.ts";
import type { CramFile } from "./file.ts";
import { Outliner } from "./outline.ts";
import { countBefore, SliceIndex } from "./slice_index.ts";

/** Decoded slices are kept up to this size, since nearby queries and mates meet the same ones. */
const CACHE_SIZE = 32 << 20;

type Counts = { mapped: number; unmapped: number };

export class CramAccess implements AlignmentAccess {
  readonly header: SamHeader;
  readonly index: SliceIndex;
  #file: CramFile;
  #misfit: Misfit;
  #decoder: CramDecoder;
  /** The decoder does one slice at a time. */
  #turn: Promise<unknown> = Promise.resolve();
  #cache = new Map<string, BamBatch>();
  #cached = 0;
  #counts: Map<number, Counts> | undefined;

  constructor(file: CramFile, entries: readonly CraiEntry[], misfit: Misfit) {
    this.header = file.header;
    this.index = new SliceIndex(entries, file.header.dictionary, misfit);
    this.#file = file;
    this.#misfit = misfit;
    this.#decoder = new CramDecoder(file.header, file.options);
  }

  /** Checks that no records lie before the index's first container or after its last. */
  async probe(): Promise<void> {
    const file = this.#file, { containers } = this.index;
    await this.#checkEmpty(file.start, containers[0] ?? Infinity);
    if (containers.length === 0) return;
    const { end } = await this.#container(containers.at(-1)!);
    await this.#checkEmpty(end, Infinity);
  }

  async #checkEmpty(start: number, end: number): Promise<void> {
    if (start === end) return;
    const file = this.#file;
    for await (const container of dataContainers(file.containersAt(start), file.options)) {
      if (container.recordCount > 0 || container.end > end) {
        throw this.#misfit(`it lacks the container at byte ${container.offset}`);
      }
      if (container.end === end) return;
    }
    if (end < Infinity) throw this.#misfit(`the file has no container at byte ${end}`);
  }

  async #container(offset: number): Promise<Container> {
    const { containers: all } = this.index, file = this.#file;
    const next = all[countBefore(all, (other) => other > offset)];
    const containers = file.containersAt(offset, next ?? file.bytes.size);
    if (!await containers.hasNext()) {
      throw this.#misfit(`the file has no container at byte ${offset}`);
    }
    const container = (await containers.next())!;
    if (next !== undefined) await this.#checkEmpty(container.end, next);
    return container;
  }

  /** A CRAI holds no counts, so the file is read once, which takes no reference. */
  async counts(contig: number): Promise<Counts> {
    return (this.#counts ??= await this.#countAll()).get(contig) ?? { mapped: 0, unmapped: 0 };
  }

  async #countAll(): Promise<Map<number, Counts>> {
    const all = new Map<number, Counts>(), { options } = this.#file;
    const on = (contig: number): Counts =>
      all.get(contig) ?? all.set(contig, { mapped: 0, unmapped: 0 }).get(contig)!;
    const outliner = new Outliner(this.header, options);
    for (const offset of this.index.containers) {
      const container = await this.#container(offset);
      if (container.referenceId === UNPLACED) {
        on(UNPLACED).unmapped += container.recordCount;
        continue;
      }
      try {
        const { compressionHeader, slices } = readContents(container, await loadCrc32());
        outliner.checkSize(compressionHeader.size);
        const format = readCompressionHeader(await unpack(compressionHeader));
        for (const slice of slices) {
          const batch = await outliner.decode(format, slice);
          for (let i = 0; i < batch.length; i++) {
            on(batch.contigIndex(i))[batch.flag(i) & SAM_FLAGS.unmapped ? "unmapped" : "mapped"]++;
          }
        }
      } catch (error) {
        throw locate(error, options.name, offset);
      }
    }
    return all;
  }

  unplaced(): Batches {
    const everywhere = { contig: UNPLACED, start: -1, end: Infinity };
    return this.#read([everywhere], (bytes, at) => bam.int32(bytes, at + bam.CONTIG) < 0);
  }

  overlapping(spans: readonly Span[]): Batches {
    let [lastContig, lastStart, next] = [0, 0, 0];
    return this.#read(spans, (bytes, at) => {
      const contig = bam.int32(bytes, at + bam.CONTIG);
      if (contig < 0) return false;
      const start = Math.max(bam.int32(bytes, at + bam.START), 0);
      if ((contig - lastContig || start - lastStart) < 0) {
        throw this.#misfit("the file is not sorted");
      }
      lastContig = contig;
      lastStart = start;
      // Records come in order, so a span that ends before one is done with.
      while (spans[next] && (spans[next]!.contig - contig || spans[next]!.end - start) <= 0) next++;
      const span = spans[next];
      return span?.contig === contig && (start >= span.start || bam.endOf(bytes, at) > span.start);
    });
  }

  async *#read(
    spans: readonly Span[],
    isWanted: (bytes: Uint8Array, at: number) => boolean,
  ): Batches {
    for (const entry of this.index.find(spans)) {
      const decoding = this.#turn.then(() => this.#slice(entry));
      this.#turn = decoding.catch(() => {});
      const { bytes, offsets, length } = await decoding;
      // Whoever is lent a batch may change it, so the cache's own is copied.
      const batch = new BamBatch(this.header, bytes, offsets.slice(), length).keep(isWanted);
      if (batch.length > 0) yield batch.clone();
    }
  }

  async #slice(entry: CraiEntry): Promise<BamBatch> {
    this.#file.bytes.checkOpen();
    const key = `${entry.containerOffset}+${entry.sliceOffset}`;
    const known = this.#cache.get(key);
    if (known) return known;
    const container = await this.#container(entry.containerOffset);
    const batches = this.#decoder.batches(container, ({ offset }) => offset === entry.sliceOffset);
    for await (const lent of batches) {
      this.#check(lent, entry);
      const batch = lent.clone();
      this.#cached += batch.bytes.length;
      for (const [oldest, { bytes }] of this.#cache) {
        if (this.#cached <= CACHE_SIZE) break;
        this.#cache.delete(oldest);
        this.#cached -= bytes.length;
      }
      this.#cache.set(key, batch);
      return batch;
    }
    throw this.#misfit(`the container at byte ${container.offset} lacks a slice that it lists`);
  }

  /** Checks that the index would lead to each record of a slice. */
  #check({ bytes, offsets, length }: BamBatch, entry: CraiEntry): void {
    for (let i = 0; i < length;) {
      const first = offsets[i]!, contigIndex = bam.int32(bytes, first + bam.CONTIG);
      let end = 0;
      for (; i < length && bam.int32(bytes, offsets[i]! + bam.CONTIG) === contigIndex; i++) {
        end = Math.max(end, bam.endOf(bytes, offsets[i]!));
      }
      const start = bam.int32(bytes, first + bam.START);
      if (this.index.covers({ ...entry, contigIndex, start, end })) continue;
      throw this.#misfit(`it misplaces the records from ${quote(bam.idOf(bytes, first))} on`);
    }
  }

  /** Closes the reference, once the slice under way has let go of it. */
  async close(): Promise<void> {
    await this.#turn;
    this.#cache.clear();
    await this.#decoder.close();
  }
}
