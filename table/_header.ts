/** Finding the header among the first lines, and telling which column is which. */

import { quote } from "../internal/errors.ts";
import { nearest } from "../internal/nearest.ts";
import type { Column, Layout } from "./_layout.ts";
import { DELIMITERS, type Dialect, splitRow } from "./cells.ts";

/** One way to read a line as the header. */
export interface Heading {
  delimiter: string;
  names: string[];
  /** For each name, the schema's column if it has one. */
  columns: (Column | undefined)[];
  /** How many of the schema's columns it has. */
  known: number;
  /** The columns that a row cannot do without, and it lacks. */
  lacks: string[];
  hasBadQuote?: boolean;
}

/** `Read Name`, `read_name` and `readName` are one name. */
function loosely(name: string): string {
  return name.normalize().toLowerCase().replace(/[\s_.-]/g, "");
}

export function filled(cells: readonly string[]): number {
  return cells.filter(Boolean).length;
}

/** Matches names to the schema's columns: exactly, or failing that loosely. */
export function headingOf(names: string[], delimiter: string, layout: Layout): Heading {
  const wanted = layout.columns().flatMap((column): Column[] => {
    const { field, category } = column;
    // A counter may also be one cell, like any other map.
    const isWhole = category !== undefined && names.includes(field);
    return [isWhole ? { name: field, field, shape: layout.shapeOf(field) } : column];
  });
  const left = wanted.filter(({ name }) => !names.includes(name));
  const columns = names.map((name) => {
    const alike = left.filter((column) => loosely(column.name) === loosely(name));
    return wanted.find((column) => column.name === name) ??
      (name && alike.length === 1 ? alike[0] : undefined);
  });
  const fields = new Set(columns.map((column) => column?.field));
  const lacks = wanted
    .filter(({ field }) => !fields.has(field) && !layout.shapeOf(field).optional)
    .map(({ name }) => name);
  return { delimiter, names, columns, known: columns.filter(Boolean).length, lacks };
}

/** Reads a line with the delimiter that finds the most of the schema's columns, or else cells. */
export function bestHeading(line: string, dialect: Partial<Dialect>, layout: Layout): Heading {
  const { delimiter, quotes } = dialect;
  const tried = (delimiter ? [delimiter] : DELIMITERS).map((delimiter) => {
    const { cells, fault } = splitRow(line, { delimiter, quotes });
    const heading = headingOf(cells.map((cell) => cell.trim()), delimiter, layout);
    // Names often hold commas, and never tabs.
    const width = delimiter === "\t" && cells.length > 1 ? Infinity : cells.length;
    return { heading: { ...heading, hasBadQuote: fault !== undefined }, width: fault ? 0 : width };
  });
  return tried.sort((a, b) => b.heading.known - a.heading.known || b.width - a.width || 0)[0]!
    .heading;
}

/** Returns the name in a header that may be a slip for a column's. */
export function slipFor(column: string, { names, columns }: Heading): string | undefined {
  return nearest(column, names.filter((name, i) => name && !columns[i]));
}

export function describeLack(heading: Heading, expected: string[]): string {
  const slip = expected.map((name) => slipFor(name, heading)).find(Boolean);
  const list = (names: string[]): string =>
    names.slice(0, 12).map((name) => quote(name)).join(", ") + (names.length > 12 ? " ..." : "");
  const hint = slip
    ? `. Is ${quote(slip)} misspelt?`
    : heading.known === 0
    ? ". For a file with no header give `columns`, and for an unusual delimiter `delimiter`"
    : "";
  return `the header has ${list(heading.names.filter(Boolean))}, expected ${list(expected)}${hint}`;
}
