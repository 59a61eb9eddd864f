import { isColorSpace } from "../fastq/color_space.ts";
import { LOWEST_BYTE, type QualityEncoding } from "../fastq/encoding.ts";
import { FASTQ } from "../fastq/format.ts";
import { HIGHEST_BYTE, ZERO_BYTE } from "../fastq/scores.ts";
import { ParseError, quote } from "../internal/errors.ts";
import type { Slabs } from "../internal/slabs.ts";
import * as slot from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import type { Batch } from "../io/batch.ts";
import { wholeRecords } from "../io/whole_records.ts";
import type { Batches } from "./operation.ts";
import type { ToFastqOptions } from "./to_fastq.ts";

/** Yields FASTA batches as FASTQ in `encoding`, with the scores of `qual` in step. */
export async function* joinQual(
  batches: Batches,
  slabs: Slabs,
  mates: number,
  encoding: QualityEncoding,
  { qual, onWarning }: ToFastqOptions,
): Batches {
  const quals = Symbol.asyncIterator in qual!
    ? qual[Symbol.asyncIterator]()
    : qual![Symbol.iterator]();
  const usual = slabs.bytes();
  let clamped = 0;
  try {
    for await (const batch of wholeRecords(batches)) {
      if (batch.format !== "fasta") {
        const reason = "Cannot use the `qual` option: the input is FASTQ, which has qualities";
        throw new ParseError("wrong-format", reason, { source: batch.origin.source });
      }
      for (const [part, size] of partsOf(batch, mates, usual.length)) {
        const bytes = size > usual.length ? new Uint8Array(size) : usual;
        for (let i = 0, end = 0; i < part.length; i++) {
          const scores = matching(part, i, (await quals.next()).value);
          end = moveRecord(part, i, bytes, end, scores.length);
          clamped += putScores(scores, encoding, bytes, end - scores.length);
        }
        yield Object.assign(part, {
          bytes,
          comments: [],
          origin: { ...part.origin, format: FASTQ },
        });
      }
    }
    const { done, value } = await quals.next();
    if (!done) {
      const reason = `Cannot use the scores of ${quote(value.id)}: the sequences end before them`;
      throw new ParseError("qual-mismatch", reason, { recordId: value.id });
    }
  } finally {
    await quals.return?.();
  }
  const range = [LOWEST_BYTE[encoding], HIGHEST_BYTE].map((byte) => byte - ZERO_BYTE[encoding]);
  const reason = `Scores outside ${range.join(" to ")} were set to the nearer of the two: ` +
    `there were ${clamped}`;
  if (clamped > 0) onWarning?.(new ParseError("quality-clamped", reason));
}

/** Cuts a batch, between groups of mates, so that each part fits `room` with its qualities. */
function* partsOf<T>(batch: Batch<T>, mates: number, room: number): Generator<[Batch<T>, number]> {
  for (let from = 0, to = 0; from < batch.length; from = to) {
    let size = 0;
    for (; to < batch.length; to++) {
      const more = batch.size(to, slot.HEADER) + 2 * batch.size(to);
      if (to > from && to % mates === 0 && size + more > room) break;
      size += more;
    }
    yield [batch.slice(from, to), size];
  }
}

/** Returns the scores if they belong to the record. */
function matching(
  batch: Batch,
  index: number,
  qual: { id: string; scores: ArrayLike<number> } | undefined,
): ArrayLike<number> {
  const id = batch.id(index);
  const fault = (code: string, reason: string): ParseError =>
    batch.error(index, code, `Cannot give qualities to record ${quote(id)}: ${reason}`);
  if (!qual) throw fault("qual-mismatch", "the scores end before it");
  if (typeof qual.id !== "string" || typeof qual.scores?.length !== "number") {
    throw new TypeError("Cannot use qual: expected records with an id and scores");
  }
  if (qual.id !== id) throw fault("qual-mismatch", `the next scores are for ${quote(qual.id)}`);
  const [bases, { length }] = [batch.size(index), qual.scores];
  const lacksPrimer = length === bases - 1 && isColorSpace(decodeText(batch.sequence(index)));
  if (length === bases || lacksPrimer) return qual.scores;
  throw fault("quality-length", `it has ${length} scores, expected ${bases}`);
}

/** Copies a record to `bytes`, with room for its quality, and points its offsets there. */
function moveRecord(batch: Batch, i: number, bytes: Uint8Array, at: number, room: number): number {
  const sequence = at + batch.size(i, slot.HEADER);
  const quality = sequence + batch.size(i);
  bytes.set(batch.header(i), at);
  bytes.set(batch.sequence(i), sequence);
  const { offsets } = batch;
  const place = i * slot.STRIDE;
  offsets[place + slot.ID_END]! += at - offsets[place + slot.HEADER]!;
  offsets[place + slot.HEADER] = offsets[place + slot.PLUS] = offsets[place + slot.PLUS_END] = at;
  offsets[place + slot.HEADER_END] = offsets[place + slot.SEQUENCE] = sequence;
  offsets[place + slot.SEQUENCE_END] = offsets[place + slot.QUALITY] = quality;
  return offsets[place + slot.QUALITY_END] = quality + room;
}

/** Writes scores as characters, and returns how many lay outside the encoding. */
function putScores(
  scores: ArrayLike<number>,
  encoding: QualityEncoding,
  bytes: Uint8Array,
  at: number,
): number {
  const [zero, lowest] = [ZERO_BYTE[encoding], LOWEST_BYTE[encoding]];
  let clamped = 0;
  for (let i = 0; i < scores.length; i++) {
    if (!Number.isInteger(scores[i])) {
      throw new RangeError(`Cannot use a score: got ${scores[i]}, expected a whole number`);
    }
    const byte = scores[i]! + zero;
    if (byte < lowest || byte > HIGHEST_BYTE) clamped++;
    bytes[at + i] = Math.min(Math.max(byte, lowest), HIGHEST_BYTE);
  }
  return clamped;
}
