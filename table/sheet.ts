/** Small sheets with no fixed header, as spreadsheets save them and people type them. */

import { DELIMITERS, SEPARATOR_LINE, splitRow } from "./cells.ts";

/** A row that is not blank. Its cells are trimmed. */
export interface SheetRow {
  /** Where it starts, counted from 1. */
  line: number;
  cells: string[];
}

/** Parts lines by the delimiter that makes the most rows `useful`. */
export function parseSheet(
  lines: readonly string[],
  useful: (cells: string[]) => boolean,
): SheetRow[] {
  const text = lines.map((line) => SEPARATOR_LINE.test(line) ? "" : line).join("\n");
  let best: SheetRow[] = [];
  let most = -1;
  for (const delimiter of [...DELIMITERS, " "]) {
    const rows = split(text, delimiter);
    const count = rows.filter(({ cells }) => useful(cells)).length;
    // Spaces would also part a row whose fault is worth reporting, so they must do far better.
    if (count > (delimiter === " " ? most * 2 : most)) [best, most] = [rows, count];
  }
  return best;
}

function split(text: string, delimiter: string): SheetRow[] {
  const rows: SheetRow[] = [];
  for (let at = 0, line = 1; at < text.length;) {
    const { cells, end } = splitRow(text, { delimiter }, at);
    const row = { line, cells: cells.map((cell) => cell.trim()) };
    if (row.cells.some(Boolean)) rows.push(row);
    line += text.slice(at, end).split("\n").length;
    at = end + 1;
  }
  return rows;
}
