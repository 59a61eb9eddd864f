/** Cells as a row that the schema has checked. */

import { ParseError, quote } from "../internal/errors.ts";
import type { Heading } from "./_header.ts";
import { type Column, type Layout, setField, type Spelling } from "./_layout.ts";
import { parseCell, readings } from "./_parse_cell.ts";
import type { TableParseOptions } from "./read.ts";
import { pathOf, type SchemaIssue, type SchemaResult } from "./schema.ts";

type Fields = Record<string, unknown>;

export class RowDecoder<T> {
  #options: TableParseOptions<T>;
  #layout: Layout;
  #names: string[];
  #columns: Column[];
  #parsers: (((text: string) => unknown) | undefined)[];
  #counters: [field: string, categories: unknown[]][];
  #spelling: Spelling;

  constructor(heading: Heading, layout: Layout, options: TableParseOptions<T>) {
    this.#options = options;
    this.#layout = layout;
    this.#names = heading.names;
    this.#columns = heading.names.map((name, i) => {
      const field = name || `column${i + 1}`;
      return heading.columns[i] ?? { name, field, shape: layout.shapeOf(field) };
    });
    const parsers = new Map(Object.entries(options.parsers ?? {}));
    this.#parsers = this.#columns.map(({ name }, i) =>
      parsers.get(name) ?? parsers.get(heading.names[i]!)
    );
    for (const name of parsers.keys()) {
      if (heading.names.includes(name)) continue;
      if ([...this.#columns, ...layout.columns()].some((column) => column.name === name)) continue;
      throw new TypeError(`Cannot use the parser for ${quote(name)}: there is no such column`);
    }
    const spread = this.#columns.filter(({ category }) => category !== undefined);
    this.#counters = Array.from(
      new Set(spread.map(({ field }) => field)),
      (field) => [field, layout.columnsOf(field).map(({ category }) => category)],
    );
    // Spreadsheets use semicolons where the comma is the decimal mark.
    const decimal = layout.spelling.decimal ?? (heading.delimiter === ";" ? "?" : ".");
    this.#spelling = { ...layout.spelling, decimal };
  }

  decode(cells: string[], line: number): T | Promise<T> {
    const row: Fields = {};
    for (const [field, categories] of this.#counters) {
      setField(row, field, new Map(categories.map((category) => [category, 0])));
    }
    for (let i = 0; i < this.#columns.length; i++) {
      const { name, field, shape, category } = this.#columns[i]!;
      const text = cells[i]!;
      if (!name && !text) continue;
      const parser = this.#parsers[i];
      let value: unknown;
      try {
        const isNone = (shape.nullable || shape.optional) &&
          (text === "" || text === this.#spelling.missing);
        value = parser && !isNone ? parser(text) : parseCell(text, shape, this.#spelling);
      } catch (cause) {
        const reason = cause instanceof Error ? cause.message : String(cause);
        throw Object.assign(this.#badCell(i, cells, reason, line), { cause });
      }
      if (category !== undefined) (row[field] as Map<unknown, unknown>).set(category, value ?? 0);
      else if (value !== undefined) setField(row, field, value);
    }
    for (const [field] of this.#counters) {
      if (this.#layout.shapeOf(field).kind === "map") continue;
      row[field] = Object.fromEntries(row[field] as Map<string, unknown>);
    }
    return this.#options.schema ? this.#check(row, cells, line) : row as T;
  }

  /** A field of unknown type is offered as text, and then as whatever else the text could be. */
  #check(row: Fields, cells: string[], line: number): T | Promise<T> {
    let tried: Map<number, { left: unknown[]; issue: SchemaIssue }> | undefined;
    const validate = (): T | Promise<T> => {
      const result = this.#options.schema!["~standard"].validate(row);
      return result instanceof Promise ? result.then(judge) : judge(result);
    };
    const judge = (result: SchemaResult<T>): T | Promise<T> => {
      if (!result.issues) return result.value;
      let issue = result.issues[0]!;
      const [field, key] = pathOf(issue);
      const i = this.#columns.findIndex((column) =>
        column.field === field && (column.category === undefined || column.name === key)
      );
      if (i < 0) {
        const reason = `Cannot read the row: ${field ? `${field}: ` : ""}${issue.message}`;
        throw new ParseError("invalid-row", reason, { source: this.#options.name, line });
      }
      if (this.#columns[i]!.shape.kind === "unknown" && !this.#parsers[i]) {
        tried ??= new Map();
        const trial = tried.get(i) ?? { left: readings(cells[i]!, this.#spelling), issue };
        tried.set(i, trial);
        if (trial.left.length > 0) {
          setField(row, field!, trial.left.shift());
          return validate();
        }
        issue = trial.issue;
      }
      throw this.#badCell(i, cells, issue.message, line);
    };
    return validate();
  }

  #badCell(i: number, cells: string[], why: string, line: number): ParseError {
    const value = cells[i] ? quote(cells[i]) : "an empty cell";
    const reason = `Cannot read ${value} in column ${i + 1}, ${quote(this.#names[i]!)}: ${why}`;
    return new ParseError("invalid-cell", reason, { source: this.#options.name, line });
  }
}
