import { encodingOf, type QualityOptions } from "../fastq/encoding.ts";
import type { FastxLike } from "../fastx/record.ts";
import type { SequenceBatch } from "../io/batch.ts";
import { checkQc } from "./_check_qc.ts";
import { toQcResult } from "./_qc_figures.ts";
import { QcTally } from "./_qc_tally.ts";
import { batchesOf } from "./_subject.ts";
import type { QcResult } from "./qc_result.ts";

/**
 * Gathers a {@linkcode QcResult} from records, batches and other results. The result, estimates
 * included, does not depend on how the work was divided or in what order it was merged.
 *
 * @example Usage
 * ```ts
 * import { QcAccumulator, qualityControl } from "@seqs/bio/stats";
 * import assert from "node:assert/strict";
 *
 * const saved = JSON.stringify(await qualityControl("examples/reads.fq.gz"));
 *
 * const qc = QcAccumulator.fromJSON(saved);
 * qc.add({ id: "extra", sequence: "ACGT", quality: "IIII" });
 * assert.equal(qc.result().positions[0]?.bases, 501);
 * ```
 */
export class QcAccumulator {
  #tally: QcTally;

  /** Starts from nothing. */
  constructor(options: QualityOptions = {}) {
    this.#tally = new QcTally(encodingOf(options));
  }

  /** Starts from a saved result, as text or parsed. A damaged or newer one is a `ParseError`. */
  static fromJSON(json: unknown): QcAccumulator {
    const counts = checkQc(json);
    const qc = new QcAccumulator(counts.summary);
    qc.#tally.mergeQc(counts);
    return qc;
  }

  /** Counts a record or a batch. Batches are much the faster way. */
  add(item: FastxLike | SequenceBatch<FastxLike>): this {
    try {
      for (const batch of batchesOf(item)) this.#tally.add(batch);
    } finally {
      this.#tally.settle();
    }
    return this;
  }

  /** Counts all that another has counted. Formats and encodings must agree. */
  merge(other: QcAccumulator | QcResult): this {
    this.#tally.mergeQc(other instanceof QcAccumulator ? other.#tally.qcCounts() : checkQc(other));
    return this;
  }

  /** Returns the figures so far. */
  result(): QcResult {
    return toQcResult(this.#tally.qcCounts());
  }

  /** Returns the result, which is also the saved form. */
  toJSON(): QcResult {
    return this.result();
  }
}
