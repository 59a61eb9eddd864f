import { isColorSpace } from "../fastq/color_space.ts";
import { encodingOf } from "../fastq/encoding.ts";
import { QualityCheck } from "../fastq/quality_check.ts";
import { isLetter } from "../internal/ascii.ts";
import { type ParseError, quote } from "../internal/errors.ts";
import { QUALITY, SEQUENCE } from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import { type Batch, BATCH_CAPACITY } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import { applyStep, stepsOf } from "./_trim_steps.ts";
import { operation, toReader } from "./operation.ts";
import type { FastxLike, RecordOf } from "./record.ts";
import {
  checkTrimOptions,
  type TrimCount,
  type TrimOptions,
  type TrimSummary,
} from "./trim_options.ts";

/**
 * Returns the records with their ends cut, in order and with their headers as they were. The steps
 * run in a fixed order: range, fixed ends, quality, window, poly-G, adapter, poly-A, length, Ns,
 * and last `minLength`, the only one that drops records. Colour space is a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { trim } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const reads = [{ id: "r1", sequence: "NCCTTAGATCGTT", quality: "#IIIIIIIIII##" }];
 * const options = { quality: 20, adapter: "AGATCGGAAGAGC", ns: true };
 * const [read] = await Array.fromAsync(trim(reads, options));
 * assert.deepEqual([read?.sequence, read?.quality], ["CCTT", "IIII"]);
 * ```
 */
export function trim<T extends FastxLike>(
  records: Records<T>,
  options: TrimOptions,
): SequenceReader<RecordOf<T>> {
  const reader = toReader(records);
  checkTrimOptions(options, reader.mates);
  return operation(reader, async function* (batches, slabs, mates) {
    const steps = stepsOf(options, slabs, mates);
    const qualities = steps.some((step) => step.field === QUALITY)
      ? new QualityCheck(slabs, encodingOf(options), options.onWarning)
      : undefined;
    const { minLength } = options;
    const marks = slabs.bytes(BATCH_CAPACITY);
    const summary: TrimSummary = { input: none(), output: none(), steps: {} };
    for (const { name } of steps) summary.steps[name] = none();

    let staleTags: ParseError | undefined;
    for await (const batch of wholeRecords(batches)) {
      if (steps.length > 0) staleTags ??= findPositionTags(batch);
      refuseColorSpace(batch);
      qualities?.check(batch);
      tally(batch, summary.input);
      for (const step of steps) applyStep(step, batch, summary.steps[step.name]!);
      if (minLength) dropShort(batch, minLength, mates, marks);
      tally(batch, summary.output);
      yield batch;
    }
    qualities?.finish();
    if (staleTags) options.onWarning?.(staleTags);
    if (minLength !== undefined) summary.steps.minLength = dropped(summary);
    options.onSummary?.(summary);
  });
}

function none(): TrimCount {
  return { records: 0, bases: 0 };
}

function tally(batch: Batch, count: TrimCount): void {
  count.records += batch.length;
  for (let i = 0; i < batch.length; i++) count.bases += batch.size(i);
}

function dropShort(batch: Batch, minLength: number, mates: number, marks: Uint8Array): void {
  for (let i = 0; i < batch.length; i++) marks[i] = +(batch.size(i) >= minLength);
  batch.keepMates(marks, mates);
}

/** What is missing from the output and was not cut. */
function dropped({ input, output, steps }: TrimSummary): TrimCount {
  const cut = Object.values(steps).reduce((sum, { bases }) => sum + bases, 0);
  return { records: input.records - output.records, bases: input.bases - cut - output.bases };
}

/** Each colour is read against the one before, back to the primer, which may have no quality. */
function refuseColorSpace(batch: Batch): void {
  for (let i = 0; i < batch.length; i++) {
    if (batch.size(i) < 2 || isLetter(batch.bytes[batch.at(i, SEQUENCE) + 1]!)) continue;
    // A base and then only dots may as well be a row of an alignment, or a read of no-calls.
    const start = decodeText(batch.sequence(i).subarray(0, 1000));
    const isPrimerBare = batch.format === "fastq" && batch.size(i, QUALITY) < batch.size(i);
    if (!isPrimerBare && !(isColorSpace(start) && /\d/.test(start))) continue;
    const id = quote(batch.id(i));
    const reason = `Cannot trim record ${id}: it is in colour space, expected bases`;
    throw batch.error(i, "color-space", reason);
  }
}

/** A basecaller writes such tags on all its reads, so the first of each batch is sample enough. */
function findPositionTags(batch: Batch): ParseError | undefined {
  const tag = batch.length > 0 && /[ \t](M[Mm]:Z|mv:B):/.exec(decodeText(batch.header(0)))?.[1];
  if (!tag) return;
  const reason =
    `The ${tag} tags in the headers count from the untrimmed bases, and were not changed`;
  return batch.error(0, "stale-tags", reason);
}
