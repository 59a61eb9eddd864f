/** Tables for terminals and pipes, where a row is always one line. */

import { checkOptions, grouped } from "../internal/errors.ts";

/** Options for {@linkcode alignTable}. */
export interface AlignTableOptions {
  /** What stands between columns. Default: two spaces. */
  gap?: string;
  /** The side that cells keep to, or each column's. Default: right for numbers, left for text. */
  align?: "left" | "right" | readonly ("left" | "right")[];
}

/**
 * Returns rows of cells as lines whose columns line up. Control characters are escaped.
 *
 * @example Usage
 * ```ts
 * import { alignTable } from "@seqs/bio/table";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(alignTable([["name", "age"], ["Alice", 47], ["Bob", 4]]), [
 *   "name   age",
 *   "Alice   47",
 *   "Bob      4",
 * ]);
 * ```
 */
export function alignTable(
  rows: readonly (readonly unknown[])[],
  options: AlignTableOptions = {},
): string[] {
  const { gap = "  ", align } = checkOptions(options);
  const uneven = rows.findIndex((row) => row.length !== rows[0]!.length);
  if (uneven >= 0) {
    throw new RangeError(
      `Cannot align row ${uneven + 1}: it has ${rows[uneven]!.length} cells, expected ${
        rows[0]!.length
      }`,
    );
  }
  const texts = rows.map((row) => row.map((cell) => escaped(String(cell ?? ""))));
  const columns = (texts[0] ?? []).map((_, i) => {
    const side = typeof align === "string" ? align : align?.[i];
    const hasNumber = (row: readonly unknown[]): boolean => /number|bigint/.test(typeof row[i]);
    const width = texts.reduce((most, row) => Math.max(most, row[i]!.length), 0);
    return { width, isRight: side ? side === "right" : rows.some(hasNumber) };
  });
  const pad = (text: string, i: number): string =>
    columns[i]!.isRight ? text.padStart(columns[i]!.width) : text.padEnd(columns[i]!.width);
  return texts.map((row) => row.map(pad).join(gap).trimEnd());
}

/** A row of a report. Cells that are figures are given as `{ figure }`, to keep their decimals. */
export type Row = (string | { figure: string | number })[];

/** A report for people: text to the left, and figures, with their thousands grouped, to the right. */
export function aligned(header: string[], rows: Row[]): string[] {
  const cells = [header, ...rows].map((row) =>
    row.map((cell) => typeof cell === "string" ? cell : grouped(cell.figure))
  );
  const align = header.map((_, i) => typeof rows[0]?.[i] === "object" ? "right" : "left");
  return alignTable(cells, { align });
}

/** A report for `cut` and `awk`. They know nothing of quotes, so a tab in a cell is escaped. */
export function tabSeparated(header: string[], rows: Row[]): string[] {
  return [header, ...rows].map((row) =>
    row.map((cell) => typeof cell === "string" ? escaped(cell) : cell.figure).join("\t")
  );
}

/** The backslashes of a Windows path are left alone unless there is more to escape. */
function escaped(text: string): string {
  return /\p{Cc}/u.test(text) ? escapeCell(text) : text;
}

const ESCAPES: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\" };

/** Keeps text from breaking a row or driving a terminal, in a way that can be undone. */
export function escapeCell(text: string): string {
  return text.replace(
    /[\p{Cc}\\]/gu,
    (c) => ESCAPES[c] ?? `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}
