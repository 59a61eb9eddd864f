import { ParseError } from "../internal/errors.ts";
import { joinOffset, type VirtualPlace } from "../io/virtual_offset.ts";
import { heightOf } from "./_bins.ts";
import type { ParsedIndex } from "./binning_index.ts";
import { type Chunk, mergeChunks } from "./chunk.ts";
import type { RecordObserver } from "./index_builder.ts";

/** Makes the error for an index that does not describe its file. */
export type Misfit = (reason: string) => ParseError;

export function misfitOf(file: string | undefined, index: string | undefined): Misfit {
  return (reason) => {
    const message = `Cannot use the index${index ? ` ${index}` : ""}: ${reason}. It is stale, ` +
      "damaged or of another file. `seqs index` makes a new one";
    return new ParseError("stale-index", message, { source: file });
  };
}

/**
 * Is shown every record of a file, and checks that an index finds and counts each. Tools group
 * chunks in different ways, so comparing with a new index would not do.
 */
export class IndexCheck implements RecordObserver {
  #index: ParsedIndex;
  #misfit: Misfit;
  /** Mapped and unmapped records for each contig, after those of no contig. */
  #counts: Float64Array;
  /** The record before: its contig, its start, its windows, and what a query for it would read. */
  #contig = -1;
  #start = 0;
  #first = -1;
  #last = -1;
  #chunks: Chunk[] = [];
  #floor = 0n;

  constructor(index: ParsedIndex, misfit: Misfit) {
    this.#index = index;
    this.#misfit = misfit;
    this.#counts = new Float64Array(2 * index.size + 2);
  }

  add(contig: number, start: number, end: number, place: VirtualPlace, isMapped = true): void {
    if (contig >= this.#index.size) throw this.#misfit("it lacks a contig that has records");
    this.#counts[2 * contig + (isMapped ? 2 : 3)]!++;
    if (contig < 0) return;
    start = Math.max(start, 0);
    const isNew = contig !== this.#contig;
    if ((!isNew && start < this.#start) || this.#counts[0]! + this.#counts[1]! > 0) {
      throw this.#misfit("the file is not sorted");
    }
    const width = 2 ** this.#index.minShift;
    const first = Math.floor(start / width);
    const last = Math.floor(Math.max(start, end - 1) / width);
    if (isNew || first !== this.#first || last !== this.#last) {
      const bins = this.#index.binsOf(contig);
      this.#chunks = mergeChunks(bins.chunks(first, first, heightOf(first, last))).reverse();
      this.#floor = bins.floor(last);
    }
    [this.#contig, this.#start, this.#first, this.#last] = [contig, start, first, last];
    const offset = joinOffset(place);
    const chunks = this.#chunks;
    while (chunks.length > 0 && chunks.at(-1)!.end <= offset) chunks.pop();
    // Older tools leave unmapped records out when they note the first of each window.
    const isFound = chunks.length > 0 && offset >= chunks.at(-1)!.start &&
      (offset >= this.#floor || !isMapped);
    if (!isFound) throw this.#misfit(`it misses a record at position ${start + 1}`);
  }

  /** Checks the counts, once every record has been shown. */
  finish(): void {
    const compare = (said: number | undefined, found: number, what: string): void => {
      if (said === undefined || said === found) return;
      throw this.#misfit(`it counts ${said} ${what}, and the file has ${found}`);
    };
    const counts = this.#counts;
    compare(this.#index.unplaced, counts[0]! + counts[1]!, "unplaced records");
    for (let contig = 0; contig < this.#index.size; contig++) {
      const { mapped, unmapped } = this.#index.summary(contig);
      compare(mapped, counts[2 * contig + 2]!, `mapped records on contig ${contig + 1}`);
      compare(unmapped, counts[2 * contig + 3]!, `unmapped records on contig ${contig + 1}`);
    }
  }
}
