import { breathe } from "../internal/breathe.ts";
import { checkChoice, checkInteger, ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { IndexedOptions } from "../io/bgzf_access.ts";
import type { Destination } from "../io/destination.ts";
import type { Progress } from "../io/input.ts";
import { committing, openOutput, type WriteOptions } from "../io/output.ts";
import { RandomAccess, type SeekableSource } from "../io/random_access.ts";
import type { Source } from "../io/source.ts";
import { SequenceDictionary } from "../region/dictionary.ts";
import { type Region, type RegionLike, resolveRegion } from "../region/region.ts";
import type { CheckedFai } from "./_checked_fai.ts";
import { openIndex } from "./_open_index.ts";
import { RegionWriter } from "./_region_writer.ts";
import { isMinus, mapPieces, strandOf, type Stretch } from "./_stretch.ts";
import type { FaiEntry } from "./fai.ts";
import type { GziEntry } from "./gzi.ts";

/** Options for {@linkcode IndexedFasta.open}. */
export interface IndexedFastaOptions extends IndexedOptions {
  /** The `.fai`, or its entries. By default it is looked for beside a path or URL. */
  fai?: Source | readonly FaiEntry[];
  /** The `.gzi` of a BGZF file, or its entries. By default it is looked for likewise. */
  gzi?: Source | readonly GziEntry[];
  /** Whether a missing index is built, in memory. By default it is for a path, `Blob` or bytes. */
  buildIndex?: boolean;
  /**
   * Whether to read the whole file to check the index. By default that is done if the file is local
   * and small, or newer than its index. Whatever is fetched is checked in any case.
   */
  verify?: boolean;
  /** Threads that decompress while the whole file is read. */
  threads?: number;
  /** Called while the whole file is read. */
  onProgress?: (progress: Progress) => void;
}

/** Options for reading bases from an {@linkcode IndexedFasta}. */
export interface FetchBasesOptions {
  /**
   * `"-"` gives the reverse complement. Positions count along the plus strand all the same.
   * Default: the `strand` of a region object that has one, as a motif's match does, or else `"+"`.
   */
  strand?: "+" | "-";
}

/** Options for {@linkcode IndexedFasta.write}. */
export interface WriteRegionsOptions extends FetchBasesOptions, WriteOptions {
  /** Bases in a line, or 0 for no wrapping. Default: 60. */
  lineWidth?: number;
  /** What follows each name: `/rc` on the minus strand (the default), `(+)` or `(-)`, or nothing. */
  markStrand?: "rc" | "sign" | "no";
}

const MARKS = { rc: ["", "/rc"], sign: ["(+)", "(-)"], no: ["", ""] };

/** The longest string that V8 can make. */
const LONGEST_STRING = 2 ** 29 - 24;

/**
 * Random access to plain or BGZF FASTA. Region strings are 1-based and inclusive, and objects
 * 0-based and half-open. A region is cut at its sequence's end, with a warning. Calls may overlap.
 *
 * @example Usage
 * ```ts
 * import { IndexedFasta } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * await using genome = await IndexedFasta.open(new Blob([">chr1\nACTGAC\nTGAC\n"]));
 * assert.deepEqual([genome.names, genome.lengths], [["chr1"], [10]]);
 * assert.equal(await genome.sequence("chr1:2-9"), "CTGACTGA");
 * assert.equal(await genome.sequence({ contig: "chr1", start: 1, end: 9 }), "CTGACTGA");
 * assert.equal(await genome.sequence("chr1:2-9", { strand: "-" }), "TCAGTCAG");
 * assert.equal(await genome.splice(["chr1:1-2", "chr1:7-8"]), "ACTG");
 * ```
 */
export class IndexedFasta implements AsyncDisposable {
  /** The names of the sequences, in the index's order. */
  readonly names: readonly string[];
  /** Their numbers of bases, in the same order. */
  readonly lengths: readonly number[];
  /** The same, to be looked up by name. */
  readonly dictionary: SequenceDictionary;
  #file: RandomAccess;
  #index: CheckedFai;
  #onWarning: IndexedOptions["onWarning"];

  private constructor(file: RandomAccess, index: CheckedFai, options: IndexedOptions) {
    const contigs = index.entries.map(({ name, length }) => ({ name, length }));
    this.names = Object.freeze(contigs.map(({ name }) => name));
    this.lengths = Object.freeze(contigs.map(({ length }) => length));
    this.dictionary = new SequenceDictionary(contigs);
    this.#file = file;
    this.#index = index;
    this.#onWarning = options.onWarning;
  }

  /** Opens a file with its indexes. It writes nothing: {@linkcode indexFasta} does. */
  static async open(
    source: SeekableSource,
    options: IndexedFastaOptions = {},
  ): Promise<IndexedFasta> {
    const file = await RandomAccess.open(source, options);
    try {
      return new IndexedFasta(file, await openIndex(file, source, options), options);
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /** Returns the bases of a region, in the case that the file has them in. */
  async sequence(region: RegionLike, options: FetchBasesOptions = {}): Promise<string> {
    return await this.splice([region], options);
  }

  /** Returns the bases of a region as ASCII bytes, which are the caller's to keep or change. */
  async bytes(region: RegionLike, options: FetchBasesOptions = {}): Promise<Uint8Array> {
    const stretch = this.#stretch(this.#resolve(region), isMinus(strandOf(options), region));
    return await gather(this.#index, [stretch], Infinity);
  }

  /** Streams the bases of a region of any length as ASCII bytes, without line ends. */
  stream(region: RegionLike, options: FetchBasesOptions = {}): ReadableStream<Uint8Array> {
    const stretch = this.#stretch(this.#resolve(region), isMinus(strandOf(options), region));
    const pieces = mapPieces(this.#index, stretch, (bases) => bases.slice());
    return new ReadableStream({
      pull: async (controller) => {
        await breathe();
        this.#file.checkOpen();
        const { value } = await pieces.next();
        if (value) controller.enqueue(value);
        else controller.close();
      },
    }, { highWaterMark: 0 });
  }

  /**
   * Joins the exons of one contig in order of position, whatever order they are given in. On the
   * minus strand the result is the reverse complement of that, so it reads as the transcript does.
   */
  async splice(exons: Iterable<RegionLike>, options: FetchBasesOptions = {}): Promise<string> {
    const strand = strandOf(options);
    const given = typeof exons === "string" ? [exons] : [...exons];
    const regions = given.map((exon) => this.#resolve(exon));
    const minus = given.some((exon) => isMinus(strand, exon));
    if (minus && !given.every((exon) => isMinus(strand, exon))) {
      throw new RangeError("Cannot splice exons of both strands: expected one strand");
    }
    const other = regions.find(({ contig }) => contig !== regions[0]!.contig);
    if (other) {
      const contigs = `${quote(regions[0]!.contig)} and ${quote(other.contig)}`;
      throw new RangeError(`Cannot splice exons of ${contigs}: expected one contig`);
    }
    regions.sort((a, b) => a.start - b.start || a.end - b.end);
    if (minus) regions.reverse();
    const stretches = regions.map((region) => this.#stretch(region, minus));
    return decodeText(await gather(this.#index, stretches, LONGEST_STRING));
  }

  /**
   * Writes regions as FASTA, as `samtools faidx` does, and returns how many. Each is named by its
   * string, or else by its 1-based, inclusive bounds. This is the fast way to fetch many.
   */
  async write(
    destination: Destination,
    regions: Iterable<RegionLike> | AsyncIterable<RegionLike>,
    options: WriteRegionsOptions = {},
  ): Promise<number> {
    const strand = strandOf(options);
    const marks =
      MARKS[checkChoice("markStrand", options.markStrand ?? "rc", ["rc", "sign", "no"])];
    const lineWidth = checkInteger("lineWidth", options.lineWidth ?? 60);
    const sink = await openOutput(destination, options);
    const writer = new RegionWriter(this.#index, sink, lineWidth);
    return await committing(sink, async () => {
      let count = 0;
      for await (const given of typeof regions === "string" ? [regions] : regions) {
        const region = this.#resolve(given);
        const minus = isMinus(strand, given);
        const header = headerOf(given, region) + marks[+minus];
        const writing = writer.add(header, this.#stretch(region, minus));
        if (writing) await writing;
        count++;
      }
      await writer.end();
      return count;
    });
  }

  /** Releases the file. Later calls fail. */
  close(): Promise<void> {
    return this.#file.close();
  }

  /** Closes it at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #resolve(region: RegionLike): Region {
    this.#file.checkOpen();
    return resolveRegion(region, this.dictionary);
  }

  #stretch({ contig, start, end }: Region, minus: boolean): Stretch {
    const entry = this.#index.entries[this.dictionary.indexOf(contig)]!;
    const { length } = entry;
    if (end > length) {
      const reason = `A region reaches base ${end} of ${quote(contig)}, which has ${length}, ` +
        `so it is ${start < length ? "cut short" : "empty"}`;
      const position = { source: this.#file.name, recordId: contig };
      this.#onWarning?.(new ParseError("region-past-end", reason, position));
    }
    return { entry, start: Math.min(start, length), end: Math.min(end, length), minus };
  }
}

function headerOf(given: RegionLike, { contig, start, end }: Region): string {
  if (typeof given === "string") return given;
  const isWhole = given.start === undefined && given.end === undefined;
  return isWhole ? contig : `${contig}:${start + 1}-${end}`;
}

async function gather(index: CheckedFai, stretches: Stretch[], most: number): Promise<Uint8Array> {
  const size = stretches.reduce((size, { start, end }) => size + end - start, 0);
  if (size > most) {
    throw new RangeError(`Cannot make a string of ${size} bases: use \`bytes\` or \`stream\``);
  }
  const all = new Uint8Array(size);
  let at = 0;
  for (const stretch of stretches) {
    const put = (bases: Uint8Array): number => (all.set(bases, at), at += bases.length);
    for await (const _ of mapPieces(index, stretch, put)) await breathe();
  }
  return all;
}
