import { startsWith } from "../internal/ascii.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { kernelsOf } from "../internal/kernels.ts";
import type { Slabs } from "../internal/slabs.ts";
import { scanBam } from "../internal/twins/bam.ts";
import type { TextWindow } from "../io/text_window.ts";
import type { BamBuilder } from "./bam_builder.ts";
import { BAM_MAGIC } from "./bam_header.ts";
import * as bam from "./bam_layout.ts";
import { BamBatch } from "./batch.ts";
import { SAM_FLAGS } from "./flags.ts";
import type { SamHeader } from "./header.ts";

const kernels = /* @__PURE__ */ kernelsOf({ scanBam });

const BATCH_LENGTH = 8192;
/** An import is looked up at each use, which a loop over CIGAR operations notices. */
const { CONSUMES_QUERY } = bam;

/** Finds and checks the BAM records in a window, and lends them where they lie. */
export class BamParser {
  #window: TextWindow;
  #header: SamHeader;
  #maxRecordBytes: number;
  #offsets: Int32Array;
  #ends: Float64Array;

  constructor(window: TextWindow, slabs: Slabs, header: SamHeader, maxRecordBytes: number) {
    this.#window = window;
    this.#header = header;
    this.#maxRecordBytes = maxRecordBytes;
    this.#offsets = slabs.integers(BATCH_LENGTH + 1);
    this.#ends = slabs.floats(BATCH_LENGTH);
  }

  /** The records before a fault are yielded before it is thrown. */
  *batches(): Generator<BamBatch> {
    const window = this.#window;
    for (let length; (length = this.#scan()) > 0;) {
      const batch = new BamBatch(this.#header, window.bytes, this.#offsets, length);
      batch.streamOffset = window.offsetOf(0);
      batch.ends = this.#ends;
      yield batch;
    }
    const { bytes, start, pending } = window;
    const size = pending < 4 ? Infinity : 4 + (bam.int32(bytes, start) >>> 0);
    if (pending >= 4 && (size <= pending || window.ended) && startsWith(bytes, BAM_MAGIC, start)) {
      const reason = "another BAM starts there. Join files with `seqs sam merge`, not `cat`";
      throw this.#error("invalid-record", reason);
    }
    if (pending >= 4 && size > this.#maxRecordBytes) {
      const reason = `it claims ${size} bytes, and the \`maxRecordBytes\` option is the limit`;
      throw this.#error("limit", reason);
    }
    if (size <= pending) {
      const { code, reason } = faultOf(bytes, start, this.#header.dictionary.size)!;
      throw this.#error(code, reason);
    }
    if (pending > 0 && window.ended) throw this.#error("truncated", "the file ends inside it");
  }

  #scan(): number {
    const { bytes, end } = this.#window;
    const contigs = this.#header.dictionary.size;
    const [offsets, ends, largest] = [this.#offsets, this.#ends, this.#maxRecordBytes];
    offsets[0] = this.#window.start;
    for (let length = 0;;) {
      length = kernels.scanBam(bytes, end, contigs, largest, offsets, ends, length, BATCH_LENGTH);
      // The kernel leaves whatever is unusual to the full check.
      const at = this.#window.start = offsets[length]!;
      const size = at + 4 <= end && length < BATCH_LENGTH ? bam.sizeOf(bytes, at) : 0;
      if (size < bam.NAME || size > end - at || size > largest) return length;
      if (faultOf(bytes, at, contigs)) return length;
      ends[length] = bam.endOf(bytes, at);
      offsets[++length] = at + size;
    }
  }

  #error(code: string, reason: string): ParseError {
    const { bytes, start, pending, source } = this.#window;
    const nameEnd = bam.NAME + bytes[start + bam.NAME_SIZE]!;
    const isNamed = nameEnd > bam.NAME && nameEnd <= pending && bytes[start + nameEnd - 1] === 0;
    const recordId = isNamed ? bam.idOf(bytes, start) : undefined;
    const byteOffset = this.#window.offsetOf(start);
    const record = `the BAM record ${isNamed ? `${quote(recordId!)} ` : ""}at byte ${byteOffset}`;
    return new ParseError(code, `Cannot read ${record}: ${reason}`, {
      source,
      byteOffset,
      recordId,
    });
  }
}

/** What is wrong with a record. Its code is the one that SAM text gets for the same fault. */
export interface RecordFault {
  code: string;
  reason: string;
}

function fault(code: string, reason: string): RecordFault {
  return { code, reason };
}

/** Says what is wrong with a record whose bytes are all there. Later code relies on this check. */
export function faultOf(
  bytes: Uint8Array,
  at: number,
  contigs: number,
): RecordFault | undefined {
  const end = at + bam.sizeOf(bytes, at);
  if (end - at < bam.NAME) return fault("invalid-record", "it is too short to be one");
  const count = bam.int32(bytes, at + bam.BASE_COUNT);
  let tag = bam.tagsAt(bytes, at);
  if (count < 0 || tag > end) {
    return fault("invalid-record", "its fields are larger than the record");
  }
  const nameSize = bytes[at + bam.NAME_SIZE]!;
  if (nameSize === 0 || bytes[at + bam.NAME + nameSize - 1] !== 0) {
    return fault("invalid-record", "its name has no end");
  }
  if (
    bam.int32(bytes, at + bam.CONTIG) + 1 >>> 0 > contigs ||
    bam.int32(bytes, at + bam.MATE_CONTIG) + 1 >>> 0 > contigs
  ) return fault("unknown-contig", "its contig, or its mate's, is not in the header");
  // Some aligners leave any number as the position of a mate that has no contig.
  const hasMate = bam.int32(bytes, at + bam.MATE_CONTIG) >= 0;
  if (
    bam.int32(bytes, at + bam.START) < -1 || (hasMate && bam.int32(bytes, at + bam.MATE_START) < -1)
  ) {
    return fault("invalid-position", "its position, or its mate's, is negative or past 2^31");
  }

  while (tag + 3 < end) {
    const type = bytes[tag + 2]!;
    const size = bam.VALUE_SIZES[type]!;
    if (size > 0) tag += 3 + size;
    else if (type === 0x5a || type === 0x48) {
      for (tag += 3; tag < end && bytes[tag] !== 0;) tag++;
      tag++;
    } else if (type === 0x42 && "cCsSiIf".includes(String.fromCharCode(bytes[tag + 3]!))) {
      tag += 8 + bam.VALUE_SIZES[bytes[tag + 3]!]! * (bam.int32(bytes, tag + 4) >>> 0);
    } else return fault("invalid-tag", "a tag is of no known type");
  }
  if (tag !== end) return fault("invalid-tag", "its last tag is cut short");

  const operations = bam.cigarCount(bytes, at);
  let [bases, kinds] = [0, 0];
  for (let next = bam.cigarAt(bytes, at), left = operations; left > 0; left--, next += 4) {
    const operation = bam.int32(bytes, next);
    kinds |= 1 << (operation & 15);
    bases += operation >>> 4 & -(CONSUMES_QUERY >> (operation & 15) & 1);
  }
  if (kinds >> bam.OPERATIONS.length) {
    return fault("invalid-cigar", "a CIGAR operation is of no known kind");
  }
  const isMapped = !(bytes[at + bam.FLAG]! & SAM_FLAGS.unmapped);
  if (bases !== count && operations > 0 && count > 0 && isMapped) {
    return fault("cigar-length", `its CIGAR is of ${bases} bases, and it has ${count}`);
  }
}

/**
 * Finishes a record whose tags come from outside. A `CG` tag among them may stand for the CIGAR, so
 * it is checked as one. If it fails, the record does not count, and the fault is returned.
 */
export function endChecked(builder: BamBuilder): string | undefined {
  const at = builder.end();
  if (bam.longCigarTag(builder.bytes, at) < 0) return;
  const found = faultOf(builder.bytes, at, Infinity);
  if (found) builder.length--;
  return found && `in its CG tag, ${found.reason}`;
}
