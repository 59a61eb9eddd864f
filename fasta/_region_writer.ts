import { breathe } from "../internal/breathe.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import type { CheckedFai } from "./_checked_fai.ts";
import { pieceSize, spanEnd, spanStart } from "./_fai_bases.ts";
import { RegionText } from "./_region_text.ts";
import { basesOf, mapPieces, type Stretch } from "./_stretch.ts";

/** A batch ends at so many regions, or so many bases. */
const MOST_REGIONS = 2 ** 16;
const MOST_BASES = 8 * 1024 * 1024;

/** Regions this close are read together, in reads of up to `LONGEST_READ` bytes. */
const NEAR = 16 * 1024;
const LONGEST_READ = 256 * 1024;

/**
 * Writes regions as FASTA. Short ones are gathered and read in the file's order, so that neighbours
 * share a read, a request or a BGZF block. They come out in the order they were given.
 */
export class RegionWriter {
  #index: CheckedFai;
  #sink: ByteSink;
  #text: RegionText;
  #headers: string[] = [];
  #stretches: Stretch[] = [];
  #size = 0;
  #bases = new Uint8Array();
  #spare = new Uint8Array(2 * LONGEST_READ);

  constructor(index: CheckedFai, sink: ByteSink, lineWidth: number) {
    this.#index = index;
    this.#sink = sink;
    this.#text = new RegionText(lineWidth);
  }

  /** Returns a promise, to be awaited before the next call, only if there is reading to do. */
  add(header: string, stretch: Stretch): Promise<void> | undefined {
    const size = stretch.end - stretch.start;
    if (size > pieceSize(stretch.entry)) return this.#writeLong(header, stretch);
    this.#headers.push(header);
    const count = this.#stretches.push(stretch);
    if ((this.#size += size) >= MOST_BASES || count === MOST_REGIONS) return this.#writeBatch();
  }

  async end(): Promise<void> {
    await this.#writeBatch();
    await this.#sink.write(this.#text.take());
  }

  async #writeLong(header: string, stretch: Stretch): Promise<void> {
    await this.#writeBatch();
    const text = this.#text;
    text.begin(header);
    for await (const _ of mapPieces(this.#index, stretch, (bases) => text.add(bases))) {
      if (text.isFull) await this.#sink.write(text.take());
    }
    text.finish();
  }

  async #writeBatch(): Promise<void> {
    const [headers, stretches, text] = [this.#headers, this.#stretches, this.#text];
    if (this.#size > this.#bases.length) this.#bases = new Uint8Array(this.#size);
    [this.#headers, this.#stretches, this.#size] = [[], [], 0];
    const places = new Int32Array(stretches.length + 1);
    stretches.forEach(({ start, end }, i) => places[i + 1] = places[i]! + end - start);
    await this.#readBatch(stretches, places);
    for (let i = 0; i < headers.length; i++) {
      text.begin(headers[i]!);
      text.add(this.#bases, places[i]!, places[i + 1]!);
      text.finish();
      if (text.isFull) await this.#sink.write(text.take());
    }
  }

  /** Puts the bases of each stretch at its place. */
  async #readBatch(stretches: Stretch[], places: Int32Array): Promise<void> {
    const index = this.#index;
    const starts = new Float64Array(stretches.length);
    const ends = new Float64Array(stretches.length);
    const order: number[] = [];
    for (let i = 0; i < stretches.length; i++) {
      const { entry, start, end } = stretches[i]!;
      const checking = index.check(entry);
      if (checking) await checking;
      starts[i] = spanStart(entry, start);
      ends[i] = spanEnd(entry, end);
      if (end > start) order.push(i);
    }
    order.sort((a, b) => starts[a]! - starts[b]!);
    for (let first = 0, next = 0; first < order.length; first = next) {
      const from = starts[order[first]!]!;
      let to = from;
      do to = Math.max(to, ends[order[next++]!]!); while (
        next < order.length && starts[order[next]!]! <= Math.min(to + NEAR, from + LONGEST_READ)
      );
      const bytes = await index.read(from, to - from, this.#spare);
      for (const i of order.slice(first, next)) {
        const span = bytes.subarray(starts[i]! - from, ends[i]! - from);
        this.#bases.set(basesOf(index, stretches[i]!, span), places[i]);
      }
      await breathe();
    }
  }
}
