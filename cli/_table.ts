import { escapeCell } from "../internal/escape_cell.ts";
import { grouped } from "./_wording.ts";

/** A row of cells. Cells that are figures are given as `{ figure }`, so that they can be aligned. */
export type Row = (string | { figure: string | number })[];

/** The backslashes of a Windows path are left alone unless there is more to escape. */
function escaped(text: string): string {
  return /\p{Cc}/u.test(text) ? escapeCell(text) : text;
}

export function tabSeparated(header: string[], rows: Row[]): string[] {
  return [header, ...rows].map((row) =>
    row.map((cell) => typeof cell === "string" ? escaped(cell) : cell.figure).join("\t")
  );
}

/** Text to the left, and figures, with their thousands grouped, to the right. */
export function aligned(header: string[], rows: Row[]): string[] {
  const cells = [header, ...rows].map((row) =>
    row.map((cell) => typeof cell === "string" ? escaped(cell) : grouped(cell.figure))
  );
  const widths = header.map((_, i) =>
    cells.reduce((most, row) => Math.max(most, row[i]!.length), 0)
  );
  const pad = (text: string, i: number): string =>
    typeof rows[0]?.[i] === "object" ? text.padStart(widths[i]!) : text.padEnd(widths[i]!);
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}
