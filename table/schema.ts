/** What a schema makes of a row. */
export type SchemaResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | {
    readonly issues: readonly {
      /** What is wrong. */
      readonly message: string;
      /** The keys that lead to the value. */
      readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
    }[];
  };

/** One fault that a schema found. */
export type SchemaIssue = NonNullable<SchemaResult<unknown>["issues"]>[number];

/** A Standard Schema, version 1, of rows: `z.object(...)` of zod, `v.object(...)` of valibot. */
export interface TableSchema<T> {
  /** The interface that the schema libraries share. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<T> | Promise<SchemaResult<T>>;
    readonly types?: { readonly output: T } | undefined;
  };
}

/** Options that say how a table is spelt. Give the same ones to read it as to write it. */
export interface TableOptions<T> {
  /** The fields of a row and their types. Without one, every cell is read as text. */
  schema?: TableSchema<T>;
  /**
   * What parts cells. Reading finds a tab, comma, semicolon or bar by itself, and takes `" "` for
   * any run of spaces. Writing uses a comma for a `.csv` path, and otherwise a tab.
   */
  delimiter?: string;
  /** What parts the items of a list, set, tuple or map. Default: `","`. */
  collectionDelimiter?: string;
  /** What parts a key from its value. Default: `";"`, or `"="` if that parts the items. */
  pairDelimiter?: string;
  /** What stands for no value, such as `"NA"`. An empty cell is always read as none. */
  missing?: string;
  /** The decimal mark. Default: `"."`. */
  decimal?: "." | ",";
  /** What a comment line starts with. `""` allows none. Default: `"#"`. */
  comment?: string;
  /** `false` makes `"` a character like any other, as in quality strings. Default: true. */
  quotes?: boolean;
  /**
   * Fields that have a column for each category, as in `{ counts: ["A", "C", "G", "T"] }`. A record
   * or map from an enum to numbers is one without being named here.
   */
  counters?: Readonly<Record<string, readonly string[]>>;
}

/** Returns the keys that lead to an issue. */
export function pathOf({ path = [] }: SchemaIssue): string[] {
  return path.map((step) => String(typeof step === "object" ? step.key : step));
}
