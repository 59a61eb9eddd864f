import { isBlank } from "../internal/ascii.ts";
import { quote } from "../internal/errors.ts";
import { HEADER, PLUS, QUALITY_END } from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import { formatFastq, isWholeFastq, measureFastq } from "../internal/twins/format.ts";
import { basicKernelsOf } from "../internal/wasm.ts";
import type { Batch } from "../io/batch.ts";
import type { RecordFormat } from "../io/record_format.ts";
import {
  checkedHeader,
  checkField,
  renderRuns,
  separatorOf,
  unwritable,
} from "../io/record_text.ts";
import { isColorSpace } from "./color_space.ts";
import type { FastqLayout, FastqLike, FastqRecord } from "./record.ts";

const kernels = /* @__PURE__ */ basicKernelsOf({ formatFastq, isWholeFastq, measureFastq });

function layoutOf(batch: Batch, index: number): FastqLayout {
  const repeats = batch.size(index, PLUS) > 0 && batch.at(index, PLUS) === batch.at(index, HEADER);
  return {
    separator: separatorOf(batch, index),
    plus: repeats || decodeText(batch.field(index, PLUS)),
  };
}

/** A line as the parser compares it, without the spaces and tabs at its end. */
function titleOf(line: string): string {
  let end = line.length;
  while (isBlank(line.charCodeAt(end - 1))) end--;
  return line.slice(0, end);
}

/** FASTQ between batches, records and text. */
export const FASTQ: RecordFormat<FastqRecord, FastqLike> = {
  name: "fastq",

  toRecord(batch, index, id, description, sequence, quality) {
    if (!batch.origin.layout) return { id, description, sequence, quality };
    return { id, description, sequence, quality, layout: layoutOf(batch, index) };
  },

  toText(record) {
    const header = checkedHeader(record);
    const { sequence, quality, layout } = record;
    checkField(record, "quality", quality, /[^!-~]/);
    const missing = sequence.length - quality.length;
    if (missing !== 0 && !(missing === 1 && isColorSpace(sequence))) {
      throw unwritable(record, `quality length is ${quality.length}, expected ${sequence.length}`);
    }
    if (typeof layout?.plus === "string") checkField(record, "+ line", layout.plus, /[\r\n]/);
    const plus = layout?.plus === true ? header : layout?.plus || "";
    if (plus && plus !== header && !["", titleOf(header)].includes(titleOf(plus))) {
      throw unwritable(record, `its + line says ${quote(plus)}, expected the header or nothing`);
    }
    return `@${header}\n${sequence}\n+${plus}\n${quality}\n`;
  },

  render(batch, out, mayShare) {
    if (batch.format !== "fastq") {
      throw new TypeError("Cannot write FASTA records as FASTQ: they have no qualities");
    }
    const { bytes, offsets, length } = batch;
    const end = length > 0 ? batch.at(length - 1, QUALITY_END) + 1 : Infinity;
    if (mayShare && end <= bytes.length && kernels.isWholeFastq(bytes, offsets, length)) {
      return [bytes.subarray(batch.at(0, HEADER) - 1, end)];
    }
    return renderRuns(
      length,
      out,
      (from, to) => kernels.measureFastq(offsets, from, to),
      (from, to, into) => kernels.formatFastq(bytes, offsets, from, to, into),
    );
  },
};
