import { quote } from "../../../internal/errors.ts";
import { lengthAt, type SequenceDictionary } from "../../../region/dictionary.ts";
import * as bam from "../../bam_layout.ts";
import { SAM_FLAGS } from "../../flags.ts";
import { type Extent, MANY_CONTIGS, UNPLACED } from "../container.ts";
import { Bytes } from "./bytes.ts";

/** A query decodes whole slices, and larger ones compress little better. */
const MOST_RECORDS = 10_000;
const MOST_BYTES = 8 << 20;
/** Contigs with fewer records than this share a slice. */
const FEW_RECORDS = 250;
const LONGEST_READ = 2 ** 30;

/** The length of a read. A mapped one that lacks its bases has that of its CIGAR. */
export function readLength(bytes: Uint8Array, at: number): number {
  const count = bam.int32(bytes, at + bam.BASE_COUNT);
  if (count > 0 || bytes[at + bam.FLAG]! & SAM_FLAGS.unmapped) return count;
  return bam.cigarLength(bytes, at, bam.CONSUMES_QUERY);
}

/** The BAM records that will make the next slice. */
export class Draft {
  readonly records: Bytes = new Bytes();
  readonly offsets: number[] = [];
  /** The contigs that they lie on, with -1 for none. */
  readonly contigs: Set<number> = new Set();
  bases = 0;
  /** Whether no record starts before the one before it on the same contig. */
  isSorted = true;
  #dictionary: SequenceDictionary;
  #recordsBefore = 0;
  #contig = UNPLACED;
  #start = 0;
  #end = 0;
  #isOffContig = false;

  constructor(dictionary: SequenceDictionary) {
    this.#dictionary = dictionary;
  }

  /** Tells whether the slice should end before a record on this contig. */
  endsBefore(contig: number): boolean {
    const { length } = this.offsets;
    if (length >= MOST_RECORDS || Math.max(this.records.length, this.bases) >= MOST_BYTES) {
      return true;
    }
    return contig !== this.#contig && this.contigs.size === 1 && length >= FEW_RECORDS;
  }

  /** Copies a record, which `settle` may change. */
  add(source: Uint8Array, from: number, settle: (bytes: Uint8Array, at: number) => void): void {
    const at = this.records.length;
    const bytes = this.records.copy(source, from, from + bam.sizeOf(source, from)).buffer;
    settle(bytes, at);
    const length = readLength(bytes, at);
    if (length > LONGEST_READ) {
      const id = quote(bam.idOf(bytes, at));
      throw new RangeError(
        `Cannot write ${id} as CRAM: it has ${length} bases, expected 2^30 at most`,
      );
    }
    const contig = bam.int32(bytes, at + bam.CONTIG), start = bam.int32(bytes, at + bam.START);
    if (contig !== this.#contig && this.contigs.has(contig)) this.isSorted = false;
    if (contig === this.#contig && start < this.#start && at > 0) this.isSorted = false;
    if (contig !== this.#contig || at === 0) this.contigs.add(this.#contig = contig);
    if (contig >= 0) {
      const end = bam.indexedEndOf(bytes, at);
      this.#end = Math.max(this.#end, end);
      this.#isOffContig ||= start < 0 || end > lengthAt(this.#dictionary, contig);
    }
    this.#start = start;
    this.bases += length;
    this.offsets.push(at);
  }

  /** Readers disagree on what lies past the end of a contig, so reads that go there stand alone. */
  get canUseReference(): boolean {
    return !this.#isOffContig && this.#end > 0;
  }

  /** Unsorted records count as on many contigs, which spares readers the whole stretch between. */
  get extent(): Extent {
    const counts = { recordCount: this.offsets.length, recordsBefore: this.#recordsBefore };
    const isAlone = this.contigs.size === 1;
    const start = bam.int32(this.records.buffer, bam.START) + 1;
    if (isAlone && this.#contig >= 0 && this.isSorted && start > 0 && this.#end <= bam.MAX_INT32) {
      return { referenceId: this.#contig, start, span: this.#end - start + 1, ...counts };
    }
    const referenceId = isAlone && this.#contig < 0 ? UNPLACED : MANY_CONTIGS;
    return { referenceId, start: 0, span: 0, ...counts };
  }

  /** Starts the next slice. */
  clear(): void {
    this.#recordsBefore += this.offsets.length;
    this.records.length =
      this.offsets.length =
      this.bases =
      this.#end =
        0;
    this.contigs.clear();
    this.isSorted = true;
    this.#isOffContig = false;
  }
}
