/** What reading and writing both work out from their options: the columns and their spelling. */

import { checkChoice, checkOptions } from "../internal/errors.ts";
import { type Shape, shapeOf, UNKNOWN } from "./_shape.ts";
import { checkDelimiter } from "./cells.ts";
import type { TableOptions } from "./schema.ts";

export interface Column {
  name: string;
  /** The field of a row that it holds, or holds a part of. */
  field: string;
  shape: Shape;
  /** The key that it holds of a counter. */
  category?: unknown;
}

/** How values are spelt inside a cell. */
export interface Spelling {
  item: string;
  pair: string;
  missing: string;
  decimal: string | undefined;
}

export const BRACKETS: Partial<Record<Shape["kind"], string>> = {
  list: "[]",
  tuple: "()",
  set: "{}",
  map: "{}",
  record: "{}",
  object: "{}",
};

export class Layout {
  readonly shape: Shape;
  readonly spelling: Spelling;
  readonly comment: string;
  #counters: Map<string, readonly unknown[]>;

  constructor(options: TableOptions<unknown>) {
    if ("~standard" in checkOptions(options)) {
      throw new TypeError("Cannot use a schema as options: expected { schema }");
    }
    const { schema, collectionDelimiter: item = ",", missing = "", decimal } = options;
    const { pairDelimiter: pair = item === ";" ? "=" : ";" } = options;
    checkDelimiter("delimiter", options.delimiter);
    checkDelimiter("collectionDelimiter", item);
    checkDelimiter("pairDelimiter", pair);
    checkChoice("decimal", decimal ?? ".", [".", ","]);
    if (pair === item) {
      throw new RangeError("Cannot use pairDelimiter: it is the same as collectionDelimiter");
    }
    this.shape = schema === undefined ? UNKNOWN : shapeOf(schema);
    this.spelling = { item, pair, missing, decimal };
    this.comment = options.comment ?? "#";
    this.#counters = new Map(Object.entries(options.counters ?? {}));
  }

  /** The columns of the schema, if it tells its fields. */
  columns(): Column[] {
    const fields = this.shape.fields?.keys() ?? this.#counters.keys();
    const columns = Array.from(fields).flatMap((field) => this.columnsOf(field));
    const twice = columns.find(({ name }, i) => columns.findIndex((c) => c.name === name) < i);
    if (twice) throw new TypeError(`Cannot use schema: two fields have the column ${twice.name}`);
    return columns;
  }

  /** The one column of a field, or the several of a counter. */
  columnsOf(field: string): Column[] {
    const shape = this.shapeOf(field);
    const [key, value] = shape.kind === "map" || shape.kind === "record" ? shape.parts! : [];
    const categories = this.#counters.get(field) ??
      (value?.kind === "number" ? key!.choices : undefined);
    const count: Shape = { kind: value?.kind ?? "number", optional: true };
    return categories?.map((category) => ({
      name: `${category}`,
      field,
      shape: count,
      category,
    })) ??
      [{ name: field, field, shape }];
  }

  shapeOf(field: string): Shape {
    const { kind, fields, parts } = this.shape;
    return (kind === "record" ? parts![1] : fields?.get(field)) ?? UNKNOWN;
  }
}

/** Sets a property whose name comes from a file, and so may be `__proto__`. */
export function setField(row: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== "__proto__") row[name] = value;
  else Object.defineProperty(row, name, { value, enumerable: true, writable: true });
}
