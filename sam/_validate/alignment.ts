import * as bam from "../bam_layout.ts";

/** The record in hand, with what several checks need of it. One is reused for all of a file. */
export class Alignment {
  bytes: Uint8Array = new Uint8Array();
  at = 0;
  id = "";
  flag = 0;
  /** An index in the header's contigs, or -1. */
  contig = -1;
  /** 0-based, or -1. */
  start = -1;
  /** 0-based and exclusive. */
  end = -1;
  mateContig = -1;
  mateStart = -1;
  templateLength = 0;
  mappingQuality = 0;
  baseCount = 0;
  cigarAt = 0;
  cigarCount = 0;

  /** Takes a record whose layout is known to be sound. */
  load(bytes: Uint8Array, at: number): void {
    this.bytes = bytes;
    this.at = at;
    this.id = bam.idOf(bytes, at);
    this.flag = bam.uint16(bytes, at + bam.FLAG);
    this.contig = bam.int32(bytes, at + bam.CONTIG);
    this.start = bam.int32(bytes, at + bam.START);
    this.end = bam.endOf(bytes, at);
    this.mateContig = bam.int32(bytes, at + bam.MATE_CONTIG);
    this.mateStart = bam.int32(bytes, at + bam.MATE_START);
    this.templateLength = bam.int32(bytes, at + bam.TEMPLATE_LENGTH);
    this.mappingQuality = bytes[at + bam.MAPPING_QUALITY]!;
    this.baseCount = bam.int32(bytes, at + bam.BASE_COUNT);
    this.cigarAt = bam.cigarAt(bytes, at);
    this.cigarCount = bam.cigarCount(bytes, at);
  }

  /** The letter of a CIGAR operation. */
  operation(index: number): string {
    return bam.OPERATIONS[this.bytes[this.cigarAt + 4 * index]! & 15]!;
  }

  operationLength(index: number): number {
    return bam.int32(this.bytes, this.cigarAt + 4 * index) >>> 4;
  }

  /** Adds up the lengths of the operations that have one of some letters. */
  lengthOf(letters: string): number {
    let length = 0;
    for (let i = 0; i < this.cigarCount; i++) {
      if (letters.includes(this.operation(i))) length += this.operationLength(i);
    }
    return length;
  }

  /** Counts the bases by their codes. */
  countBases(): number[] {
    const counts: number[] = new Array(16).fill(0);
    const first = bam.basesAt(this.bytes, this.at);
    for (let i = 0; i < this.baseCount; i++) {
      counts[this.bytes[first + (i >> 1)]! >> (i & 1 ? 0 : 4) & 15]!++;
    }
    return counts;
  }
}
