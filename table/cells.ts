/** Rows of delimited text as cells and back. Quoting follows RFC 4180, section 2. */

/** The usual delimiters, in the order that settles a tie. */
export const DELIMITERS: readonly string[] = ["\t", ",", ";", "|"];

/** The line in which Excel states a file's delimiter. */
export const SEPARATOR_LINE = /^"?sep=(.)"?$/;

export interface Dialect {
  /** A space stands for any run of spaces and tabs. */
  delimiter: string;
  /** Whether a quote at the start of a cell is special. Default: true. */
  quotes?: boolean;
  /** Whether white space around a cell without quotes is dropped. Default: true. */
  trim?: boolean;
}

export interface SplitRow {
  cells: string[];
  /** Where the row's last line ends. */
  end: number;
  /** The first quote that is never closed, or is closed inside its cell. It is kept as text. */
  fault?: "open" | "stray";
}

/** Splits the row that starts at `at`, in text whose lines end in LF. */
export function splitRow(text: string, dialect: Dialect, at = 0): SplitRow {
  const { delimiter, quotes = true, trim = true } = dialect;
  const isGap = (c?: string): boolean => c === delimiter || (delimiter === " " && c === "\t");
  const endsCell = (i: number): boolean => i >= text.length || text[i] === "\n" || isGap(text[i]);
  const row: SplitRow = { cells: [], end: at };
  for (;; at++) {
    let start = at;
    while (text[start] === " " || (delimiter === " " && isGap(text[start]))) start++;
    let cell: string | undefined;
    if (quotes && text[start] === '"') {
      const quoted = quotedAt(text, start);
      let after = quoted?.end ?? start;
      while (text[after] === " " && !endsCell(after)) after++;
      if (quoted && endsCell(after)) [cell, at] = [quoted.cell, after];
      else row.fault ??= quoted ? "stray" : "open";
    }
    if (cell === undefined) {
      const from = delimiter === " " ? start : at;
      for (at = start; !endsCell(at);) at++;
      cell = trim ? text.slice(from, at).trim() : text.slice(from, at);
    }
    row.cells.push(cell);
    row.end = at;
    if (!isGap(text[at])) return row;
  }
}

/** Returns the quoted cell at `start`, if one is there and is closed. */
export function quotedAt(text: string, start: number): { cell: string; end: number } | undefined {
  if (text[start] !== '"') return;
  let close = text.indexOf('"', start + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  if (close < 0) return;
  return { cell: text.slice(start + 1, close).replaceAll('""', '"'), end: close + 1 };
}

/** Whether a line holds nothing, as the empty rows of a spreadsheet do. */
export function isBlank(line: string, delimiter: string): boolean {
  for (const c of line) if (c !== delimiter && c.trim()) return false;
  return true;
}

export function quoteCell(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Whether a cell would be read back as something else if it stood bare. */
export function needsQuotes(text: string, delimiter: string): boolean {
  return text.includes(delimiter) || /["\t\r\n]|^\s|\s$/.test(text) ||
    (delimiter === " " && text === "");
}

export function checkDelimiter(name: string, delimiter: string | undefined): void {
  if (delimiter === undefined || /^[^"\r\n]$/.test(delimiter)) return;
  throw new RangeError(
    `Cannot use ${name}: got ${JSON.stringify(delimiter)}, expected one character`,
  );
}
