import { startsWith } from "../internal/ascii.ts";
import { checkOptions } from "../internal/errors.ts";
import { RandomAccess, type SeekableSource } from "../io/random_access.ts";
import { lengthAt, nameAt } from "../region/dictionary.ts";
import type { BinnedOptions } from "../region/open_index.ts";
import type { RegionLike } from "../region/region.ts";
import { type QueryOptions, selections } from "../region/query.ts";
import { regionList, type Selection, wholeContig } from "../region/spans.ts";
import { openBam } from "./_open_bam.ts";
import type { AlignmentAccess, Batches } from "./alignment_access.ts";
import * as bam from "./bam_layout.ts";
import type { ReadCramOptions } from "./cram.ts";
import { SAM_FLAGS } from "./flags.ts";
import type { SamHeader } from "./header.ts";
import { AlignmentReader, type Parts, type SamReader } from "./reader.ts";
import type { SamRecord } from "./record.ts";

/** Options for {@linkcode IndexedBam.open}. */
export interface IndexedBamOptions extends BinnedOptions, ReadCramOptions {}

/** How many records a file has, as `samtools idxstats` counts them. */
export interface AlignmentCounts {
  /** For each contig of the header, its mapped records, and the unmapped ones placed on it. */
  contigs: { name: string; length: number; mapped: number; unmapped: number }[];
  /** The records that have no contig. */
  unplaced: number;
}

/**
 * Random access to BAM or CRAM that is sorted by coordinate. Region strings are 1-based and
 * inclusive, and objects 0-based and half-open. Calls may overlap, and readers be read in any order.
 *
 * @example Usage
 * ```ts
 * import { IndexedBam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * await using bam = await IndexedBam.open("examples/aligned.bam");
 * for await (const record of bam.query("chr1:101-200")) assert.ok(record.start < 200);
 * assert.equal((await bam.counts()).contigs[0]?.name, "chr1");
 * ```
 */
export class IndexedBam implements AsyncDisposable {
  /** The file's header. */
  readonly header: SamHeader;
  #file: RandomAccess;
  #access: AlignmentAccess;

  private constructor(file: RandomAccess, access: AlignmentAccess) {
    this.header = access.header;
    this.#file = file;
    this.#access = access;
  }

  /** Opens a file with its index. It writes nothing: {@linkcode indexBam} does. */
  static async open(source: SeekableSource, options: IndexedBamOptions = {}): Promise<IndexedBam> {
    checkOptions(options, { bai: "`index`", csi: "`index`" });
    const file = await RandomAccess.open(source, options);
    try {
      const isCram = startsWith(await file.read(0, 4), "CRAM");
      const open = isCram ? (await import("./_cram/seek/open.ts")).openCram : openBam;
      return new IndexedBam(file, await open(file, source, options));
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /**
   * Streams the records that overlap a region, or any of several: each once, in coordinate order.
   * An unmapped record that is placed beside its mate covers one base. The region `"*"` stands for
   * the unplaced records, and `"."` for all. An unknown contig is an error at once.
   */
  query(regions: RegionLike | Iterable<RegionLike>, options: QueryOptions = {}): SamReader {
    this.#file.checkOpen();
    const wanted = selections(regionList(regions), this.header.dictionary, options);
    const upstream = { skipped: 0, close: (): Promise<void> => Promise.resolve() };
    return new AlignmentReader(() => this.#parts(wanted), upstream);
  }

  /** Streams the records that have no contig, which end the file. */
  unplaced(): SamReader {
    return this.query("*");
  }

  async *#parts(wanted: Selection[]): Parts {
    yield this.header;
    for (const { spans, unplaced } of wanted) {
      this.#file.checkOpen();
      yield* this.#access.overlapping(spans);
      if (unplaced) yield* this.#access.unplaced();
    }
  }

  /** Returns the counts that the index holds. Where it holds none, the records are read. */
  async counts(): Promise<AlignmentCounts> {
    this.#file.checkOpen();
    const access = this.#access;
    const countsOf = async (contig: number): Promise<{ mapped: number; unmapped: number }> => {
      const { mapped, unmapped } = await access.counts(contig);
      if (mapped !== undefined && unmapped !== undefined) return { mapped, unmapped };
      return await tally(
        contig < 0 ? access.unplaced() : access.overlapping([wholeContig(contig)]),
      );
    };
    const contigs: AlignmentCounts["contigs"] = [];
    const { dictionary } = this.header;
    for (let i = 0; i < dictionary.size; i++) {
      const { mapped, unmapped } = await countsOf(i);
      contigs.push({
        name: nameAt(dictionary, i),
        length: lengthAt(dictionary, i),
        mapped,
        unmapped,
      });
    }
    const { mapped, unmapped } = await countsOf(-1);
    return { contigs, unplaced: mapped + unmapped };
  }

  /**
   * Returns the other read of a pair, from where the record says it is, or `undefined` if it has
   * none or the file lacks it. A mate with no contig is looked for among all unplaced records.
   */
  async mate(record: SamRecord): Promise<SamRecord | undefined> {
    this.#file.checkOpen();
    if (!(record?.bytes instanceof Uint8Array)) {
      throw new TypeError("Cannot find a mate: expected a SamRecord");
    }
    if (!record.isPaired) return;
    const { id, mateContig: contig, mateStart } = record;
    const start = Math.max(mateStart, 0);
    const reader = this.query(contig === undefined ? "*" : { contig, start, end: start + 1 });
    let other: SamRecord | undefined;
    for await (const batch of reader.batches({ reuse: true })) {
      for (let i = 0; i < batch.length; i++) {
        if (contig !== undefined && batch.start(i) !== mateStart) continue;
        if (bam.idOf(batch.bytes, batch.offsets[i]!) !== id) continue;
        const found = batch.record(i);
        if (found.isRead1 === record.isRead1 && found.isRead2 === record.isRead2) continue;
        if (found.isPrimary) return found;
        // Some aligners point a secondary alignment at its own partner.
        if (!record.isPrimary) other ??= found;
      }
    }
    return other;
  }

  /** Releases the file. Later calls fail, and so do readers that need more of it. */
  close(): Promise<void> {
    return this.#file.close().finally(() => this.#access.close?.());
  }

  /** Closes it at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

async function tally(batches: Batches): Promise<{ mapped: number; unmapped: number }> {
  const counts = { mapped: 0, unmapped: 0 };
  for await (const batch of batches) {
    for (let i = 0; i < batch.length; i++) {
      counts[batch.flag(i) & SAM_FLAGS.unmapped ? "unmapped" : "mapped"]++;
    }
  }
  return counts;
}
