import { decodeText } from "../internal/text.ts";
import { contigName } from "./undeclared.ts";
import { BamBuilder } from "./bam_builder.ts";
import * as bam from "./bam_layout.ts";
import { Cigar, type CigarOperation } from "./cigar.ts";
import { SAM_FLAGS, type SamFlags } from "./flags.ts";
import { SamHeader } from "./header.ts";
import { addRecord, type SamFields, tagsOf } from "./record_fields.ts";
import { lineOf } from "./sam_text.ts";
import { plainTag, type SamTagType, type SamTagValue, tagName, tagType, tagValue } from "./tags.ts";

const LETTERS = /* @__PURE__ */ Uint8Array.from(bam.BASES, (base) => base.charCodeAt(0));
const scratch = /* @__PURE__ */ new Uint8Array(4096);
let spareBuilder: BamBuilder | undefined;
let emptyHeader: SamHeader | undefined;
/** The bytes for the next record to be constructed, which is how readers get past the checks. */
let adopted: Uint8Array | undefined;

/** Wraps the bytes of one sound record, which nothing may change afterwards. */
export function recordOf(bytes: Uint8Array, header: SamHeader): SamRecord {
  adopted = bytes;
  return new SamRecord(undefined!, header);
}

/**
 * One alignment of SAM, BAM or CRAM. It does not change, and stays valid for ever. Each field is
 * decoded when you ask for it, so keep in a variable what you use often.
 *
 * @example Usage
 * ```ts
 * import { SamHeader, SamRecord } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const header = new SamHeader({ dictionary: [{ name: "chr1", length: 4000 }] });
 * const record = new SamRecord(
 *   { id: "r1", contig: "chr1", start: 99, cigar: "2M1D2M", sequence: "ACGT", tags: { NM: 1 } },
 *   header,
 * );
 * assert.equal(record.end, 104);
 *
 * const marked = record.with({ isDuplicate: true, tags: { NM: undefined } });
 * assert.equal(String(marked), "r1\t1024\tchr1\t100\t255\t2M1D2M\t*\t0\t0\tACGT\t*");
 * ```
 */
export class SamRecord implements SamFlags {
  /** The record as BAM stores it. Do not change it. */
  readonly bytes: Uint8Array;
  /** The header that names its contigs. */
  readonly header: SamHeader;

  /** Makes a record, or throws if it would not read back. One with no contig needs no header. */
  constructor(fields: SamFields, header: SamHeader = emptyHeader ??= new SamHeader()) {
    this.bytes = adopted ?? encode(header, fields);
    adopted = undefined;
    this.header = header;
    Object.freeze(this);
  }

  /** `QNAME`: the name of the read, which its mate shares. */
  get id(): string {
    return bam.idOf(this.bytes, 0);
  }

  /** `FLAG`: the sum of its {@linkcode SAM_FLAGS}. */
  get flag(): number {
    return bam.uint16(this.bytes, bam.FLAG);
  }

  /** `RNAME`: the contig that it is placed on, if any. */
  get contig(): string | undefined {
    return contigName(this.header, bam.int32(this.bytes, bam.CONTIG));
  }

  /** `POS` less one: the 0-based position of the first aligned base, or -1. */
  get start(): number {
    return bam.int32(this.bytes, bam.START);
  }

  /** The 0-based position after the last aligned base. An unmapped read ends where it starts. */
  get end(): number {
    return bam.endOf(this.bytes, 0);
  }

  /** `MAPQ`: how unlikely the position is to be wrong, as a Phred score. 255 is unknown. */
  get mappingQuality(): number {
    return this.bytes[bam.MAPPING_QUALITY]!;
  }

  /** `CIGAR`: how it lies on the reference. It may be empty. */
  get cigar(): Cigar {
    const { bytes } = this;
    const elements = [];
    for (let at = bam.cigarAt(bytes, 0), left = bam.cigarCount(bytes, 0); left-- > 0; at += 4) {
      const operation = bam.OPERATIONS[bytes[at]! & 15] as CigarOperation;
      elements.push({ operation, length: bam.int32(bytes, at) >>> 4 });
    }
    return new Cigar(elements);
  }

  /** `RNEXT`: its mate's contig, if any, by name even where SAM has `=`. */
  get mateContig(): string | undefined {
    return contigName(this.header, bam.int32(this.bytes, bam.MATE_CONTIG));
  }

  /** `PNEXT` less one: its mate's 0-based start, or -1. */
  get mateStart(): number {
    return bam.int32(this.bytes, bam.MATE_START);
  }

  /** `TLEN`: the span of the whole template, negative for its rightmost read, and 0 if unknown. */
  get templateLength(): number {
    return bam.int32(this.bytes, bam.TEMPLATE_LENGTH);
  }

  /** `SEQ`: the bases, on the reference's forward strand, or `""` if they are not stored. */
  get sequence(): string {
    const { bytes } = this;
    const count = bam.int32(bytes, bam.BASE_COUNT);
    const text = count < scratch.length ? scratch : new Uint8Array(count + 1);
    for (let at = bam.basesAt(bytes, 0), i = 0; i < count; at++) {
      text[i++] = LETTERS[bytes[at]! >> 4]!;
      text[i++] = LETTERS[bytes[at]! & 15]!;
    }
    return decodeText(text.subarray(0, count));
  }

  /** `QUAL`: Phred+33 as in FASTQ, in the order of `sequence`, or `""`. `~` is 93 or more. */
  get quality(): string {
    const { bytes } = this;
    const at = bam.scoresAt(bytes, 0);
    const count = bytes[at] === 0xff ? 0 : bam.int32(bytes, bam.BASE_COUNT);
    const text = count < scratch.length ? scratch : new Uint8Array(count);
    for (let i = 0; i < count; i++) text[i] = Math.min(bytes[at + i]!, 93) + 33;
    return decodeText(text.subarray(0, count));
  }

  /** The values of all its tags. For one, {@linkcode tag} is faster. */
  get tags(): Readonly<Record<string, SamTagValue>> {
    return Object.freeze(this.#tags(tagValue));
  }

  #tags<T>(read: (bytes: Uint8Array, tag: number) => T): Record<string, T> {
    const tags: Record<string, T> = {};
    for (const tag of tagsOf(this.bytes)) tags[tagName(this.bytes, tag)] ??= read(this.bytes, tag);
    return tags;
  }

  /** Returns the value of a tag, if it has it. */
  tag(name: string): SamTagValue | undefined {
    const tag = this.#find(name);
    return tag < 0 ? undefined : tagValue(this.bytes, tag);
  }

  /** Returns how a tag is stored, if it has it. */
  tagType(name: string): SamTagType | undefined {
    const tag = this.#find(name);
    return tag < 0 ? undefined : tagType(this.bytes, tag);
  }

  #find(name: string): number {
    if (name === "CG" && bam.longCigarTag(this.bytes, 0) >= 0) return -1;
    return bam.findTag(this.bytes, 0, name);
  }

  /** The template has several reads. */
  get isPaired(): boolean {
    return (this.flag & SAM_FLAGS.paired) !== 0;
  }

  /** The aligner found them all aligned as expected. */
  get isProperPair(): boolean {
    return (this.flag & SAM_FLAGS.properPair) !== 0;
  }

  /** The read is not aligned, though it may be placed beside its mate. */
  get isUnmapped(): boolean {
    return (this.flag & SAM_FLAGS.unmapped) !== 0;
  }

  /** Its mate is not aligned. */
  get isMateUnmapped(): boolean {
    return (this.flag & SAM_FLAGS.mateUnmapped) !== 0;
  }

  /** It is aligned to the reverse strand. */
  get isReverse(): boolean {
    return (this.flag & SAM_FLAGS.reverse) !== 0;
  }

  /** Its mate is aligned to the reverse strand. */
  get isMateReverse(): boolean {
    return (this.flag & SAM_FLAGS.mateReverse) !== 0;
  }

  /** It is the first read of its template. */
  get isRead1(): boolean {
    return (this.flag & SAM_FLAGS.read1) !== 0;
  }

  /** It is the last read of its template. */
  get isRead2(): boolean {
    return (this.flag & SAM_FLAGS.read2) !== 0;
  }

  /** It is another place that the read could be from. */
  get isSecondary(): boolean {
    return (this.flag & SAM_FLAGS.secondary) !== 0;
  }

  /** It failed quality control. */
  get isQcFail(): boolean {
    return (this.flag & SAM_FLAGS.qcFail) !== 0;
  }

  /** It is a PCR or optical duplicate. */
  get isDuplicate(): boolean {
    return (this.flag & SAM_FLAGS.duplicate) !== 0;
  }

  /** It is a further part of a split alignment. */
  get isSupplementary(): boolean {
    return (this.flag & SAM_FLAGS.supplementary) !== 0;
  }

  /** It is neither secondary nor supplementary, as one record of each read is. */
  get isPrimary(): boolean {
    return !this.isSecondary && !this.isSupplementary;
  }

  /**
   * Returns a copy with some fields replaced, or reset by `undefined`. `tags` sets or removes only
   * the tags that it names. Under another `header`, contigs keep their names.
   */
  with(changes: Partial<SamFields> & { header?: SamHeader }): SamRecord {
    const { header = this.header, ...fields } = changes;
    if (!("sequence" in fields || "quality" in fields)) {
      return recordOf(encode(header, Object.assign(this.#place(), fields), this.bytes), header);
    }
    const { sequence, quality } = this;
    const bytes = encode(header, { ...this.#place(), sequence, quality, ...fields }, this.bytes);
    if (!("quality" in fields)) {
      // Scores over 93 have no character, so they would not survive the way through text.
      const scores = this.bytes.subarray(bam.scoresAt(this.bytes, 0), bam.tagsAt(this.bytes, 0));
      if (scores[0] !== 0xff) bytes.set(scores, bam.scoresAt(bytes, 0));
    }
    return recordOf(bytes, header);
  }

  /** The fields that are quick to decode. */
  #place(): SamFields {
    const { id, flag, contig, start, mappingQuality, mateContig, mateStart, templateLength } = this;
    return { id, flag, contig, start, mappingQuality, mateContig, mateStart, templateLength };
  }

  /** Returns plain data that the constructor makes the same record of, tag types and all. */
  toObject(): SamFields {
    const { mateContig, mateStart, templateLength, ...own } = this.#place();
    const { cigar, sequence, quality } = this;
    const mate = { mateContig, mateStart, templateLength };
    return { ...own, cigar: String(cigar), ...mate, sequence, quality, tags: this.#tags(plainTag) };
  }

  /** In JSON it is what {@linkcode toObject} returns. */
  toJSON(): SamFields {
    return this.toObject();
  }

  /** Returns its line of SAM, without the line feed. */
  toString(): string {
    return lineOf(this.bytes, this.header);
  }

  static {
    type Inspect = (value: unknown, options: unknown) => string;
    Object.defineProperty(this.prototype, Symbol.for("nodejs.util.inspect.custom"), {
      value(this: SamRecord, _depth: number, options: unknown, inspect: Inspect): string {
        return `SamRecord ${inspect(this.toObject(), options)}`;
      },
    });
  }
}

function encode(header: SamHeader, fields: SamFields, base?: Uint8Array): Uint8Array {
  if (!(header instanceof SamHeader)) {
    throw new TypeError("Cannot make an alignment: expected a SamHeader as its header");
  }
  const builder = spareBuilder ?? new BamBuilder();
  // One that fails half way, or has grown large, is not used again.
  spareBuilder = undefined;
  addRecord(builder, header, fields instanceof SamRecord ? fields.toObject() : fields, base);
  const bytes = builder.bytes.slice(0, builder.size);
  builder.size = builder.length = 0;
  if (bytes.length < 1 << 20) spareBuilder = builder;
  return bytes;
}
