import { checkInteger, checkOptions, quote } from "../internal/errors.ts";
import { seededRandom } from "../internal/random.ts";
import type { Destination } from "../io/destination.ts";
import { toPath } from "../io/source.ts";
import { HG19 } from "../region/hg19.ts";
import { Cigar } from "./cigar.ts";
import { formatOf } from "./encoder.ts";
import { SAM_FLAGS } from "./flags.ts";
import { SamHeader, type SamHeaderFields } from "./header.ts";
import { indexBam } from "./index_build.ts";
import { indexCram } from "./index_cram.ts";
import { toSamReader } from "./operation.ts";
import { isProperPair } from "./pair_geometry.ts";
import { SamRecord } from "./record.ts";
import type { SamFields } from "./record_fields.ts";
import { sortSam } from "./sort.ts";
import { SamTemplate } from "./template.ts";
import { writeSam, type WriteSamOptions } from "./write.ts";

/** Options for {@linkcode SamBuilder}. */
export interface SamBuilderOptions {
  /** Parts of the header. Default: the chromosomes of hg19, and one read group with the ID `1`. */
  header?: SamHeaderFields;
  /** The length of a read that nothing else gives one. Default: 100. */
  readLength?: number;
  /** The same for read 2. Default: `readLength`. */
  read2Length?: number;
  /** The Phred score of each base. Default: 30. */
  baseQuality?: number;
  /** That of each mapped read. Default: 60. */
  mappingQuality?: number;
  /** Decides the random bases. Default: 0. */
  seed?: number;
}

/** The fields that two mates share, and under `read1` and `read2` those of each. */
export interface SamPairFields extends Partial<SamFields> {
  /** Those of the first read, which is forward by default. */
  read1?: Partial<Omit<SamFields, "id">>;
  /** Those of the second read, which is reverse by default if it is mapped. */
  read2?: Partial<Omit<SamFields, "id">>;
}

/**
 * Makes alignments for tests, from only the fields that a test is about. A read is mapped if it has
 * a `start`. Its length comes from whichever of `sequence`, `quality` and `cigar` it has, and the
 * others are made to fit. The builder is an iterable of its records, in the order they were added.
 *
 * @example Usage
 * ```ts
 * import { SamBuilder } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const builder = new SamBuilder({ readLength: 50 });
 * const [read1, read2] = builder.addPair({
 *   contig: "chr1",
 *   read1: { start: 100 },
 *   read2: { start: 300, cigar: "10S40M" },
 * });
 * assert.deepEqual([read1.flag, read2.flag, read1.templateLength], [99, 147, 240]);
 * ```
 */
export class SamBuilder implements Iterable<SamRecord> {
  /** The header of its records. Each has the first read group's ID in `RG`. */
  readonly header: SamHeader;
  #lengths: [number, number];
  #quality: string;
  #mappingQuality: number;
  #random: () => number;
  #records: SamRecord[] = [];
  #names = 0;

  /** Makes a builder with no records. */
  constructor(options: SamBuilderOptions = {}) {
    const { header, readLength = 100, read2Length = readLength, seed = 0 } = checkOptions(options);
    this.header = header instanceof SamHeader ? header : new SamHeader({
      version: "1.6",
      dictionary: HG19,
      readGroups: [{ id: "1", sample: "sample", library: "library", platform: "ILLUMINA" }],
      ...header,
    });
    this.#lengths = [
      checkInteger("readLength", readLength, 1),
      checkInteger("read2Length", read2Length, 1),
    ];
    const score = checkInteger("baseQuality", options.baseQuality ?? 30, 0, 93);
    this.#quality = String.fromCharCode(score + 33);
    this.#mappingQuality = checkInteger("mappingQuality", options.mappingQuality ?? 60, 0, 255);
    this.#random = seededRandom(checkInteger("seed", seed));
  }

  /** Adds one record and returns it. `isRead1` or `isRead2` makes it paired. */
  add(fields: Partial<SamFields> = {}): SamRecord {
    const record = this.#make(fields.id ?? this.#nextName(), fields);
    this.#records.push(record);
    return record;
  }

  /**
   * Adds two primary records whose mate fields tell of each other, and returns them. They are a
   * proper pair if {@linkcode isProperPair} finds so, unless the field of that name is given.
   */
  addPair(fields: SamPairFields = {}): [SamRecord, SamRecord] {
    const { id = this.#nextName(), read1, read2, ...shared } = fields;
    const mates = [read1, read2].map((own, i) => {
      const all = { ...shared, ...own, tags: { ...shared.tags, ...own?.tags } };
      const isMapped = (all.start ?? -1) >= 0;
      // The contig that they share may be meant for the one that is mapped.
      if (!isMapped && ((i ? read1 : read2)?.start ?? -1) >= 0) all.contig = undefined;
      const isReverse = all.isReverse ?? (all.flag === undefined ? isMapped && i === 1 : undefined);
      return this.#make(id, { ...all, isReverse, isRead1: i === 0, isRead2: i === 1 });
    });
    if (!mates.every((mate) => mate.isPrimary)) {
      throw new TypeError(
        `Cannot make the pair ${
          quote(id)
        }: a read is secondary or supplementary. Use \`add\` for it`,
      );
    }
    const isProper = read1?.isProperPair ?? read2?.isProperPair ?? shared.isProperPair;
    const size = read1?.templateLength ??
      (read2?.templateLength === undefined ? shared.templateLength : -read2.templateLength);
    const pair = new SamTemplate(mates).fixMates({
      isProperPair: (read, mate) => isProper ?? isProperPair(read, { mate }),
      insertSize: size === undefined ? undefined : () => size,
    });
    this.#records.push(...pair);
    return [pair.read1!, pair.read2!];
  }

  /**
   * Writes its records, sorted by coordinate unless the header says `queryname`, `unsorted` or
   * `unknown`. BAM or CRAM in coordinate order that goes to a path gets an index beside it.
   */
  async write(destination: Destination, options: WriteSamOptions = {}): Promise<void> {
    const { header = this.header, ...rest } = checkOptions(options);
    const order = header.sortOrder ?? "coordinate";
    const isSorted = order === "coordinate" || order === "queryname";
    const records = isSorted ? sortSam(this, { header, order }) : toSamReader(this, header);
    await writeSam(destination, records, rest);
    const path = toPath(destination);
    if (!path || order !== "coordinate") return;
    const format = formatOf(path, options);
    if (format === "bam") await indexBam(path);
    if (format === "cram") await indexCram(path);
  }

  #nextName(): string {
    return `q${String(this.#names++).padStart(4, "0")}`;
  }

  #make(id: string, fields: Partial<SamFields>): SamRecord {
    const isPlaced = (fields.start ?? -1) >= 0;
    if (isPlaced !== (fields.contig !== undefined)) {
      throw new TypeError(
        `Cannot make the alignment ${quote(id)}: expected both a contig and a start, or neither`,
      );
    }
    const isUnmapped = !isPlaced || (fields.isUnmapped ?? ((fields.flag ?? 0) & 4) !== 0);
    const cigar = fields.cigar === undefined || isUnmapped ? undefined : new Cigar(fields.cigar);
    const isRead2 = fields.isRead2 ?? ((fields.flag ?? 0) & SAM_FLAGS.read2) !== 0;
    const length = fields.sequence?.length || fields.quality?.length || cigar?.queryLength ||
      this.#lengths[isRead2 ? 1 : 0];
    const sequence = fields.sequence ??
      Array.from({ length }, () => "ACGT"[Math.floor(4 * this.#random())]).join("");
    return new SamRecord({
      ...fields,
      id,
      isUnmapped,
      isPaired: fields.isPaired ?? (fields.isRead1 || fields.isRead2 || undefined),
      mappingQuality: fields.mappingQuality ?? (isUnmapped ? 0 : this.#mappingQuality),
      cigar: isUnmapped ? undefined : cigar ?? `${length}M`,
      sequence,
      quality: fields.quality ?? this.#quality.repeat(sequence.length),
      tags: { RG: this.header.readGroups[0]?.id, ...fields.tags },
    }, this.header);
  }

  /** Yields its records. */
  [Symbol.iterator](): Iterator<SamRecord> {
    return this.#records[Symbol.iterator]();
  }
}
