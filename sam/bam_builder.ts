import * as bam from "./bam_layout.ts";
import { BamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";

/** The code of each letter, in either case. Whatever is not a base becomes N (section 4.2.3). */
export const BASE_CODES: Uint8Array = /* @__PURE__ */ Uint8Array.from(
  { length: 256 },
  (_, byte) => bam.BASES.indexOf(String.fromCharCode(byte).toUpperCase()) & 15,
);

/**
 * Builds BAM records field by field, with no object for each. For one record, call `begin`, any
 * number of `operation`, `bases`, perhaps `scores`, any tags, and `end`, in that order. The fixed
 * fields are properties, to be set at any time before `end`; they keep their values from one record
 * to the next. It checks nothing: the caller vouches for ranges, and that the CIGAR fits the bases.
 */
export class BamBuilder {
  flag = 0;
  /** An index in the dictionary, or -1. */
  contig = -1;
  /** 0-based, or -1. */
  start = -1;
  mappingQuality = 0;
  mateContig = -1;
  mateStart = -1;
  templateLength = 0;

  /** Replaced as it grows, so read it again after any call. */
  bytes: Uint8Array = new Uint8Array(1024);
  /** How many of the bytes are used. */
  size = 0;
  /** How many records are finished. */
  length = 0;
  #offsets: Int32Array = new Int32Array(16);
  #record = 0;
  #cigar = 0;
  #longCigar: Uint8Array | undefined;
  #scores = 0;

  /** Adds `count` bytes for the caller to fill, and returns their offset. */
  reserve(count: number): number {
    const at = this.size;
    this.size += count;
    if (this.size > this.bytes.length) {
      const larger = new Uint8Array(Math.ceil(this.size * 1.5));
      larger.set(this.bytes.subarray(0, at));
      this.bytes = larger;
    }
    return at;
  }

  /** Adds bytes as they are, such as whole tags. */
  raw(source: Uint8Array, from = 0, to = source.length): void {
    let at = this.reserve(to - from);
    const { bytes } = this;
    if (to - from > 48) bytes.set(source.subarray(from, to), at);
    else while (from < to) bytes[at++] = source[from++]!;
  }

  /** Starts a record with its name, of 1 to 254 bytes. */
  begin(name: Uint8Array, from = 0, to = name.length): void {
    this.#record = this.reserve(bam.NAME);
    this.bytes[this.#record + bam.NAME_SIZE] = to - from + 1;
    this.raw(name, from, to);
    this.#byte(0);
    this.#cigar = this.size;
  }

  /** Adds a CIGAR operation, by its code. */
  operation(code: number, length: number): void {
    const at = this.reserve(4);
    bam.setInt32(this.bytes, at, length << 4 | code);
  }

  /** Adds the bases, as letters. They have no scores until {@linkcode scores} gives some. */
  bases(letters: Uint8Array, from = 0, to = letters.length): void {
    const count = to - from;
    this.#endCigar(count);
    let at = this.reserve((count + 1 >>> 1) + count);
    const { bytes } = this;
    for (; from + 1 < to; from += 2) {
      bytes[at++] = BASE_CODES[letters[from]!]! << 4 | BASE_CODES[letters[from + 1]!]!;
    }
    if (from < to) bytes[at++] = BASE_CODES[letters[from]!]! << 4;
    bytes.fill(0xff, this.#scores = at, this.size);
  }

  /** Adds the bases and scores of a record, in place of {@linkcode bases}. */
  storedBases(record: Uint8Array): void {
    this.#endCigar(bam.int32(record, bam.BASE_COUNT));
    this.raw(record, bam.basesAt(record, 0), bam.tagsAt(record, 0));
  }

  #endCigar(baseCount: number): void {
    this.#longCigar = undefined;
    if (this.size - this.#cigar > 4 * 0xffff) this.#setCigarAside(baseCount);
    bam.setUint16(this.bytes, this.#record + bam.CIGAR_COUNT, (this.size - this.#cigar) / 4);
    bam.setInt32(this.bytes, this.#record + bam.BASE_COUNT, baseCount);
  }

  /** Sets one score for each base, less `offset`. Returns whether all are from 0 to 93. */
  scores(source: Uint8Array, from = 0, offset = 0): boolean {
    const { bytes, size } = this;
    let outside = 0;
    for (let at = this.#scores; at < size; at++) {
      const score = source[from++]! - offset;
      outside |= score | 93 - score;
      bytes[at] = score;
    }
    return outside >= 0;
  }

  /** Starts a tag. `name` is its two bytes, the first one low. Its value is to follow. */
  tag(name: number, type: number): void {
    const at = this.reserve(3);
    bam.setUint16(this.bytes, at, name);
    this.bytes[at + 2] = type;
  }

  /** Adds a number of one of the types `cCsSiIfd`, as a tag's value or a part of it. */
  number(type: number, value: number): void {
    const size = bam.VALUE_SIZES[type]!;
    const at = this.reserve(size);
    if (type === 0x66) new DataView(this.bytes.buffer).setFloat32(at, value, true);
    else if (type === 0x64) new DataView(this.bytes.buffer).setFloat64(at, value, true);
    else for (let i = 0; i < size; i++) this.bytes[at + i] = value >> 8 * i;
  }

  /** Adds a whole tag of the smallest integer type that holds `value`. */
  integerTag(name: number, value: number): void {
    const type = integerType(value);
    this.tag(name, type);
    this.number(type, value);
  }

  /** Adds a whole tag of type `Z`, or of `type`. */
  textTag(name: number, text: Uint8Array, from = 0, to = text.length, type = 0x5a): void {
    this.tag(name, type);
    this.raw(text, from, to);
    this.#byte(0);
  }

  /** Finishes the record, and returns its offset. */
  end(): number {
    if (this.#longCigar) {
      this.tag(0x4743, 0x42);
      this.#byte(0x49);
      this.number(0x49, this.#longCigar.length / 4);
      this.raw(this.#longCigar);
    }
    const { bytes } = this;
    const at = this.#record;
    bam.setInt32(bytes, at, this.size - at - 4);
    bam.setInt32(bytes, at + bam.CONTIG, this.contig);
    bam.setInt32(bytes, at + bam.START, this.start);
    bytes[at + bam.MAPPING_QUALITY] = this.mappingQuality;
    bam.setUint16(bytes, at + bam.FLAG, this.flag);
    bam.setInt32(bytes, at + bam.MATE_CONTIG, this.mateContig);
    bam.setInt32(bytes, at + bam.MATE_START, this.mateStart);
    bam.setInt32(bytes, at + bam.TEMPLATE_LENGTH, this.templateLength);
    bam.updateBin(bytes, at);
    return this.#count(at);
  }

  /** Adds a copy of a finished record, and returns its offset. */
  copy(source: Uint8Array, at: number): number {
    const start = this.size;
    this.raw(source, at, at + bam.sizeOf(source, at));
    return this.#count(start);
  }

  /** Lends the finished records, until the next is begun, and starts afresh. */
  take(header: SamHeader): BamBatch {
    const batch = new BamBatch(header, this.bytes, this.#offsets, this.length);
    this.size = this.length = 0;
    return batch;
  }

  #byte(value: number): void {
    const at = this.reserve(1);
    this.bytes[at] = value;
  }

  #count(at: number): number {
    if (this.length === this.#offsets.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.#offsets);
      this.#offsets = larger;
    }
    return this.#offsets[this.length++] = at;
  }

  /** BAM counts operations in 16 bits. More go in a tag, behind a stand-in (section 4.2.2). */
  #setCigarAside(baseCount: number): void {
    const cigar = this.#longCigar = this.bytes.slice(this.#cigar, this.size);
    let span = 0;
    for (let at = 0; at < cigar.length; at += 4) {
      if (bam.CONSUMES_REFERENCE >> (cigar[at]! & 15) & 1) span += bam.int32(cigar, at) >>> 4;
    }
    if (baseCount > bam.MAX_OPERATION_LENGTH) {
      throw new RangeError(
        `Cannot store over 65535 CIGAR operations with ${baseCount} bases: ` +
          `expected at most ${bam.MAX_OPERATION_LENGTH}`,
      );
    }
    this.size = this.#cigar;
    this.operation(4, baseCount);
    this.operation(3, Math.min(span, bam.MAX_OPERATION_LENGTH));
  }
}

/** Returns the letter of the smallest type that holds an integer, as samtools chooses it. */
export function integerType(value: number): number {
  if (value < 0) return value >= -0x80 ? 0x63 : value >= -0x8000 ? 0x73 : 0x69;
  return value <= 0xff ? 0x43 : value <= 0xffff ? 0x53 : 0x49;
}
