/** One line of BED (the BED specification, version 1, section 1.5). */

import { checkInteger, checkOptions, type ParseError, quote } from "../internal/errors.ts";
import { cellsOf, watchColumns } from "./_bed_columns.ts";
import { DECIMAL, type LineFormat, malformed, unwritable, WHOLE } from "./_line_format.ts";
import { BROWSER_LINE } from "./_line_locator.ts";
import type { AnnotationLayout } from "./annotation.ts";
import type { Region } from "./region.ts";

/** A line of BED, 0-based and half-open as the file is. A column that it lacks is absent. */
export interface BedRecord extends Region {
  /** What the feature is called. `"."` is the usual way to say nothing. */
  name?: string;
  /** From 0 to 1000 by the specification. What is no number, such as `"."`, stays text. */
  score?: number | string;
  /** `"."` is none. */
  strand?: "+" | "-" | ".";
  /** The first base that is drawn thick, such as that of a start codon, counted from 0. */
  thickStart?: number;
  /** The base after the last that is drawn thick, counted from 0. */
  thickEnd?: number;
  /** The `itemRgb` column, such as `"255,0,0"` or `"0"`. */
  color?: string;
  /** The exons, 0-based and half-open on the contig. In the file they count from `start`. */
  blocks?: { start: number; end: number }[];
  /** The columns after the standard ones. */
  extra?: string[];
  /** Present with the `layout` option. */
  layout?: AnnotationLayout;
}

/** Says which columns of BED are the standard ones. */
export interface BedColumnOptions {
  /**
   * How many columns are standard, from 3 to 9 or 12: 6 for narrowPeak, or 3 for bedGraph. The rest
   * are `extra`. By default each is standard up to the first that cannot be.
   */
  standardColumns?: number;
}

const LIST = /^\d{1,15}(?:,\d{1,15})*,?$/;
const COLOR = /^(?:0|\.|\d+,\d+,\d+)$/;

/** The names that a spreadsheet puts over the columns. */
const HEADING = /^\S+\s+(?:chrom)?start\s+(?:chrom)?(?:end|stop)(?:\s|$)/i;

function fault(code: string, reason: string): ParseError {
  return malformed("BED", code, reason);
}

/**
 * Parses one line of BED that is a record. Tabs part its columns, or else spaces.
 *
 * @example Usage
 * ```ts
 * import { parseBedLine } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseBedLine("chr1\t0\t5\tA"), { contig: "chr1", start: 0, end: 5, name: "A" });
 * ```
 */
export function parseBedLine(line: string, options: BedColumnOptions = {}): BedRecord {
  const cells = cellsOf(line);
  const [contig = "", from = "", to = ""] = cells;
  if (!WHOLE.test(from) || !WHOLE.test(to) || contig === "") {
    const expected = "expected a name, a start and an end, with tabs between them";
    throw fault("columns", `got ${quote(line)}, ${expected}`);
  }
  const [start, end] = [Number(from), Number(to)];
  if (end < start) {
    throw fault("invalid-position", `the end, ${end}, is before the start, ${start}`);
  }
  const count = checkOptions(options).standardColumns ?? standardCount(cells, start, end);
  if (count > cells.length) {
    throw fault("columns", `got ${cells.length} columns, expected ${count}`);
  }

  const record: BedRecord = { contig, start, end };
  const cell = (column: number, pattern: RegExp, name: string, expected: string): string => {
    const text = cells[column - 1]!;
    if (pattern.test(text)) return text;
    throw fault(name, `column ${column} is ${quote(text)}, expected ${expected}`);
  };
  if (count >= 4) record.name = cells[3];
  if (count >= 5) record.score = DECIMAL.test(cells[4]!) ? Number(cells[4]) : cells[4];
  if (count >= 6) record.strand = cell(6, /^[-+.]$/, "invalid-strand", "+, - or .") as "+";
  if (count >= 7) record.thickStart = Number(cell(7, WHOLE, "invalid-thick", "a position"));
  if (count >= 8) record.thickEnd = Number(cell(8, WHOLE, "invalid-thick", "a position"));
  if (count >= 9) record.color = cells[8];
  if (count >= 12) {
    const list = (column: number): number[] =>
      cell(column, LIST, "invalid-blocks", "numbers").replace(/,$/, "").split(",").map(Number);
    const [said, sizes, starts] = [
      Number(cell(10, WHOLE, "invalid-blocks", "a count")),
      list(11),
      list(12),
    ];
    if (sizes.length !== said || starts.length !== said) {
      const got = `${sizes.length} block sizes and ${starts.length} starts`;
      throw fault("invalid-blocks", `got ${got}, expected ${said} of each`);
    }
    record.blocks = starts.map((at, i) => ({ start: start + at, end: start + at + sizes[i]! }));
    const past = record.blocks.find((block) => block.end > end);
    if (past) throw fault("invalid-blocks", `a block ends at ${past.end}, expected at most ${end}`);
  }
  if (cells.length > count) record.extra = cells.slice(count);
  return record;
}

/** Nothing in a file says where its custom columns begin. Blocks are too plain to be such. */
function standardCount(cells: string[], start: number, end: number): number {
  const [strand = "", thickStart = "", thickEnd = "", color = "", count = "", sizes, starts] = cells
    .slice(5);
  const isThick = (cell: string): boolean =>
    WHOLE.test(cell) && Number(cell) >= start && Number(cell) <= end;
  const fits = [/^[-+.]$/.test(strand), isThick(thickStart), isThick(thickEnd), COLOR.test(color)];
  const hasPositions = WHOLE.test(thickStart) && WHOLE.test(thickEnd) && WHOLE.test(count);
  const hasLists = LIST.test(sizes ?? "") && LIST.test(starts ?? "");
  if (
    hasPositions && starts && (fits.every(Boolean) || hasLists && (fits[3] || /^0\b/.test(starts)))
  ) {
    return 12;
  }
  return Math.min(cells.length, 5 + [...fits, false].indexOf(false));
}

function toLine(record: BedRecord): string {
  const { contig, start, end, name, score, strand, thickStart, thickEnd, color, blocks } = record;
  if (typeof contig !== "string") throw unwritable("BED", "expected a `contig`");
  const given = [name, score, strand, thickStart, thickEnd, color, blocks];
  const count = given.findLastIndex((value) => value !== undefined) + 1;
  const neutral = [".", 0, ".", start, end, "0"];
  const cells = [
    contig,
    start,
    end,
    ...neutral.slice(0, count).map((value, i) => given[i] ?? value),
  ];
  if (blocks) {
    const sizes = blocks.map((block) => block.end - block.start);
    cells.push(blocks.length, sizes.join(), blocks.map((block) => block.start - start).join());
  }
  cells.push(...record.extra ?? []);
  const torn = cells.find((cell) => typeof cell === "string" && cell.includes("\t"));
  if (torn) throw unwritable("BED", `${quote(String(torn))} has a tab`);
  return cells.join("\t");
}

export function bedFormat({ standardColumns }: BedColumnOptions = {}): LineFormat<BedRecord> {
  if (standardColumns !== undefined && standardColumns !== 12) {
    checkInteger("standardColumns, unless 12", standardColumns, 3, 9);
  }
  return {
    name: "BED",
    isComment: (line, isFirst) =>
      line[0] === "#" || BROWSER_LINE.test(line) || (isFirst && HEADING.test(line)),
    parse: (line) => parseBedLine(line, { standardColumns }),
    toLine,
    watch: watchColumns,
  };
}
