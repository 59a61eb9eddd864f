import { ParseError, quote } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import type { ReadOptions } from "../io/input.ts";
import { readLines } from "../io/lines.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import { nameOf, type Source } from "../io/source.ts";
import { parseSheet, type SheetRow as Row } from "../table/sheet.ts";

/** A sample and its barcode. */
export interface SampleBarcode {
  /** Any text. */
  name: string;
  /** IUPAC bases, in which N matches anything. Dual indexes are joined by `+`. */
  barcode: string;
}

/** Headings of the columns that hold barcodes or names. Only the first kind found is used. */
const BARCODE_HEADINGS = [/barcode|index|(?<![a-z])(?:i[57]|bc|mid)(?![a-z])/i, /seq|tag|oligo/i];
const NAME_HEADINGS = [
  /^#?sample[\W_]*id$/i,
  /^#?sample(?:[\W_]*name)?s?$/i,
  /sample/i,
  /name/i,
  /id$/i,
];
const SECOND_INDEX = /i5|2|rev/i;

/** Returns the parts of a barcode in capitals, or `undefined` if it is not one. */
export function barcodeParts(barcode: string): string[] | undefined {
  const parts = barcode.toUpperCase().replaceAll("U", "T").split(/\s*[-+]\s*/);
  return parts.every((part) => /^[ACGTRYSWKMBDHVN]{1,256}$/.test(part)) ? parts : undefined;
}

/** Whether a cell is a barcode, perhaps mistyped. Many words are IUPAC codes, but few look so. */
function looksLikeBases(cell = ""): boolean {
  const bases = cell.replace(/[^ACGTUN]/gi, "").length;
  return bases > 1 && (bases >= cell.length * 0.75 || (bases > 3 && bases * 2 >= cell.length &&
    cell === cell.toUpperCase() && barcodeParts(cell) !== undefined));
}

/**
 * Reads samples and their barcodes as people save them: a sheet with any usual delimiter, with or
 * without a title and headings, an Illumina sample sheet, or FASTA. A second column of barcodes
 * holds second indexes.
 *
 * @example Usage
 * ```ts
 * import { readBarcodes } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const sheet = new Blob(["Run 7;;\r\nSample;i7;i5\r\nliver;ACGTAC;ttgacc\r\n"]);
 * assert.deepEqual(await readBarcodes(sheet), [{ name: "liver", barcode: "ACGTAC+TTGACC" }]);
 * ```
 */
export async function readBarcodes(
  source: Source,
  options: ReadOptions = {},
): Promise<SampleBarcode[]> {
  const name = options.name ?? nameOf(source);
  const fault = (reason: string, line?: number, code = "barcode-sheet"): ParseError =>
    new ParseError(code, `Cannot read barcodes: ${reason}`, { source: name, line });
  const lines: string[] = [];
  let isFasta: boolean | undefined;
  for await (const line of readLines(source, options)) {
    if (isFasta === undefined && line.trim()) {
      const found = sniffFormat(encodeText(line));
      isFasta = found?.format === "fasta";
      if (found && !isFasta) {
        throw fault(`the input looks like ${found.looksLike}`, undefined, "wrong-format");
      }
    }
    lines.push(line);
  }
  const useful = (cells: string[]): boolean =>
    cells.filter(Boolean).length > 1 &&
    cells.some((cell) => looksLikeBases(cell) && barcodeParts(cell));
  const sheet = isFasta ? [] : parseSheet(lines, useful);
  const open = sheet.find(({ cells }) => cells.some((cell) => /^"[^"]*$/.test(cell)));
  if (open) {
    const reason = "Cannot read the sheet: a quote is never closed";
    throw new ParseError("barcode-sheet", reason, { source: name, line: open.line });
  }
  const rows = isFasta ? fastaRows(lines) : dataSection(sheet);
  const columns = isFasta ? { start: 0, name: 0, barcodes: [1] } : findColumns(rows);
  if (!columns || columns.start === rows.length) {
    throw fault("found no samples, expected rows with a name and a barcode", rows[0]?.line);
  }
  if (columns.title) {
    const { line, cells } = columns.title;
    const reason = `Took ${quote(cells.filter(Boolean).join(" "))} for a title, not a sample`;
    options.onWarning?.(new ParseError("sheet-title", reason, { source: name, line }));
  }
  return rows.slice(columns.start).flatMap(({ line, cells }) => {
    const sample = cells[columns.name];
    const given = columns.barcodes.map((column) => cells[column] ?? "");
    const parts = given[0] ? barcodeParts(given.filter(Boolean).join("+")) : undefined;
    if (cells[0]!.startsWith("#") && !(parts && /^#\d/.test(cells[0]!))) return [];
    if (!sample) throw fault("this row has no sample name", line);
    if (!given[0]) throw fault(`${quote(sample)} has no barcode`, line);
    if (!sample.isWellFormed()) {
      const reason = `${quote(sample)} is not UTF-8, so its bytes are kept as they are. Save the ` +
        "sheet as UTF-8";
      options.onWarning?.(new ParseError("sheet-encoding", reason, { source: name, line }));
    }
    if (parts) return [{ name: sample, barcode: parts.join("+") }];
    throw fault(`${quote(sample)} has ${quote(given.join("+"))}, expected only bases`, line);
  });
}

/** The `^` with which cutadapt anchors a barcode is dropped. */
function fastaRows(lines: readonly string[]): Row[] {
  const rows: Row[] = [];
  lines.forEach((line, i) => {
    if (line.startsWith(">")) rows.push({ line: i + 1, cells: [/^>\s*(\S*)/.exec(line)![1]!, ""] });
    else if (rows.length > 0) rows.at(-1)!.cells[1] += line.trim().replace(/^\^/, "");
  });
  return rows;
}

/** An Illumina sample sheet has its samples in one section among several. */
function dataSection(rows: Row[]): Row[] {
  const start = rows.findIndex(({ cells }) => /^\[(?:BCLConvert_)?Data\]$/i.test(cells[0]!));
  if (start < 0) return rows;
  const end = rows.findIndex(({ cells }, i) => i > start && /^\[\w+\]$/.test(cells[0]!));
  return rows.slice(start + 1, end < 0 ? undefined : end);
}

interface Columns {
  /** The first row of samples. */
  start: number;
  name: number;
  barcodes: number[];
  /** A row that was passed over with no heading below it to show that it is no sample. */
  title?: Row;
}

/** The columns with the first kind of heading that any has. `barcode01` is a value, not a heading. */
function headed(cells: string[], among: number[], kinds: RegExp[]): number[] | undefined {
  const named = among.filter((i) => cells[i] && !/\d\d$/.test(cells[i]));
  return kinds.map((kind) => named.filter((i) => kind.test(cells[i]!))).find(({ length }) =>
    length
  );
}

/** Barcodes are in the columns that mostly hold bases. Headings choose among those. */
function findColumns(rows: readonly Row[]): Columns | undefined {
  const filled = (cells: string[]): number => cells.filter(Boolean).length;
  const isHeading = (cell: string): boolean => /^tag$/i.test(cell);
  const firstWithBases = (among?: number[]): number =>
    rows.findIndex(({ cells }) =>
      filled(cells) > 1 && !/^#(?!\d)/.test(cells[0]!) &&
      cells.some((cell, i) =>
        looksLikeBases(cell) && !isHeading(cell) && among?.includes(i) !== false
      )
    );
  let start = firstWithBases();
  if (start < 0) return;
  const data = rows.slice(start);
  const width = data.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const all = Array.from({ length: width }, (_, i) => i)
    .filter((i) => data.some(({ cells }) => cells[i]));
  let barcodes = all.filter((i) => {
    const values = data.map(({ cells }) => cells[i]).filter(Boolean);
    return values.filter((cell) => looksLikeBases(cell)).length * 2 >= values.length;
  });
  // The heading of another column, such as ATAC, may look like bases.
  start = Math.max(start, firstWithBases(barcodes));

  const top = rows.slice(0, start)
    .findLastIndex(({ cells }) => filled(cells) > 1 && headed(cells, barcodes, BARCODE_HEADINGS));
  const headings = rows[top]?.cells ?? [];
  const rank = (i: number): number => Number(SECOND_INDEX.test(headings[i] ?? ""));
  barcodes = headed(headings, barcodes, BARCODE_HEADINGS)?.sort((a, b) => rank(a) - rank(b)) ??
    barcodes;
  // Names may look like bases too. They come first then.
  if (barcodes.length === all.length) barcodes.shift();
  if (barcodes.length === 0) return;
  const others = all.filter((i) => !barcodes.includes(i));
  const name = headed(headings, others, NAME_HEADINGS)?.[0] ?? others[0]!;
  if (top >= 0) return { start: top + 1, name, barcodes };
  const title = rows.slice(0, start).findLast(({ cells }) => !cells[0]!.startsWith("#"));
  return { start, name, barcodes, title };
}
