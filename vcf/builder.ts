import { checkInteger, checkOptions, quote } from "../internal/errors.ts";
import type { Destination } from "../io/destination.ts";
import { toPath } from "../io/source.ts";
import { HG19 } from "../region/hg19.ts";
import { formatOf } from "./encoder.ts";
import { VcfHeader, type VcfHeaderFields } from "./header.ts";
import type { VcfField } from "./header_lines.ts";
import { indexVcf } from "./index_build.ts";
import { VcfRecord } from "./record.ts";
import type { VcfFields } from "./record_fields.ts";
import { RESERVED_FORMAT, RESERVED_INFO } from "./reserved.ts";
import { writeVcf, type WriteVcfOptions } from "./write.ts";

/** Options for {@linkcode VcfBuilder}. */
export interface VcfBuilderOptions {
  /**
   * Parts of the header. Default: the chromosomes of hg19, and no samples. The usual keys of the
   * specification, such as `DP` and `GT`, are declared too, unless this is a {@linkcode VcfHeader}.
   */
  header?: VcfHeaderFields;
}

/** Adds the reserved keys that every version from 4.2 can declare. */
function withReserved(
  own: readonly VcfField[] = [],
  reserved: ReadonlyMap<string, VcfField>,
): VcfField[] {
  const usual = [...reserved.values()].filter(({ id, number }) =>
    /^[\dARG.]$/.test(`${number}`) && /^[A-Z]/.test(id) && !own.some((field) => field.id === id)
  );
  return [...own, ...usual.map((field) => ({ ...field, description: field.id }))];
}

/**
 * Makes variants for tests, from only the fields that a test is about. The builder is an iterable
 * of its records, in the order they were added.
 *
 * @example Usage
 * ```ts
 * import { VcfBuilder } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const builder = new VcfBuilder({ header: { samples: ["ann", "bob"] } });
 * const record = builder.add({ alts: ["T"], samples: { ann: { GT: "0|1" } } });
 * assert.equal(String(record), "chr1\t1000\t.\tA\tT\t60\t.\t.\tGT\t0|1\t.");
 * await builder.write(`${await Deno.makeTempDir()}/test.vcf.gz`);
 * ```
 */
export class VcfBuilder implements Iterable<VcfRecord> {
  /** The header of its records. */
  readonly header: VcfHeader;
  #records: VcfRecord[] = [];
  #ranks: Map<string, number>;

  /** Makes a builder with no records. */
  constructor(options: VcfBuilderOptions = {}) {
    const { header = {} } = checkOptions(options, { samples: "`header: { samples }`" });
    this.header = header instanceof VcfHeader ? header : new VcfHeader({
      ...header,
      dictionary: header.dictionary ?? HG19,
      infoFields: withReserved(header.infoFields, RESERVED_INFO),
      formatFields: withReserved(header.formatFields, RESERVED_FORMAT),
    });
    this.#ranks = new Map(this.header.dictionary.contigs.map(({ name }, rank) => [name, rank]));
  }

  /**
   * Adds a record and returns it. By default it is at the 0-based `start` 999 of the first contig,
   * with the REF `A`, no ALT and a quality of 60. `end`, 0-based and exclusive, sets `END`.
   */
  add(fields: Partial<VcfFields> & { end?: number } = {}): VcfRecord {
    const { contig = this.#ranks.keys().next().value, start = 999, ref = "A", end, ...rest } =
      fields;
    if (contig === undefined || !this.#ranks.has(contig)) {
      throw new RangeError(`Cannot add a variant: the header has no contig ${quote(contig ?? "")}`);
    }
    if (end !== undefined) {
      if ((rest.info?.END ?? end) !== end) {
        throw new TypeError("Cannot use both `end` and another END");
      }
      rest.info = { ...rest.info, END: checkInteger("end", end, start + ref.length) };
    }
    const record = new VcfRecord({ quality: 60, ...rest, contig, start, ref }, this.header);
    this.#records.push(record);
    return record;
  }

  /** Returns its records by contig, in the header's order, and then by start and end. */
  sorted(): VcfRecord[] {
    const rank = ({ contig }: VcfRecord): number => this.#ranks.get(contig)!;
    return this.#records.toSorted((a, b) =>
      rank(a) - rank(b) || a.start - b.start || a.end - b.end
    );
  }

  /** Writes its records, sorted. BGZF that goes to a path, as `.vcf.gz` does, gets an index beside it. */
  async write(destination: Destination, options: WriteVcfOptions = {}): Promise<void> {
    await writeVcf(destination, this.sorted(), { header: this.header, ...options });
    const path = toPath(destination);
    if (!path) return;
    const isBcf = formatOf(path, options) === "bcf";
    const byName = isBcf || /\.b?gz$/i.test(path) ? "bgzf" : "none";
    if ((options.compression ?? byName) !== "bgzf") return;
    await indexVcf(path);
  }

  /** Yields its records. */
  [Symbol.iterator](): Iterator<VcfRecord> {
    return this.#records[Symbol.iterator]();
  }
}
