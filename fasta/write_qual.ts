import { GREATER_THAN, LF, SPACE } from "../internal/ascii.ts";
import { checkInteger, checkOptions, ParseError } from "../internal/errors.ts";
import { HEADER, QUALITY } from "../internal/slots.ts";
import type { Batch, SequenceBatch } from "../io/batch.ts";
import type { Destination } from "../io/destination.ts";
import type { WriteOptions } from "../io/output.ts";
import { checkedHeader, checkField, renderRuns, unwritable } from "../io/record_text.ts";
import type { Records } from "../io/records.ts";
import { stringifyAll, writeRecords, type Writing } from "../io/write_records.ts";

/** What the `.qual` writers take: a record with `scores`, or a read with a Phred+33 `quality`. */
export type QualLike =
  & { id: string; description?: string }
  & ({ scores: ArrayLike<number> } | { quality: string });

/** Options for {@linkcode stringifyQual}. */
export interface QualStringifyOptions {
  /** The most characters in a line of scores, or 0 for no wrapping. Default: 60. */
  lineWidth?: number;
}

/** Options for {@linkcode writeQual}. */
export interface WriteQualOptions extends WriteOptions, QualStringifyOptions {}

const ZERO_SCORE = 33;

/**
 * Writes a `.qual` file, and returns the number of records. The qualities of reads are taken as
 * Phred+33; pass others through `toFastq` first. A record that would not read back is a `TypeError`.
 *
 * @example Usage
 * ```ts
 * import { writeQual } from "@seqs/bio/fasta";
 * import { readFastq } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".qual" });
 * assert.equal(await writeQual(path, readFastq("examples/reads.fq.gz")), 500);
 * ```
 */
export async function writeQual(
  destination: Destination,
  records: Records<QualLike>,
  options: WriteQualOptions = {},
): Promise<number> {
  return await writeRecords(qualWriting(options), destination, records, options);
}

/**
 * Returns records as the text of a `.qual` file.
 *
 * @example Usage
 * ```ts
 * import { stringifyQual } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * assert.equal(stringifyQual([{ id: "r1", scores: [40, 7] }]), ">r1\n40 7\n");
 * assert.equal(stringifyQual([{ id: "r1", quality: "I(" }]), ">r1\n40 7\n");
 * ```
 */
export function stringifyQual(
  records: Iterable<QualLike | SequenceBatch<QualLike>>,
  options: QualStringifyOptions = {},
): string {
  return stringifyAll(qualWriting(checkOptions(options)), records);
}

function qualWriting({ lineWidth = 60 }: QualStringifyOptions): Writing<QualLike> {
  const width = checkInteger("lineWidth", lineWidth) || Infinity;
  return {
    toText: (record) => toText(record, width),
    render(batch, out) {
      if (batch.format !== "fastq") {
        const reason = "Cannot write scores: the input is FASTA, which has none";
        throw new ParseError("wrong-format", reason, { source: batch.origin.source });
      }
      const sizeOf = (from: number, to: number): number => {
        let size = 0;
        for (let i = from; i < to; i++) {
          size += batch.size(i, HEADER) + 3 * batch.size(i, QUALITY) + 2;
        }
        return size;
      };
      return renderRuns(batch.length, out, sizeOf, (from, to, into) => {
        let end = 0;
        for (let i = from; i < to; i++) end = renderRead(batch, i, width, into, end);
        return end;
      });
    },
  };
}

function toText(record: QualLike, width: number): string {
  const named = { ...record, sequence: "" };
  let text = `>${checkedHeader(named)}`;
  let scores: ArrayLike<number>;
  if ("quality" in record && !("scores" in record)) {
    checkField(named, "quality", record.quality, /[^!-~]/);
    scores = Array.from(record.quality, (letter) => letter.charCodeAt(0) - ZERO_SCORE);
  } else scores = record.scores as ArrayLike<number>;
  if (typeof scores?.length !== "number") throw unwritable(named, "it has no scores or quality");
  for (let i = 0, column = 0; i < scores.length; i++) {
    if (!Number.isInteger(scores[i]) || Math.abs(scores[i]!) >= 1e15) {
      throw unwritable(named, `its score ${i + 1} is ${scores[i]}, expected a whole number`);
    }
    const word = String(scores[i]);
    const fits = i > 0 && column + 1 + word.length <= width;
    column = fits ? column + 1 + word.length : word.length;
    text += (fits ? " " : "\n") + word;
  }
  return `${text}\n`;
}

/** Writes the same text as {@linkcode toText} from a batch's bytes, and returns its end. */
function renderRead(batch: Batch, i: number, width: number, out: Uint8Array, end: number): number {
  const { bytes } = batch;
  out[end++] = GREATER_THAN;
  out.set(batch.header(i), end);
  end += batch.size(i, HEADER);
  // The place past which a line may not go. The first score always starts one.
  let limit = 0;
  const span = Math.min(width, out.length);
  for (let at = batch.at(i, QUALITY), stop = batch.at(i, QUALITY + 1); at < stop; at++) {
    const score = bytes[at]! - ZERO_SCORE;
    if (end + (score < 10 ? 2 : 3) <= limit) out[end++] = SPACE;
    else {
      out[end++] = LF;
      limit = end + span;
    }
    if (score >= 10) out[end++] = 0x30 + (score / 10 | 0);
    out[end++] = 0x30 + score % 10;
  }
  out[end++] = LF;
  return end;
}
