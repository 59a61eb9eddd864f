import { isBlank } from "../internal/ascii.ts";
import { checkInteger, quote } from "../internal/errors.ts";
import * as slot from "../internal/slots.ts";
import { encodeText } from "../internal/text.ts";
import { formatFasta, measureFasta } from "../internal/twins/format.ts";
import { basicKernelsOf } from "../internal/wasm.ts";
import type { Batch } from "../io/batch.ts";
import { isCommentMark } from "../io/first_line.ts";
import type { RecordFormat } from "../io/record_format.ts";
import {
  checkedHeader,
  checkField,
  renderRuns,
  separatorOf,
  unwritable,
} from "../io/record_text.ts";
import type { Writing } from "../io/write_records.ts";
import type { FastaLike, FastaRecord } from "./record.ts";

const kernels = /* @__PURE__ */ basicKernelsOf({ formatFasta, measureFasta });

/** Options for everything that writes FASTA. */
export interface FastaStringifyOptions {
  /**
   * Bases in a line, or 0 for no wrapping. By default a record from a reader or with a `layout`
   * keeps its own width, and any other is not wrapped.
   */
  lineWidth?: number;
}

const WIDEST = 2 ** 31 - 1;

/** FASTA between batches, records and text. */
export const FASTA: RecordFormat<FastaRecord, FastaLike> = {
  name: "fasta",
  ...fastaWriting({}),

  toRecord(batch, index, id, description, sequence) {
    const record: FastaRecord = { id, description, sequence };
    const comments = batch.at(index, slot.COMMENTS);
    if (comments > 0) record.comments = [...batch.comments[comments - 1]!];
    if (batch.origin.layout) {
      const width = batch.at(index, slot.WIDTH);
      const lineWidth = width < sequence.length ? width : 0;
      record.layout = { separator: separatorOf(batch, index), lineWidth };
    } else {
      let end = description.length;
      while (end > 0 && isBlank(description.charCodeAt(end - 1))) end--;
      record.description = description.slice(0, end);
    }
    return record;
  },
};

export function fastaWriting({ lineWidth }: FastaStringifyOptions): Writing<FastaLike> {
  if (lineWidth !== undefined) checkInteger("lineWidth", lineWidth, 0, WIDEST);
  return {
    toText(record) {
      const header = checkedHeader(record);
      const { sequence, comments = [] } = record;
      checkComments(record, comments);
      const lines = [...comments, `>${header}`];
      const width = lineWidth ?? checkInteger("lineWidth", record.layout?.lineWidth ?? 0);
      for (let at = 0; at < sequence.length; at += width || Infinity) {
        lines.push(width ? sequence.slice(at, at + width) : sequence);
      }
      return `${lines.join("\n")}\n`;
    },

    *render(batch, out) {
      dropQualities(batch);
      for (let i = 0; lineWidth !== undefined && i < batch.length; i++) {
        batch.offsets[i * slot.STRIDE + slot.WIDTH] = lineWidth;
      }
      if (batch.comments.length === 0) return yield* render(batch, out);
      for (let i = 0; i < batch.length; i++) {
        const comments = batch.comments[batch.at(i, slot.COMMENTS) - 1];
        if (comments) yield encodeText(`${comments.join("\n")}\n`);
        yield* render(batch.slice(i, i + 1), out);
      }
    },
  };
}

function checkComments(record: FastaLike, comments: string[]): void {
  if (!Array.isArray(comments)) throw unwritable(record, "its comments are not an array");
  for (const line of comments) {
    checkField(record, "comment", line, /[\r\n]/);
    if (isCommentMark(line.charCodeAt(0))) continue;
    throw unwritable(record, `its comment ${quote(line)} does not start with "#" or ";"`);
  }
}

/** Makes a batch FASTA, if it is not, by changing nothing but its offsets. */
export function dropQualities(batch: Batch): Batch<FastaRecord> {
  if (batch.format === "fastq") {
    const { offsets } = batch;
    for (let at = 0; at < batch.length * slot.STRIDE; at += slot.STRIDE) {
      offsets[at + slot.QUALITY] = offsets[at + slot.QUALITY_END] = 0;
      offsets[at + slot.WIDTH] = offsets[at + slot.COMMENTS] = 0;
    }
    batch.origin = { ...batch.origin, format: FASTA };
  }
  return batch as Batch<FastaRecord>;
}

function render(batch: Batch, out: Uint8Array): Iterable<Uint8Array> {
  const { bytes, offsets, length, start } = batch;
  const sizeOf = (from: number, to: number): number => kernels.measureFasta(offsets, from, to);
  // A piece goes on where the last stopped. Without wrapping, any column but 0 says so.
  const width = batch.at(0, slot.WIDTH);
  const column = start > 0 && width > 0 ? (start - 1) % width + 1 : Math.min(start, 1);
  return renderRuns(length, out, sizeOf, (from, to, into) => {
    const leaveOpen = Number(batch.unfinished && to === length);
    return kernels.formatFasta(bytes, offsets, from, to, into, from === 0 ? column : 0, leaveOpen);
  });
}
