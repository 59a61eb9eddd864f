import { encodingOf, type QualityOptions } from "../fastq/encoding.ts";
import { checkInteger, checkNumber, type ParseError } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import type { Slabs } from "../internal/slabs.ts";
import { type Batch, BATCH_CAPACITY } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import { compileMotif, type MotifOptions } from "../sequence/motif.ts";
import * as conditions from "./_conditions.ts";
import { operation } from "./operation.ts";
import type { FastxLike, RecordOf } from "./record.ts";

/** What a record must meet to be kept. All the given conditions apply, and bounds are inclusive. */
export interface FilterOptions extends QualityOptions, MotifOptions {
  /** The least length. */
  minLength?: number;
  /** The greatest length. */
  maxLength?: number;
  /** The least mean quality: the mean of the error probabilities, as a Phred score. */
  minQuality?: number;
  /** Makes `minQuality` the plain mean of the scores, which a few bad bases move much less. */
  arithmetic?: boolean;
  /** The least quality of every base. */
  minBaseQuality?: number;
  /** The least share of G and C, from 0 to 1. */
  minGc?: number;
  /** The greatest share of G and C, from 0 to 1. */
  maxGc?: number;
  /** The most Ns: a count, or below 1 a share of the length. */
  maxN?: number;
  /** Drops reads that Casava marked `:Y:`. Those with no mark are kept, with a warning. */
  casavaPass?: boolean;
  /** The IDs to keep. Any that match no record are named in a warning. */
  ids?: Iterable<string>;
  /** A pattern that the ID, or the whole header, must match. */
  name?: RegExp;
  /** A motif that the sequence must hold, or several of which it must hold one. */
  motif?: string | readonly string[];
  /** Keeps just the records that would have been dropped. */
  invert?: boolean;
  /** Called for IDs that matched nothing, and the like. */
  onWarning?: (warning: ParseError) => void;
}

/**
 * Returns the records that meet the conditions, unchanged and in order. Of a pair, one mate must
 * match `ids`, `name` and `motif`, and both must meet the rest.
 *
 * @example Usage
 * ```ts
 * import { filter } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const reads = [
 *   { id: "good", sequence: "ACGT", quality: "IIII" },
 *   { id: "poor", sequence: "ACGT", quality: "III#" },
 * ];
 * const kept = await Array.fromAsync(filter(reads, { minQuality: 30, minLength: 4 }));
 * assert.deepEqual(kept.map((read) => read.id), ["good"]);
 * ```
 */
export function filter<T extends FastxLike>(
  records: Records<T>,
  options: FilterOptions,
): SequenceReader<RecordOf<T>> {
  checkFilterOptions(options);
  return operation(records, async function* (batches, slabs, mates) {
    const judge = new Judge(options, slabs, mates);
    for await (const batch of wholeRecords(batches)) {
      batch.keepMates(judge.mark(batch), mates, options.invert ? 0 : 1);
      yield batch;
    }
    judge.finish();
  });
}

export const FILTER_OPTIONS = [
  "minLength",
  "maxLength",
  "minQuality",
  "arithmetic",
  "minBaseQuality",
  "encoding",
  "minGc",
  "maxGc",
  "maxN",
  "casavaPass",
  "ids",
  "name",
  "invert",
  "motif",
  "literal",
  "bothStrands",
] as const;

function checkFilterOptions(options: FilterOptions): void {
  checkKnownOptions(options, FILTER_OPTIONS);
  const { minLength = 0, maxLength = Infinity, minGc = 0, maxGc = 1 } = options;
  checkInteger("maxLength", maxLength, checkInteger("minLength", minLength));
  checkNumber("maxGc", maxGc, checkNumber("minGc", minGc, 0, 1), 1);
  checkNumber("minQuality", options.minQuality ?? 0, 0, 93);
  checkNumber("minBaseQuality", options.minBaseQuality ?? 0, 0, 93);
  checkNumber("maxN", options.maxN ?? 0, 0, Infinity);
  encodingOf(options);
  for (const motif of [options.motif ?? []].flat()) compileMotif(motif, options);
  if (typeof options.ids === "string") {
    throw new TypeError("Cannot use ids: got a string, expected a list");
  }
  if (options.name !== undefined && !(options.name instanceof RegExp)) {
    throw new TypeError(`Cannot use name: got ${typeof options.name}, expected a RegExp`);
  }
}

/** Marks the records of each batch that meet all the conditions. */
class Judge {
  #conditions: conditions.Condition[] = [];
  #marks: Uint8Array;

  constructor(options: FilterOptions, slabs: Slabs, mates: number) {
    this.#marks = slabs.bytes(BATCH_CAPACITY);
    const all = this.#conditions;
    const given = (...values: unknown[]): boolean => values.some((value) => value !== undefined);
    if (given(options.minLength, options.maxLength)) all.push(conditions.lengthCondition(options));
    if (given(options.minQuality, options.minBaseQuality)) {
      all.push(...conditions.qualityConditions(options, slabs));
    }
    if (given(options.minGc, options.maxGc)) all.push(conditions.gcCondition(options, slabs));
    if (options.maxN !== undefined) all.push(conditions.nCondition(options.maxN, slabs));
    if (options.casavaPass) all.push(conditions.casavaCondition(options));
    const select = (condition: conditions.Condition): number =>
      all.push(conditions.anyMate(condition, mates));
    if (options.ids) all.push(conditions.idCondition(options.ids, options, mates));
    if (options.motif) select(conditions.motifCondition([options.motif].flat(), options, slabs));
    if (options.name) select(conditions.nameCondition(options.name));
  }

  mark(batch: Batch): Uint8Array {
    const marks = this.#marks.fill(1, 0, batch.length);
    for (const condition of this.#conditions) condition.apply(batch, marks);
    return marks;
  }

  finish(): void {
    for (const condition of this.#conditions) condition.finish?.();
  }
}
