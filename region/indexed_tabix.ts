import { checkOptions } from "../internal/errors.ts";
import { groupBy } from "../internal/gather.ts";
import { threadCount } from "../internal/host.ts";
import { BatchReader, type RecordReader } from "../io/batch_reader.ts";
import { BgzfAccess, isBgzf } from "../io/bgzf_access.ts";
import { limitsOf } from "../io/parsing.ts";
import { RandomAccess, type SeekableSource } from "../io/random_access.ts";
import { type Found, TabixAccess } from "./_tabix_access.ts";
import { SequenceDictionary } from "./dictionary.ts";
import { type LineBatch, Lines } from "./line_batch.ts";
import { type BinnedOptions, openWithIndex } from "./open_index.ts";
import type { RegionLike } from "./region.ts";
import { type QueryOptions, selections } from "./query.ts";
import { regionList, type Span, wholeContig } from "./spans.ts";
import { buildTabixIndex, notBgzf, TabixWalk } from "./tabix_build.ts";
import { presetOf, type TabixOptions, type TabixPreset } from "./tabix_settings.ts";

/** Options for {@linkcode IndexedTabix.open}. An index knows its columns: the rest is to build one. */
export interface IndexedTabixOptions extends BinnedOptions, TabixOptions {}

/** Options for {@linkcode IndexedTabix.query}. */
export interface TabixQueryOptions<T = string> extends QueryOptions {
  /** Makes a record of each line, as `parseBedLine` does. By default a record is the line. */
  parse?: (line: string) => T;
}

/** How VCF, SAM and GFF3 headers name a contig, which may have no lines. */
const DECLARED =
  /^(?:##contig=<(?:.*?,)??ID=([^,>]+)|@SQ\t(?:.*\t)?SN:([^\t]+)|##sequence-region\s+(\S+))/;

/**
 * Random access to sorted lines in BGZF, by a TBI or CSI index. Region strings are 1-based and
 * inclusive, and objects 0-based and half-open. Calls may overlap, and readers be read in any order.
 *
 * @example Usage
 * ```ts
 * import { compressTabix, IndexedTabix } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".bed.gz" });
 * await compressTabix(new Blob(["#peaks\nchr1\t10\t20\nchr1\t50\t60\n"]), path);
 *
 * await using peaks = await IndexedTabix.open(path);
 * assert.deepEqual(peaks.header, ["#peaks"]);
 * assert.deepEqual(await Array.fromAsync(peaks.query("chr1:21-51")), ["chr1\t50\t60"]);
 * ```
 */
export class IndexedTabix implements AsyncDisposable {
  /** The lines before the first record, without their ends. */
  readonly header: readonly string[];
  /** The contigs that have lines, in the index's order. */
  readonly contigs: readonly string[];
  /** The format whose columns the index uses, unless they are others. */
  readonly preset: TabixPreset | undefined;
  #file: RandomAccess;
  #access: TabixAccess;
  #dictionary: SequenceDictionary;

  private constructor(file: RandomAccess, access: TabixAccess) {
    this.header = Object.freeze(access.header);
    this.contigs = Object.freeze(access.names);
    this.preset = presetOf(access.settings);
    this.#file = file;
    this.#access = access;
    const declared = access.header.flatMap((line) => DECLARED.exec(line)?.slice(1).join("") ?? []);
    const names = new Set([...access.names, ...declared]);
    this.#dictionary = new SequenceDictionary([...names].map((name) => ({ name, length: 0 })));
  }

  /** Opens a file with its index. It writes nothing: {@linkcode indexTabix} does. */
  static async open(
    source: SeekableSource,
    options: IndexedTabixOptions = {},
  ): Promise<IndexedTabix> {
    checkOptions(options, { tbi: "`index`", csi: "`index`", parse: "it in `query`" });
    const file = await RandomAccess.open(source, options);
    try {
      return new IndexedTabix(file, await openTabix(file, source, options));
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /**
   * Streams the lines that overlap a region, or any of several: each once, in the file's order. A
   * line of no length covers the base after it. The region `"."` stands for all. An unknown contig
   * is an error at once. The reader's `batches()` give the lines as bytes.
   */
  query<T = string>(
    regions: RegionLike | Iterable<RegionLike>,
    options: TabixQueryOptions<T> = {},
  ): RecordReader<T, LineBatch<T>> {
    this.#file.checkOpen();
    const { parse } = checkOptions(options, { parser: "`parse`" });
    let given = regionList(regions);
    // To tabix, the `*` of SAM records that have no contig is a name like any other.
    if (this.#dictionary.has("*")) {
      given = given.map((each) => each === "*" ? { contig: "*" } : each);
    }
    const groups = selections(given, this.#dictionary, options)
      .flatMap(({ spans }) => [...groupBy(spans, ({ contig }) => contig).values()]);
    const make = (lines: Lines<T>, i: number): T =>
      parse ? parse(lines.line(i)) : lines.line(i) as T;
    const found = this.#find(groups);
    return new BatchReader<T, Lines<T>>(async function* () {
      for await (const [bytes, offsets] of found) yield new Lines(bytes, offsets, make);
    }, { skipped: 0, close: () => Promise.resolve() });
  }

  async *#find(groups: Span[][]): AsyncGenerator<Found, void> {
    for (const spans of groups) {
      this.#file.checkOpen();
      yield* this.#access.overlapping(spans);
    }
  }

  /** Returns the number of lines on each contig. Where the index holds none, they are read. */
  async counts(): Promise<Map<string, number>> {
    this.#file.checkOpen();
    const counts = new Map<string, number>();
    for (const [contig, name] of this.contigs.entries()) {
      let count = this.#access.count(contig);
      if (count === undefined) {
        count = 0;
        for await (const [, ends] of this.#find([[wholeContig(contig)]])) count += ends.length / 2;
      }
      counts.set(name, count);
    }
    return counts;
  }

  /** Releases the file. Later calls fail, and so do readers that need more of it. */
  close(): Promise<void> {
    return this.#file.close();
  }

  /** Closes it at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

async function openTabix(
  file: RandomAccess,
  source: SeekableSource,
  options: IndexedTabixOptions,
): Promise<TabixAccess> {
  const { name } = file;
  const limits = { threads: threadCount(options.threads), ...limitsOf(options) };
  if (!await isBgzf(file)) throw notBgzf("none", name);
  const text = { name, bgzf: await BgzfAccess.open(file, options), ...limits };
  const { preset, columns, comment, skipLines } = options;
  return await openWithIndex(file, source, options, {
    usual: "tbi",
    names: [(path) => `${path}.tbi`, (path) => `${path}.csi`],
    access: (index, misfit, indexName) => new TabixAccess(text, index, misfit, indexName),
    build: (whole, reading) =>
      buildTabixIndex(whole, { ...reading, preset, columns, comment, skipLines }),
    async verify(whole, check, reading, { settings, names }) {
      const numbers = new Map(names.map((name, i) => [name, i]));
      const walk = new TabixWalk();
      walk.settings = { ...settings };
      await walk.run(whole, ({ contig, start, leastEnd }, place) => {
        check.add(numbers.get(contig) ?? names.length, start, leastEnd, place);
      }, reading);
    },
  });
}
