/** Rows as lines, the first of them under the preamble and the header. */

import { checkChoice, quote } from "../internal/errors.ts";
import { nearest } from "../internal/nearest.ts";
import { formatCell, type Style } from "./_format_cell.ts";
import { type Column, Layout } from "./_layout.ts";
import { holds } from "./_shape.ts";
import { needsQuotes, quoteCell } from "./cells.ts";
import type { TableHeader } from "./read.ts";
import { pathOf } from "./schema.ts";
import type { TableStringifyOptions } from "./write.ts";

type Fields = Record<string, unknown>;

export class RowEncoder<T> {
  #options: TableStringifyOptions<T>;
  #layout: Layout;
  #style: Style;
  #delimiter: string;
  #formatters: Map<string, (value: unknown) => string>;
  #validates: boolean;
  #columns: Column[] | undefined;
  /** The fields that rows may have, where the first row sets them. */
  #fields: Set<string> | undefined;
  /** The chosen fields that no row has had yet, where no schema or header vouches for them. */
  #unseen: string[] = [];
  #headerLine = "";
  /** What is yet to be written above the first row. */
  #top = "";
  #existing: TableHeader | undefined;
  #count = 0;

  /** With an `existing` header, rows go below it and must have its columns. */
  constructor(options: TableStringifyOptions<T>, delimiter = "\t", existing?: TableHeader) {
    const layout = this.#layout = new Layout(options);
    const { columns, exclude, lineEnd = "\n", brackets = false, formatters = {} } = options;
    checkChoice("lineEnd", lineEnd, ["\n", "\r\n"]);
    if (columns && exclude) throw new TypeError("Cannot use both columns and exclude");
    this.#options = options;
    this.#existing = existing;
    this.#delimiter = options.delimiter ?? existing?.delimiter ?? delimiter;
    this.#style = { ...layout.spelling, brackets };
    this.#formatters = new Map(Object.entries(formatters));
    this.#validates = !!options.schema && !holds(layout.shape, (shape) => shape.transforms) &&
      layout.shape.kind !== "unknown";
    if (!existing) this.#top = this.#preamble();
    if (layout.shape.fields) this.#choose(layout.columns());
  }

  toText = (row: T): string => {
    this.#count++;
    if (typeof row !== "object" || row === null || Array.isArray(row)) {
      throw this.#error(`got ${Array.isArray(row) ? "an array" : row}, expected an object`);
    }
    if (!this.#columns) {
      // The fields of a SamRecord or a VcfRecord are getters. Its own keys are its raw bytes.
      if (!this.#options.columns && typeof (row as Fields).toObject === "function") {
        throw this.#error("a record does not list its fields. Give `columns`, or its toObject()");
      }
      this.#chooseFrom(Object.keys(row));
    }
    const checked = this.#check(row as Fields);
    const cells = this.#columns!.map((column) => this.#cell(row as Fields, checked, column));
    return this.#takeTop() + this.#line(cells);
  };

  /** Returns the header, if no row has brought it out. Only now can a column prove to be a slip. */
  end(): string {
    if (this.#unseen.length > 0) {
      throw new TypeError(
        `Cannot use the column ${quote(this.#unseen[0]!)}: the rows have none. ` +
          "For a column that may be empty throughout, give a `schema`, or a row with it as undefined",
      );
    }
    if (!this.#columns && this.#options.columns) this.#chooseFrom(this.#options.columns);
    return this.#takeTop();
  }

  #takeTop(): string {
    const top = this.#top;
    this.#top = "";
    return top;
  }

  #preamble(): string {
    const { preamble = [], lineEnd = "\n" } = this.#options;
    const { comment } = this.#layout;
    return preamble.flatMap((text) => text.split(/\r\n?|\n/))
      .map((line) => (!line || line.startsWith(comment) ? line : `${comment} ${line}`) + lineEnd)
      .join("");
  }

  #chooseFrom(keys: readonly string[]): void {
    if (!this.#options.columns) this.#fields = new Set(keys);
    const fields = new Set([...keys, ...Object.keys(this.#options.counters ?? {})]);
    this.#choose([...fields].flatMap((field) => this.#layout.columnsOf(field)));
  }

  #choose(all: Column[]): void {
    const { columns, exclude = [], omitHeader } = this.#options;
    const named = (name: string): Column[] => {
      const found = all.filter((column) => column.name === name || column.field === name);
      if (found.length > 0) return found;
      const near = nearest(
        name,
        all.map((c) => c.name).filter((other) => !columns?.includes(other)),
      );
      // Without a schema, a field may be one that only later rows have.
      if (columns && !near && !this.#layout.shape.fields) {
        if (!this.#existing) this.#unseen.push(name);
        return this.#layout.columnsOf(name);
      }
      const hint = near ? `. Did you mean ${quote(near)}?` : "";
      throw new TypeError(`Cannot use the column ${quote(name)}: the rows have none${hint}`);
    };
    const dropped = new Set(exclude.flatMap(named));
    this.#columns = columns?.flatMap(named) ?? all.filter((column) => !dropped.has(column));
    const names = this.#columns.map(({ name }) => name);
    if (names.length === 0 || new Set(names).size < names.length) {
      throw new TypeError(`Cannot write the columns [${names}]: expected some, and each once`);
    }
    this.#checkFormatters(all, names);
    const unfit = names.find((name) => /[\r\n]/.test(name));
    if (unfit) throw new TypeError(`Cannot write the column ${quote(unfit)}: it has a line break`);
    const found = this.#existing?.columns;
    if (found && JSON.stringify(found) !== JSON.stringify(names)) {
      const [has, expected] = [found, names].map((list) => list.map((n) => quote(n)).join(", "));
      throw new TypeError(`Cannot append: the file's header is ${has}, expected ${expected}`);
    }
    const line = this.#line(names);
    this.#headerLine = line;
    if (!omitHeader && !found) this.#top += line;
  }

  #checkFormatters(all: Column[], chosen: string[]): void {
    // Without a schema, a field that is not chosen may be one that only later rows have.
    const isComplete = !this.#options.columns || this.#layout.shape.fields;
    for (const name of this.#formatters.keys()) {
      if (chosen.includes(name) || all.some((column) => column.name === name)) continue;
      const near = nearest(name, chosen.filter((other) => !this.#formatters.has(other)));
      if (!near && !isComplete) continue;
      const hint = near ? `. Did you mean ${quote(near)}?` : "";
      throw new TypeError(
        `Cannot use the formatter for ${quote(name)}: there is no such column${hint}`,
      );
    }
  }

  /** Returns the row with the schema's defaults in it, if the schema can be asked. */
  #check(row: Fields): Fields | undefined {
    if (this.#unseen.length > 0) this.#unseen = this.#unseen.filter((field) => !(field in row));
    const extra = this.#fields && Object.keys(row).find((key) => !this.#fields!.has(key));
    if (extra !== undefined) {
      throw this.#error(`the first row had no ${quote(extra)}. Give \`columns\` or a \`schema\``);
    }
    if (!this.#validates) return;
    const result = this.#options.schema!["~standard"].validate(row);
    if (result instanceof Promise) return void result.catch(() => {});
    if (!result.issues) return result.value as Fields;
    const issue = result.issues[0]!;
    throw this.#error([...pathOf(issue), issue.message].join(": "));
  }

  #cell(row: Fields, checked: Fields | undefined, column: Column): string {
    const { name, field, shape, category } = column;
    let value = fieldOf(row, field);
    if (value === undefined && checked) value = fieldOf(checked, field);
    try {
      if (category !== undefined) {
        const counts = value instanceof Map ? value : new Map(Object.entries(value ?? {}));
        const known = this.#layout.columnsOf(field).map((column) => column.name);
        const other = [...counts.keys()].find((key) => !known.includes(`${key}`));
        if (other !== undefined) throw new TypeError(`${field} has no column for ${other}`);
        value = counts.get(category) ?? counts.get(name) ?? 0;
      }
      const formatter = value === null || value === undefined
        ? undefined
        : this.#formatters.get(name);
      return formatter ? String(formatter(value)) : formatCell(value, shape, this.#style);
    } catch (cause) {
      throw this.#error(`in column ${quote(name)}, ${(cause as Error).message}`, cause);
    }
  }

  #line(cells: string[]): string {
    const { quotes = true, lineEnd = "\n" } = this.#options;
    const delimiter = this.#delimiter;
    const { comment } = this.#layout;
    if (!quotes) {
      const bad = cells.find((cell) => cell.includes(delimiter) || /[\r\n]/.test(cell));
      if (bad === undefined && cells.some((cell) => cell.trim())) {
        return cells.join(delimiter) + lineEnd;
      }
      throw this.#error(`${bad ? quote(bad) : "a row of empty cells"} needs quotes`);
    }
    const texts = cells.map((cell) => needsQuotes(cell, delimiter) ? quoteCell(cell) : cell);
    const line = texts.join(delimiter) + lineEnd;
    // Bare, these would be read as a blank line, a comment, the header again, or several columns.
    const isUnclear = !cells.some(Boolean) || (comment && line.startsWith(comment)) ||
      line === this.#headerLine || (cells.length === 1 && /[,;|]/.test(line));
    return isUnclear ? texts.with(0, quoteCell(cells[0]!)).join(delimiter) + lineEnd : line;
  }

  #error(why: string, cause?: unknown): TypeError {
    return new TypeError(`Cannot write row ${this.#count}: ${why}`, cause ? { cause } : {});
  }
}

function fieldOf(row: Fields, field: string): unknown {
  return field in Object.prototype && !Object.hasOwn(row, field) ? undefined : row[field];
}
