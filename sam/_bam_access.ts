import { quote } from "../internal/errors.ts";
import type { ParsedIndex } from "../region/binning_index.ts";
import { type Chunk, FILE_END, readChunk } from "../region/chunk.ts";
import type { Misfit } from "../region/index_check.ts";
import { BamChunks, type BamFile } from "./_bam_chunks.ts";
import type { AlignmentAccess, Batches, Span } from "./alignment_access.ts";
import * as bam from "./bam_layout.ts";
import type { BamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";

/** How far a query has come on a contig. */
interface Progress {
  /** Records that start before this position were met under an earlier span. */
  position: number;
  /** No record before this virtual offset is still wanted. */
  offset: bigint;
}

/** BAM with BAI or CSI. Whatever is read is held against what the index says of it. */
export class BamAccess implements AlignmentAccess {
  readonly header: SamHeader;
  #bam: BamFile;
  #index: ParsedIndex;
  #misfit: Misfit;
  /** Where the unplaced records start. {@linkcode probe} finds it. */
  #placedEnd = 0n;

  constructor(file: BamFile, index: ParsedIndex, misfit: Misfit) {
    this.header = file.header;
    this.#bam = file;
    this.#index = index;
    this.#misfit = misfit;
    const { size } = file.header.dictionary;
    if (index.format === "tbi") throw misfit("it is TBI, expected BAI or CSI");
    if (index.size !== size) throw misfit(`it has ${index.size} contigs, and the header ${size}`);
  }

  /**
   * Checks that the contigs' records fill the file, from its header up to the unplaced records.
   * Nearly any change to a compressed file moves that place.
   */
  async probe(): Promise<void> {
    let reached = this.#bam.start;
    for (const { start, end } of this.#index.extents()) {
      const hasGap = start > reached && await this.#hasData({ start: reached, end: start });
      if (start < reached || end < start || hasGap) {
        throw this.#misfit("its contigs do not start where the file's do");
      }
      reached = end;
    }
    this.#placedEnd = reached;
    for await (const _ of this.unplaced()) break;
  }

  async #hasData(chunk: Chunk): Promise<boolean> {
    for await (const _ of readChunk(this.#bam.bgzf, chunk, { misfit: this.#misfit })) return true;
    return false;
  }

  counts(contig: number): { mapped?: number; unmapped?: number } {
    return contig < 0 ? { mapped: 0, unmapped: this.#index.unplaced } : this.#index.summary(contig);
  }

  async *unplaced(): Batches {
    const start = this.#placedEnd;
    const expected = this.#index.unplaced;
    let count = 0;
    for await (
      const batch of new BamChunks(this.#bam, this.#misfit).read({ start, end: FILE_END })
    ) {
      for (let i = 0; i < batch.length; i++) this.#checkContig(batch, batch.offsets[i]!, -1);
      if ((count += batch.length) > (expected ?? Infinity)) break;
      yield batch;
    }
    if (count === (expected ?? count)) return;
    const found = count > expected! ? "more" : count;
    throw this.#misfit(`it counts ${expected} unplaced records, and the file has ${found}`);
  }

  async *overlapping(spans: readonly Span[]): Batches {
    let progress!: Progress;
    for (const [i, span] of spans.entries()) {
      if (span.contig !== spans[i - 1]?.contig) progress = { position: 0, offset: 0n };
      let count = 0;
      for await (const batch of this.#read(span, progress)) {
        count += batch.length;
        if (batch.length > 0) yield batch;
      }
      progress.position = span.end;
      if (span.start > 0 || span.end < Infinity) continue;
      const { mapped = count, unmapped = 0 } = this.#index.summary(span.contig);
      if (count === mapped + unmapped) continue;
      const name = quote(this.header.dictionary.get(span.contig)!.name);
      throw this.#misfit(`it counts ${mapped + unmapped} records on ${name}, and finds ${count}`);
    }
  }

  async *#read(span: Span, progress: Progress): Batches {
    const reader = new BamChunks(this.#bam, this.#misfit);
    let previous = 0;
    for (const chunk of this.#index.chunks(span.contig, span)) {
      if (chunk.end <= progress.offset) continue;
      if (chunk.start < progress.offset) chunk.start = progress.offset;
      for await (const batch of reader.read(chunk)) {
        const { bytes, offsets, length } = batch;
        let [kept, last] = [0, -1];
        for (let i = 0; i < length; i++) {
          const at = offsets[i]!;
          this.#checkContig(batch, at, span.contig);
          const start = Math.max(bam.int32(bytes, at + bam.START), 0);
          if (start < previous) throw this.#misfit("the file is not sorted");
          if ((previous = start) >= span.end) break;
          last = at;
          const overlaps = start >= span.start || batch.ends![i]! > span.start;
          if (overlaps && start >= progress.position) offsets[kept++] = at;
        }
        if (last >= 0) {
          progress.offset = reader.offsetOf(last + bam.sizeOf(bytes, last)) ?? progress.offset;
        }
        batch.length = kept;
        yield batch;
        if (previous >= span.end) return;
      }
    }
  }

  #checkContig({ bytes }: BamBatch, at: number, contig: number): void {
    if (bam.int32(bytes, at + bam.CONTIG) === contig) return;
    const name = this.header.dictionary.get(contig)?.name;
    const expected = name === undefined ? "no contig" : quote(name);
    throw this.#misfit(`it puts the record ${quote(bam.idOf(bytes, at))} on ${expected}`);
  }
}
