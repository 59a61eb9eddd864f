import { closedError } from "../internal/byte_source.ts";
import { checkOptions } from "../internal/errors.ts";
import { groupBy } from "../internal/gather.ts";
import { RandomAccess, type SeekableSource } from "../io/random_access.ts";
import { SequenceDictionary } from "../region/dictionary.ts";
import type { BinnedOptions } from "../region/open_index.ts";
import type { RegionLike } from "../region/region.ts";
import { type QueryOptions, selections } from "../region/query.ts";
import { regionList, type Span } from "../region/spans.ts";
import { HEAD_SIZE, isBcf } from "./_indexable.ts";
import type { VcfHeader } from "./header.ts";
import { type Parts, VariantReader, type VcfReader } from "./reader.ts";
import type { VariantAccess } from "./variant_access.ts";

/**
 * Random access to sorted variants: VCF in BGZF with TBI or CSI, or BCF with CSI. Region strings are
 * 1-based and inclusive, and objects 0-based and half-open. Calls may overlap, and readers be read
 * in any order.
 *
 * @example Usage
 * ```ts
 * import { IndexedVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * await using vcf = await IndexedVcf.open("examples/variants.vcf.gz");
 * for await (const record of vcf.query("chr1:101-900")) assert.ok(record.start < 900);
 * assert.ok((await vcf.counts()).get("chr1")! > 0);
 * ```
 */
export class IndexedVcf implements AsyncDisposable {
  /** The file's header. */
  readonly header: VcfHeader;
  #access: VariantAccess;
  /** The contigs that have records, in the file's order, and after them the header's others. */
  #dictionary: SequenceDictionary;
  #filled: number;
  #isClosed = false;

  private constructor(access: VariantAccess) {
    const { header, contigs } = this.#access = access;
    const names = new Set([...contigs, ...header.dictionary.contigs.map(({ name }) => name)]);
    this.header = header;
    this.#dictionary = new SequenceDictionary([...names].map((name) => ({ name, length: 0 })));
    this.#filled = contigs.length;
  }

  /** Opens a file with its index. It writes nothing: {@linkcode indexVcf} does. */
  static async open(source: SeekableSource, options: BinnedOptions = {}): Promise<IndexedVcf> {
    checkOptions(options, { tbi: "`index`", csi: "`index`" });
    const file = await RandomAccess.open(source, options);
    try {
      if (await isBcf(await file.read(0, HEAD_SIZE), file.name)) {
        return new IndexedVcf(
          await (await import("./_bcf/open.ts")).openBcf(file, source, options),
        );
      }
    } catch (error) {
      await file.close();
      throw error;
    }
    await file.close();
    const { openText } = await import("./_text_access.ts");
    return new IndexedVcf(await openText(source, file.name, options));
  }

  /**
   * Streams the records that overlap a region, or any of several: each once, in the file's order. A
   * record covers the bases from its `start` to its `end`, so a deletion is found by any of them.
   * The region `"."` stands for all. An unknown contig is an error at once.
   */
  query(regions: RegionLike | Iterable<RegionLike>, options: QueryOptions = {}): VcfReader {
    this.#checkOpen();
    // Every variant has a contig, so `*` is a name like any other.
    const given = regionList(regions).map((region) => region === "*" ? { contig: region } : region);
    const groups = selections(given, this.#dictionary, options)
      .flatMap(({ spans }) => [...groupBy(spans, ({ contig }) => contig)]);
    const upstream = { skipped: 0, close: (): Promise<void> => Promise.resolve() };
    return new VariantReader(() => this.#parts(groups), upstream);
  }

  async *#parts(groups: [contig: number, spans: Span[]][]): Parts {
    yield this.header;
    for (const [contig, spans] of groups) {
      this.#checkOpen();
      if (contig >= this.#filled) continue;
      yield* this.#access.overlapping(this.#dictionary.get(contig)!.name, spans);
    }
  }

  /**
   * Returns the number of records on each contig that has any, in the file's order. Where the index
   * holds no counts, the records are read.
   */
  async counts(): Promise<Map<string, number>> {
    this.#checkOpen();
    return await this.#access.counts();
  }

  #checkOpen(): void {
    if (this.#isClosed) throw closedError();
  }

  /** Releases the file. Later calls fail, and so do readers that need more of it. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.#access.close();
  }

  /** Closes it at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
