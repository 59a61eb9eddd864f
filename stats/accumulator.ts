import { encodingOf, type QualityOptions } from "../fastq/encoding.ts";
import type { FastxLike } from "../fastx/record.ts";
import type { SequenceBatch } from "../io/batch.ts";
import { checkSummary } from "./_check_summary.ts";
import { batchesOf } from "./_subject.ts";
import { Tally } from "./_tally.ts";
import type { Summary } from "./summary.ts";

/**
 * Gathers a {@linkcode Summary} from records, batches and other summaries. It keeps only counts,
 * so the result is exact and does not depend on how the work was divided.
 *
 * @example Usage
 * ```ts
 * import { StatsAccumulator, summarize } from "@seqs/bio/stats";
 * import assert from "node:assert/strict";
 *
 * const saved = JSON.stringify(await summarize("examples/genome.fa"));
 *
 * const stats = StatsAccumulator.fromJSON(JSON.parse(saved));
 * stats.add({ id: "extra", sequence: "ACGT" });
 * assert.equal(stats.result().bases, 5504);
 * ```
 */
export class StatsAccumulator {
  #tally: Tally;

  /** Starts from nothing. */
  constructor(options: QualityOptions = {}) {
    this.#tally = new Tally(encodingOf(options));
  }

  /** Starts from a saved summary, as text or parsed. A damaged or newer one is a `ParseError`. */
  static fromJSON(json: unknown): StatsAccumulator {
    const counts = checkSummary(json);
    const stats = new StatsAccumulator(counts);
    stats.#tally.merge(counts);
    return stats;
  }

  /** Counts a record or a batch. */
  add(item: FastxLike | SequenceBatch<FastxLike>): this {
    for (const batch of batchesOf(item)) this.#tally.add(batch);
    return this;
  }

  /** Counts all that another has counted. Formats and encodings must agree. */
  merge(other: StatsAccumulator | Summary): this {
    this.#tally.merge(other instanceof StatsAccumulator ? other.result() : checkSummary(other));
    return this;
  }

  /** Returns the figures so far. */
  result(): Summary {
    return this.#tally.summary();
  }

  /** Returns the summary, which is also the saved form. */
  toJSON(): Summary {
    return this.result();
  }
}
