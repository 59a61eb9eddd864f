/**
 * What depth and pileup share: a walk along the reference, a window at a time, over sorted inputs.
 * Positions are 0-based and half-open.
 *
 * @module
 */

import { breathe } from "../internal/breathe.ts";
import { checkOptions, quote } from "../internal/errors.ts";
import type { Contig } from "../region/contig.ts";
import { lengthAt, nameAt, type SequenceDictionary } from "../region/dictionary.ts";
import type { RegionLike } from "../region/region.ts";
import { everyContig, regionList, select } from "../region/spans.ts";
import { type Condition, type Layer, Track } from "./_track.ts";
import { type FilterSamOptions, samCondition } from "./filter.ts";
import type { SamHeader } from "./header.ts";
import type { IndexedBam } from "./indexed_bam.ts";
import { type SamRecords, toSamReader } from "./operation.ts";
import { AlignmentReader, type SamReader } from "./reader.ts";

/** Alignments in coordinate order, an indexed file, or an array of readers and indexed files. */
export type SortedAlignments = SamRecords | IndexedBam | readonly (SamReader | IndexedBam)[];

/** Which reads and which positions count, for depth and for pileup. */
export interface CoverageOptions extends FilterSamOptions {
  /** Flags that rule a record out. Default: secondary, failed and duplicate. Unmapped always does. */
  excludeFlags?: number;
  /**
   * Keeps to one region or several: strings are 1-based and inclusive, and objects 0-based and
   * half-open. Of an indexed file, only these are read.
   */
  regions?: RegionLike | Iterable<RegionLike>;
  /** What errors and titles call the inputs. */
  names?: readonly string[];
  /** Stops the work. */
  signal?: AbortSignal;
}

/** For results that come position by position. */
export interface PositionOptions {
  /**
   * By default, the positions that a read spans, with its deletions and skips. `"used"` is all of
   * each contig that has a read, and `"all"` all of every contig. With `regions`, both are all of those.
   */
  positions?: "spanned" | "used" | "all";
}

/** Positions that all have a read across them, or that all have none. */
export interface Stretch {
  contig: Contig;
  start: number;
  end: number;
  /** Where the layers' window starts, or -1 if no read is here: then the stretch may be of any length. */
  origin: number;
}

/** Unmapped, secondary, failed and duplicate. */
export const NOT_COUNTED = 0x704;

/** Options that, if they were ignored, would let every position or every read count. */
const SLIPS = {
  region: "`regions`",
  contig: "it in `regions`",
  start: "it in `regions`",
  end: "it in `regions`",
  minQuality: "`minBaseQuality` or `minMappingQuality`",
};

function isIndexed(input: unknown): input is IndexedBam {
  return typeof (input as IndexedBam | undefined)?.query === "function";
}

/** Checks the options at once, and reads when asked. */
export class Sweep<L extends Layer> {
  /** One for each input. */
  readonly layers: L[];
  readonly regions: RegionLike[] | undefined;
  #readers: AlignmentReader[];
  #options: CoverageOptions & PositionOptions;
  #isWanted: Condition;

  constructor(
    inputs: SortedAlignments,
    options: CoverageOptions & PositionOptions,
    makeLayer: () => L,
    alsoWanted?: Condition,
  ) {
    this.#options = checkOptions(options, SLIPS);
    const { positions = "spanned", excludeFlags = NOT_COUNTED } = options;
    if (!["spanned", "used", "all"].includes(positions)) {
      throw new RangeError(`Cannot use positions: got ${positions}, expected spanned, used or all`);
    }
    const isWanted = samCondition({ ...options, excludeFlags });
    this.#isWanted = alsoWanted
      ? (bytes, at) => isWanted(bytes, at) && alsoWanted(bytes, at)
      : isWanted;
    const regions = this.regions = options.regions === undefined
      ? undefined
      : regionList(options.regions);
    const isMany = Array.isArray(inputs) &&
      inputs.some((input) => input instanceof AlignmentReader || isIndexed(input));
    this.#readers = (isMany ? inputs as SamRecords[] : [inputs as SamRecords]).map((input) =>
      toSamReader(isIndexed(input) ? input.query(regions ?? ".") : input)
    );
    this.layers = this.#readers.map(makeLayer);
  }

  nameOf(input: number): string | undefined {
    const { length } = this.#readers;
    return this.#options.names?.[input] ?? (length > 1 ? `input ${input + 1}` : undefined);
  }

  headers(): Promise<SamHeader[]> {
    return Promise.all(this.#readers.map((reader) => reader.header()));
  }

  /** Returns the contigs, which every input must have in the same order. */
  async dictionary(): Promise<SequenceDictionary> {
    const { dictionary } = await this.#readers[0]!.header();
    const describe = (contig: Contig | undefined): string =>
      contig ? `${quote(contig.name)} of ${contig.length} bases` : "none";
    for (let input = 1; input < this.#readers.length; input++) {
      const other = (await this.#readers[input]!.header()).dictionary;
      for (let i = 0; i < Math.max(dictionary.size, other.size); i++) {
        const [got, expected] = [other.get(i), dictionary.get(i)];
        if (got?.name === expected?.name && got?.length === expected?.length) continue;
        throw new TypeError(
          `Cannot use ${this.nameOf(input)} with ${this.nameOf(0)}: ` +
            `its contig ${i + 1} is ${describe(got)}, expected ${describe(expected)}`,
        );
      }
    }
    return dictionary;
  }

  /** Yields stretches in order. The layers hold each one's window until the next is asked for. */
  async *stretches(width: number): AsyncGenerator<Stretch, void> {
    const { signal, positions = "spanned" } = this.#options;
    const stop = (): void => void this.close();
    signal?.addEventListener("abort", stop);
    try {
      signal?.throwIfAborted();
      const dictionary = await this.dictionary();
      const tracks = this.#readers.map((reader, i) =>
        new Track(reader, this.layers[i]!, this.#isWanted, this.nameOf(i))
      );
      let entered = -1;
      const { regions } = this;
      let contig!: Contig;
      for (const span of regions ? select(regions, dictionary).spans : everyContig(dictionary)) {
        const { contig: index, end: limit } = span;
        if (index !== entered) {
          entered = index;
          for (const track of tracks) await track.enter(index, signal);
          contig = { name: nameAt(dictionary, index), length: lengthAt(dictionary, index) };
        }
        const isUsed = this.regions || tracks.some((track) => track.contig === index);
        const isFilled = positions === "all" || (positions === "used" && isUsed);
        const filledEnd = isFilled ? Math.min(limit, contig.length) : 0;
        let done = span.start;
        for (let from = done, to; (from = nextBusy(tracks, index, from)) < limit; from = to) {
          to = Math.min(from + width, limit);
          const spans: [number, number][] = [];
          for (const track of tracks) await track.lay([index, from, to], spans, signal);
          for (const [start, end] of union(spans, to)) {
            const gapEnd = Math.min(start, filledEnd);
            if (done < gapEnd) yield { contig, start: done, end: gapEnd, origin: -1 };
            yield { contig, start, end: done = end, origin: from };
          }
          await breathe();
          signal?.throwIfAborted();
        }
        if (done < filledEnd) yield { contig, start: done, end: filledEnd, origin: -1 };
      }
      // Only the rest of the input can show that no record of the regions comes late.
      for (const track of tracks) await track.enter(Infinity, signal);
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", stop);
      await this.close();
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#readers.map((reader) => reader.close()));
  }
}

/** Returns the first position from `from` on that a read may span, or `Infinity`. */
function nextBusy(tracks: Track[], contig: number, from: number): number {
  let next = Infinity;
  for (const track of tracks) {
    if (track.reach > from) return from;
    if (track.contig === contig) next = Math.min(next, track.start);
  }
  return Math.max(from, next);
}

/** Joins the spans that overlap or touch, and cuts them at `to`. */
function union(spans: [number, number][], to: number): [number, number][] {
  const joined: [number, number][] = [];
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], Math.min(end, to));
    else if (start < end) joined.push([start, Math.min(end, to)]);
  }
  return joined;
}
