import { quote } from "../internal/errors.ts";
import * as slot from "../internal/slots.ts";
import type { Batch } from "./batch.ts";

/** The bytes of one long FASTA record, gathered from its pieces within `maxRecordBytes`. */
export class RecordBuffer {
  bytes: Uint8Array = new Uint8Array();
  length = 0;

  /** Adds a field of the record at `index`. */
  add(batch: Batch, index: number, field: number): void {
    const more = batch.field(index, field);
    const length = this.length + more.length;
    const limit = batch.origin.maxRecordBytes;
    if (length > limit) throw tooLarge(batch, index);
    if (length > this.bytes.length) {
      // Pages that are never written cost nothing, and growing seldom saves copying.
      const larger = new Uint8Array(Math.min(length * 4, limit));
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
    }
    this.bytes.set(more, this.length);
    this.length = length;
  }
}

function tooLarge(batch: Batch, index: number): Error {
  const reason = `Cannot hold record ${quote(batch.id(index))} in memory: it has over ` +
    `${batch.origin.maxRecordBytes} bytes, and the \`maxRecordBytes\` option is the limit`;
  return batch.error(index, "limit", reason);
}

/** Joins the pieces of long FASTA records. Batches of whole records pass through. */
export class PieceJoiner<T> {
  #buffer = new RecordBuffer();

  *add(batch: Batch<T>): Generator<Batch<T>> {
    const buffer = this.#buffer;
    const first = batch.start > 0 ? 1 : 0;
    if (first) buffer.add(batch, 0, slot.SEQUENCE);
    if (first && batch.finished > 0) {
      yield batch.rehoused(0, buffer.bytes, new Int32Array(slot.STRIDE), buffer.length);
    }
    let end = first;
    const limit = batch.origin.maxRecordBytes;
    if (batch.format === "fastq" || batch.bytes.length <= limit) end = batch.finished;
    while (end < batch.finished && batch.size(end) + batch.size(end, slot.HEADER) <= limit) end++;
    if (end > first) yield batch.slice(first, end);
    if (end < batch.finished) throw tooLarge(batch, end);
    if (batch.unfinished && batch.length > first) {
      buffer.length = 0;
      buffer.add(batch, batch.length - 1, slot.HEADER);
      buffer.add(batch, batch.length - 1, slot.SEQUENCE);
    }
  }
}

export async function* wholeRecords<T>(batches: AsyncIterable<Batch<T>>): AsyncGenerator<Batch<T>> {
  const joiner = new PieceJoiner<T>();
  for await (const batch of batches) {
    for (const whole of joiner.add(batch)) yield whole;
  }
}
