import {
  type Conversion,
  conversionOf,
  type ConvertQualityOptions,
  LOST,
  shiftedOut,
} from "../fastq/convert_quality.ts";
import { QualityCheck } from "../fastq/quality_check.ts";
import type { FastqRecord } from "../fastq/record.ts";
import { HIGHEST_BYTE } from "../fastq/scores.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { HEADER, PLUS, PLUS_END, QUALITY, QUALITY_END, STRIDE } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import { checkRecords, type Records } from "../io/records.ts";
import { joinQual } from "./_join_qual.ts";
import { operation } from "./operation.ts";
import type { FastxLike } from "./record.ts";

/** Options for {@linkcode toFastq}. */
export interface ToFastqOptions extends ConvertQualityOptions {
  /**
   * The scores for FASTA records, as `readQual` gives them: the same IDs in the same order. They
   * are Phred scores, unless `fromEncoding` is `"solexa"`.
   */
  qual?:
    | Iterable<{ id: string; scores: ArrayLike<number> }>
    | AsyncIterable<{ id: string; scores: ArrayLike<number> }>;
  /** Drops any text after the `+`. */
  barePlus?: boolean;
  /** Called if the qualities look like another encoding, or scores did not fit the new one. */
  onWarning?: (warning: ParseError) => void;
}

export const TO_FASTQ_OPTIONS = [
  "barePlus",
  "fromEncoding",
  "qual",
  "shift",
  "toEncoding",
] as const;

/**
 * Returns reads with their qualities in another encoding, or FASTA records with the qualities of a
 * `.qual` file. Qualities are never made up: FASTA without `qual` is a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { parseQual } from "@seqs/bio/fasta";
 * import { toFastq } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const [old] = await Array.fromAsync(
 *   toFastq([{ id: "r1", sequence: "AC", quality: "hB" }], { fromEncoding: "phred64" }),
 * );
 * const [joined] = await Array.fromAsync(
 *   toFastq([{ id: "r1", sequence: "AC" }], { qual: parseQual(">r1\n40 2\n") }),
 * );
 * assert.deepEqual([old?.quality, joined?.quality], ["I#", "I#"]);
 * ```
 */
export function toFastq(
  records: Records<FastxLike>,
  options: ToFastqOptions = {},
): SequenceReader<FastqRecord> {
  const { qual, barePlus, onWarning } = checkKnownOptions(options, TO_FASTQ_OPTIONS);
  if (qual !== undefined) checkRecords(qual);
  let conversion = conversionOf(options);
  // Numbers have a scale but no offset, and Phred+33 holds the most of them.
  if (qual && conversion.from === "phred64") {
    conversion = conversionOf({ toEncoding: conversion.to });
  }
  const { from, to, shift } = conversion;
  return operation(records, async function* (batches, slabs, mates) {
    // Neither numbers nor characters that are only shifted can be taken for another encoding.
    const onDoubt = qual || shift !== undefined ? undefined : onWarning;
    const check = new QualityCheck(slabs, from, onDoubt, "fromEncoding");
    let capped = 0;
    for await (const batch of qual ? joinQual(batches, slabs, mates, from, options) : batches) {
      if (batch.format !== "fastq") {
        const reason = "Cannot use qualities: the input is FASTA, which has none. " +
          "The `qual` option takes them from a .qual file";
        throw new ParseError("wrong-format", reason, { source: batch.origin.source });
      }
      check.check(batch);
      if (from !== to || shift) capped += convertBatch(batch, conversion);
      if (barePlus) dropPlusTitles(batch);
      yield batch;
    }
    check.finish();
    const reason = `Scores above 62, where ${to} ends, were set to 62: there were ${capped}`;
    if (capped > 0) onWarning?.(new ParseError("quality-clamped", reason));
  });
}

/** Changes the qualities where they lie, and returns how many were too high. */
function convertBatch(batch: Batch, conversion: Conversion): number {
  const { bytes } = batch;
  const { table } = conversion;
  let capped = 0;
  for (let i = 0; i < batch.length; i++) {
    for (let at = batch.at(i, QUALITY), end = batch.at(i, QUALITY_END); at < end; at++) {
      const next = table[bytes[at]!]!;
      if (next <= HIGHEST_BYTE) bytes[at] = next;
      else if (next !== LOST) bytes[at] = HIGHEST_BYTE, capped++;
      else {
        const reason = shiftedOut(bytes[at]!, conversion);
        throw batch.error(i, "encoding", `Cannot convert record ${quote(batch.id(i))}: ${reason}`);
      }
    }
  }
  return capped;
}

function dropPlusTitles({ offsets, length }: Batch): void {
  for (let at = 0; at < length * STRIDE; at += STRIDE) {
    offsets[at + PLUS] = offsets[at + PLUS_END] = offsets[at + HEADER]!;
  }
}
