/** Text as spreadsheets save it and people type it, as rows of cells. */

import { ParseError } from "../internal/errors.ts";

/** A row that is not blank. Its cells are trimmed. */
export interface Row {
  /** Where it starts, counted from 1. */
  line: number;
  cells: string[];
}

/** In the order that settles a tie. The last stands for any run of white space. */
const DELIMITERS = ["\t", ",", ";", "|", " "];

/** Parts lines by the delimiter that makes the most rows `useful`. */
export function parseSheet(
  lines: readonly string[],
  useful: (cells: string[]) => boolean,
  source: string | undefined,
): Row[] {
  const text = lines.map((line) => /^"?sep=."?$/.test(line) ? "" : line).join("\n");
  let best: Row[] = [];
  let most = -1;
  for (const delimiter of DELIMITERS) {
    const rows = split(text, delimiter);
    const count = rows.filter(({ cells }) => useful(cells)).length;
    // Spaces would also part a row whose fault is worth reporting, so they must do far better.
    if (count > (delimiter === " " ? most * 2 : most)) [best, most] = [rows, count];
  }
  const open = best.find(({ cells }) => cells.some((cell) => /^"[^"]*$/.test(cell)));
  if (!open) return best;
  throw new ParseError("barcode-sheet", "Cannot read the sheet: a quote is never closed", {
    source,
    line: open.line,
  });
}

function split(text: string, delimiter: string): Row[] {
  const [mark, gap] = delimiter === " " ? [" \\t", "[ \\t]+"] : [delimiter, `[${delimiter}]`];
  const cell = new RegExp(` *(?:"((?:[^"]|"")*)" *?|([^${mark}\\n]*))(?:${gap}|(\\n|$))`, "y");
  const rows: Row[] = [];
  let row: Row = { line: 1, cells: [] };
  for (let line = 1;;) {
    const [whole, quoted, bare, end] = cell.exec(text)!;
    row.cells.push((quoted?.replaceAll('""', '"') ?? bare!).trim());
    if (whole.includes("\n")) line += whole.split("\n").length - 1;
    if (end === undefined) continue;
    if (row.cells.some(Boolean)) rows.push(row);
    if (end === "") return rows;
    row = { line, cells: [] };
  }
}
