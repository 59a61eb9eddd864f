import type { QualityEncoding } from "../fastq/encoding.ts";
import { checkRange } from "../fastq/quality_check.ts";
import { kernelsOf } from "../internal/kernels.ts";
import { Slabs } from "../internal/slabs.ts";
import { countBases, countQualities } from "../internal/twins/count.ts";
import type { Batch } from "../io/batch.ts";
import type { Ends } from "./_ends.ts";
import { LengthCounter } from "./lengths.ts";
import { type Summary, type SummaryCounts, toSummary } from "./summary.ts";

const kernels = /* @__PURE__ */ kernelsOf({ countBases, countQualities });

/** A FASTA record, or a part of one. Only quality control counts its G and C. */
export type RecordPart = [length: number, gc: number];

/** The counts behind a summary. */
export class Tally {
  fileSize: number | null = null;
  skipped = 0;
  /** Set if byte ranges were counted. */
  ends: Ends | undefined;
  shard: SummaryCounts["shard"];
  #format: SummaryCounts["format"] = null;
  #encoding: QualityEncoding;
  #lengths = new LengthCounter();
  /** By byte: 128 for the bases, then 128 for the qualities. */
  #counts = new Float64Array(256);

  constructor(encoding: QualityEncoding) {
    this.#encoding = encoding;
  }

  /** Counts a lent batch. A record in pieces has its length counted with the last. */
  add(batch: Batch): void {
    this.takeFormat(batch.format);
    this.countLetters(batch);
    this.#lengths.addBatch(batch);
  }

  /** Counts a batch's bases and qualities, or some of them. */
  protected countLetters(batch: Batch, bases = true, qualities = batch.format === "fastq"): void {
    const { bytes, offsets, length } = batch;
    const slabs = new Slabs();
    try {
      const counts = slabs.floats(256);
      counts.set(this.#counts);
      if (bases) kernels.countBases(bytes, offsets, length, counts);
      if (qualities) {
        kernels.countQualities(bytes, offsets, length, counts.subarray(128));
        checkRange(batch, counts.subarray(128), this.#encoding);
      }
      this.#counts.set(counts);
    } finally {
      slabs.release();
    }
  }

  /** Returns the first and the last record that ended in the batch that was added last. */
  outerRecords(batch: Batch): [RecordPart, RecordPart] {
    return [[batch.recordLength(0), 0], [batch.recordLength(batch.finished - 1), 0]];
  }

  /** Counts a FASTA record once more or once less, and leaves its letters as they are. */
  countRecord([length]: RecordPart, change: 1 | -1): void {
    this.#lengths.add(length, change);
  }

  merge(other: SummaryCounts): void {
    if (other.format === "fastq" && other.encoding !== this.#encoding) {
      throw new TypeError(
        `Cannot merge statistics read as ${other.encoding} and as ${this.#encoding}`,
      );
    }
    this.takeFormat(other.format);
    if (other.fileSize !== null) this.fileSize = (this.fileSize ?? 0) + other.fileSize;
    this.skipped += other.skipped;
    for (const [length, count] of other.lengthCounts) this.#lengths.add(length, count);
    for (const [first, counts] of [[0, other.baseCounts], [128, other.qualityCounts]] as const) {
      for (const letter in counts) this.#counts[first + letter.charCodeAt(0)]! += counts[letter]!;
    }
  }

  takeFormat(format: SummaryCounts["format"]): void {
    if (format && format !== (this.#format ??= format)) {
      throw new TypeError(
        "Cannot mix FASTA and FASTQ in one summary: convert the reads to FASTA first",
      );
    }
  }

  summary(): Summary {
    return toSummary(this.counts());
  }

  counts(): SummaryCounts {
    const named = (counts: Float64Array): Record<string, number> =>
      Object.fromEntries(
        [...counts].flatMap((count, byte) => count ? [[String.fromCharCode(byte), count]] : []),
      );
    return {
      format: this.#format,
      encoding: this.#encoding,
      fileSize: this.fileSize,
      skipped: this.skipped,
      ...this.shard && { shard: this.shard },
      baseCounts: named(this.#counts.subarray(0, 128)),
      qualityCounts: named(this.#counts.subarray(128)),
      lengthCounts: this.#lengths.entries(),
    };
  }
}
