/** What FASTA and FASTQ have in common when records become text. */

import { quote } from "../internal/errors.ts";
import { HEADER_END, ID_END } from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import type { Batch } from "./batch.ts";

interface Named {
  id: string;
  description?: string;
  sequence: string;
  layout?: { separator?: string };
}

export function unwritable(record: Named, reason: string): TypeError {
  const name = typeof record?.id === "string" ? `record ${quote(record.id)}` : "a record";
  return new TypeError(`Cannot write ${name}: ${reason}`);
}

/** Throws unless a field is a string with nothing in it that matches `forbidden`. */
export function checkField(record: Named, field: string, value: unknown, forbidden: RegExp): void {
  if (typeof value !== "string") {
    throw unwritable(
      record,
      `its ${field} is ${value === null ? null : typeof value}, expected a string`,
    );
  }
  if (!forbidden.test(value)) return;
  const at = value.search(forbidden);
  throw unwritable(record, `its ${field} has ${quote(value[at]!)} at position ${at + 1}`);
}

/** Checks the fields that both formats have, and returns the header without its `@` or `>`. */
export function checkedHeader(record: Named): string {
  if (Array.isArray(record)) {
    throw new TypeError(
      "Cannot use an array as a record: for pairs, use `interleave` or `asPairs`, not `readPairs`",
    );
  }
  checkField(record, "id", record?.id, /[ \t\r\n]/);
  const description = record.description ?? "";
  checkField(record, "description", description, /[\r\n]/);
  checkField(record, "sequence", record.sequence, /[^A-Za-z\d*.=?_~-]/);
  const separator = record.layout?.separator || (description && " ");
  if (separator) checkField(record, "separator", separator, /[^ \t]|(?<=.)./);
  return record.id + separator + description;
}

/** Returns the space or tab after a record's ID, or nothing. */
export function separatorOf(batch: Batch, index: number): string {
  return decodeText(batch.field(index, ID_END, HEADER_END).subarray(0, 1));
}

/** Yields the text of a batch in runs of records that fit `out`. A larger one gets its own buffer. */
export function* renderRuns(
  count: number,
  out: Uint8Array,
  sizeOf: (from: number, to: number) => number,
  write: (from: number, to: number, out: Uint8Array) => number,
): Generator<Uint8Array> {
  for (let from = 0, to = count; from < count; from = to, to = count) {
    let size: number;
    while ((size = sizeOf(from, to)) > out.length && to > from + 1) to = from + to >> 1;
    const buffer = size > out.length ? new Uint8Array(size) : out;
    yield buffer.subarray(0, write(from, to, buffer));
  }
}
