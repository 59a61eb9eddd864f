import { ParseError, quote } from "../internal/errors.ts";
import type { BgzfAccess } from "../io/bgzf_access.ts";
import { TextWindow } from "../io/text_window.ts";
import { LineLocator } from "./_line_locator.ts";
import type { ParsedIndex } from "./binning_index.ts";
import { type Chunk, FILE_END, mergeChunks, readChunk } from "./chunk.ts";
import type { Misfit } from "./index_check.ts";
import type { Span } from "./spans.ts";
import { decodeSettings, type Settings } from "./tabix_settings.ts";

/** An open BGZF text. */
export interface TabixFile {
  name: string | undefined;
  bgzf: BgzfAccess;
  threads: number;
  maxHeaderBytes: number;
  maxRecordBytes: number;
}

/** Some lines of a text: two offsets for each. The bytes last until the next are asked for. */
export type Found = [bytes: Uint8Array, offsets: number[]];

/** Text with TBI or CSI. Whatever is read is held against what the index says of it. */
export class TabixAccess {
  readonly settings: Settings;
  readonly names: string[];
  readonly header: string[] = [];
  #file: TabixFile;
  #index: ParsedIndex;
  #misfit: Misfit;

  constructor(file: TabixFile, index: ParsedIndex, misfit: Misfit, indexName?: string) {
    [this.settings, this.names] = decodeSettings(index.auxiliary, indexName);
    this.#file = file;
    this.#index = index;
    this.#misfit = misfit;
    if (this.names.length !== index.size) {
      throw misfit(`it has ${index.size} contigs, and ${this.names.length} names`);
    }
  }

  /**
   * Reads the header, and checks that the records start and end where the index says. Nearly any
   * change to a compressed file moves the second place.
   */
  async probe(): Promise<void> {
    let [earliest, start]: [Chunk?, bigint?] = [];
    for (const extent of this.#index.extents()) {
      [earliest, start] = [earliest ?? extent, extent.end];
    }
    const { maxHeaderBytes, name: source } = this.#file;
    let size = 0;
    const first = await this.#firstRecord({ start: 0n, end: FILE_END }, (line) => {
      if ((size += line.length + 1) > maxHeaderBytes) {
        const reason = `Cannot read a header of over ${maxHeaderBytes} bytes: the ` +
          "`maxHeaderBytes` option is the limit";
        throw new ParseError("limit", reason, { source });
      }
      if (line.trim() !== "") this.header.push(line);
    });
    if (first !== (earliest && await this.#firstRecord(earliest))) {
      throw this.#misfit("its records do not start where the file's do");
    }
    if (start !== undefined && await this.#firstRecord({ start, end: FILE_END }) !== undefined) {
      throw this.#misfit("the file has records after its last");
    }
  }

  async #firstRecord(chunk: Chunk, pass?: (line: string) => void): Promise<string | undefined> {
    for await (const [, lines] of this.#read(chunk)) {
      while (this.#next(lines) && !lines.inFasta) {
        if (lines.isRecord) return lines.text;
        pass?.(lines.text);
      }
      if (lines.inFasta) return;
    }
  }

  /** Yields the lines that overlap some sorted spans of one contig, each once. */
  async *overlapping(spans: readonly Span[]): AsyncGenerator<Found, void> {
    const { contig } = spans[0]!;
    const name = this.names[contig];
    let [next, previous, count] = [0, 0, 0];
    for (const chunk of mergeChunks(spans.flatMap((span) => this.#index.chunks(contig, span)))) {
      for await (const [window, lines] of this.#read(chunk)) {
        const offsets: number[] = [];
        while (next < spans.length && this.#next(lines)) {
          if (!lines.isRecord) continue;
          if (lines.contig !== name) {
            throw this.#misfit(`it puts a line of ${quote(lines.contig)} on ${quote(name!)}`);
          }
          if (lines.start < previous) throw this.#misfit("the file is not sorted");
          previous = lines.start;
          while (next < spans.length && spans[next]!.end <= previous) next++;
          const start = spans[next]?.start ?? Infinity;
          if (previous >= start || lines.end > start) offsets.push(lines.from, lines.to);
        }
        count += offsets.length / 2;
        if (offsets.length > 0) yield [window.bytes, offsets];
        if (next === spans.length) return;
      }
    }
    if (spans[0]!.start > 0 || spans[0]!.end < Infinity) return;
    const { mapped = count, unmapped = 0 } = this.#index.summary(contig);
    if (count === mapped + unmapped) return;
    throw this.#misfit(
      `it counts ${mapped + unmapped} lines on ${quote(name!)}, and finds ${count}`,
    );
  }

  /** Returns a contig's number of lines, if the index holds it. */
  count(contig: number): number | undefined {
    const { mapped, unmapped = 0 } = this.#index.summary(contig);
    return mapped === undefined ? undefined : mapped + unmapped;
  }

  /** Every line could be placed when the index was made, so one that cannot is the index's fault. */
  #next(lines: LineLocator): boolean {
    try {
      return lines.next();
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      throw this.#misfit(`it leads to ${quote(lines.text, 40)}, which its columns cannot place`);
    }
  }

  /** Yields each time that more of a chunk has come. */
  async *#read(chunk: Chunk): AsyncGenerator<[TextWindow, LineLocator], void> {
    const { bgzf, name, threads, maxRecordBytes } = this.#file;
    const window = new TextWindow(new Uint8Array(16 * 1024), name);
    const atTop = chunk.start === 0n;
    window.ready = !atTop;
    const lines = new LineLocator(window, this.settings, atTop);
    let tried = 0;
    for await (const { data } of readChunk(bgzf, chunk, { misfit: this.#misfit, threads })) {
      window.room(data.length).set(data);
      window.commit(data.length);
      // A long line is looked through again only when it has grown by half.
      if (window.pending < 1.5 * tried) continue;
      yield [window, lines];
      if ((tried = window.pending) <= maxRecordBytes + 2) continue;
      const { reason } = window.tooLarge("line", maxRecordBytes, "maxRecordBytes");
      throw new ParseError("limit", reason, { source: name });
    }
    window.commit(0);
    yield [window, lines];
  }
}
