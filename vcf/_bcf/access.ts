import { breathe } from "../../internal/breathe.ts";
import { ParseError, quote } from "../../internal/errors.ts";
import type { BgzfAccess } from "../../io/bgzf_access.ts";
import type { RandomAccess } from "../../io/random_access.ts";
import { TextWindow } from "../../io/text_window.ts";
import { splitOffset } from "../../io/virtual_offset.ts";
import type { ParsedIndex } from "../../region/binning_index.ts";
import { type Chunk, FILE_END, mergeChunks, readChunk } from "../../region/chunk.ts";
import type { Misfit } from "../../region/index_check.ts";
import { type Span, wholeContig } from "../../region/spans.ts";
import type { LineBatch } from "../batch.ts";
import type { VcfHeader } from "../header.ts";
import type { VariantAccess } from "../variant_access.ts";
import type { Dictionaries } from "./dictionaries.ts";
import { LineDecoder } from "./line_decoder.ts";
import { BcfParser } from "./parser.ts";

/** An open BCF file. */
export interface BcfFile {
  file: RandomAccess;
  bgzf: BgzfAccess;
  dictionaries: Dictionaries;
  /** The virtual offset after the header. */
  start: bigint;
  maxRecordBytes: number;
  threads: number;
}

/** BCF with its CSI. Whatever is read is held against what the index says of it. */
export class BcfAccess implements VariantAccess {
  #bcf: BcfFile;
  #index: ParsedIndex;
  #misfit: Misfit;

  constructor(bcf: BcfFile, index: ParsedIndex, misfit: Misfit) {
    if (index.format !== "csi" || index.auxiliary.length > 0) {
      throw misfit(`it is of ${index.format === "bai" ? "BAM" : "text"}, expected one of BCF`);
    }
    this.#bcf = bcf;
    this.#index = index;
    this.#misfit = misfit;
  }

  /**
   * Checks that the contigs' records fill the file from its header on. Nearly any change to a
   * compressed file moves its end.
   */
  async probe(): Promise<void> {
    const { entries } = this.#bcf.dictionaries.contigs;
    for (let contig = 0; contig < this.#index.size; contig++) {
      if (!entries[contig] && this.#index.summary(contig).extent) {
        throw this.#misfit("it has a contig that the header lacks");
      }
    }
    const astray = (): Error =>
      this.#misfit("its contigs do not start and end where the file's do");
    let reached = this.#bcf.start;
    for (const { start, end } of this.#index.extents()) {
      const hasGap = start > reached && await this.#hasData({ start: reached, end: start });
      if (start < reached || end < start || hasGap) throw astray();
      reached = end;
    }
    if (await this.#hasData({ start: reached, end: FILE_END })) throw astray();
  }

  close(): Promise<void> {
    return this.#bcf.file.close();
  }

  async #hasData(chunk: Chunk): Promise<boolean> {
    for await (const _ of readChunk(this.#bcf.bgzf, chunk, { misfit: this.#misfit })) return true;
    return false;
  }

  get header(): VcfHeader {
    return this.#bcf.dictionaries.header;
  }

  get contigs(): string[] {
    const placed = this.#bcf.dictionaries.contigs.entries.flatMap((entry) => {
      const { extent } = this.#index.summary(entry!.index);
      return extent ? [{ name: entry!.name, start: extent.start }] : [];
    });
    return placed.sort((a, b) => a.start < b.start ? -1 : 1).map(({ name }) => name);
  }

  async counts(): Promise<Map<string, number>> {
    const counts = new Map<string, number>();
    for (const name of this.contigs) {
      const contig = this.#bcf.dictionaries.contigs.get(name)!.index;
      let count = this.#count(contig);
      if (count === undefined) {
        count = 0;
        for await (const { length } of this.overlapping(name, [wholeContig(contig)])) {
          count += length;
        }
      }
      counts.set(name, count);
    }
    return counts;
  }

  #count(contig: number): number | undefined {
    const { mapped, unmapped = 0 } = this.#index.summary(contig);
    return mapped === undefined ? undefined : mapped + unmapped;
  }

  /** Records that are not wanted are not decoded. */
  async *overlapping(contigName: string, spans: readonly Span[]): AsyncGenerator<LineBatch, void> {
    const { dictionaries } = this.#bcf;
    const contig = dictionaries.contigs.get(contigName)!.index;
    const name = quote(contigName);
    const decoder = new LineDecoder(dictionaries);
    let [next, previous, count] = [0, 0, 0];
    for (const chunk of mergeChunks(spans.flatMap((span) => this.#index.chunks(contig, span)))) {
      for await (const records of this.#read(chunk)) {
        try {
          while (next < spans.length && records.next()) {
            if (records.contig !== contig) {
              throw this.#misfit(`it puts another's record on ${name}`);
            }
            if (Math.max(records.start, 0) < previous) throw this.#misfit("the file is not sorted");
            previous = Math.max(records.start, 0);
            while (next < spans.length && spans[next]!.end <= previous) next++;
            const start = spans[next]?.start ?? Infinity;
            if (previous < start && records.end <= start) continue;
            records.decode(decoder);
            count++;
            if (decoder.isFull) yield decoder.take();
          }
        } catch (error) {
          if (!decoder.isEmpty) yield decoder.take();
          throw this.#explain(error, chunk);
        }
        if (!decoder.isEmpty) yield decoder.take();
        if (next === spans.length) return;
      }
    }
    const isWhole = spans[0]!.start === 0 && spans[0]!.end === Infinity;
    if (!isWhole || count === (this.#count(contig) ?? count)) return;
    throw this.#misfit(`it counts ${this.#count(contig)} records on ${name}, and finds ${count}`);
  }

  /** Yields each time that more of a chunk has come. */
  async *#read(chunk: Chunk): AsyncGenerator<BcfParser, void> {
    const { file, bgzf, dictionaries, maxRecordBytes, threads } = this.#bcf;
    const window = new TextWindow(new Uint8Array(16 * 1024), file.name);
    // A record may start like a byte-order mark.
    window.ready = true;
    const parser = new BcfParser(window, dictionaries, maxRecordBytes);
    for await (const { data } of readChunk(bgzf, chunk, { misfit: this.#misfit, threads })) {
      await breathe();
      file.checkOpen();
      window.room(data.length).set(data);
      window.commit(data.length);
      yield parser;
    }
    if (window.pending > 0) throw this.#misfit("a chunk of it ends inside a record");
  }

  /** The parser counts bytes from the start of the chunk, which would mislead. */
  #explain(error: unknown, chunk: Chunk): unknown {
    if (!(error instanceof ParseError) || error.byteOffset === undefined) return error;
    const { code, reason, source, recordId, byteOffset } = error;
    const block = `the block at byte ${splitOffset(chunk.start).block}`;
    if (byteOffset === 0 && recordId === undefined) {
      return this.#misfit(`no sound record starts where it points, in ${block}`);
    }
    const placed = reason.replace(`at byte ${byteOffset}:`, `in or after ${block}:`);
    return new ParseError(code, placed, { source, recordId });
  }
}
