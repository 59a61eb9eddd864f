import { encodingOf } from "../fastq/encoding.ts";
import type { Batch } from "../io/batch.ts";
import type { Destination } from "../io/destination.ts";
import { committing, openOutput, type WriteOptions } from "../io/output.ts";
import type { Records } from "../io/records.ts";
import { columnFormat, csvCell } from "../table/column_format.ts";
import { checkColumns, Columns } from "./_columns.ts";
import { RowText } from "./_row_text.ts";
import type { Column } from "./column.ts";
import { toReader } from "./operation.ts";
import type { FastxLike } from "./record.ts";
import type { TabulateOptions } from "./tabulate.ts";

/** Options for {@linkcode writeColumns}. */
export interface WriteColumnsOptions extends WriteOptions, TabulateOptions {
  /** Default: the fields of a record, `id`, `description`, `sequence` and `quality`. */
  columns?: readonly Column[];
  /** `"jsonl"` is a JSON object on each line. Default: what a path's extension says, or else TSV. */
  format?: "tsv" | "csv" | "jsonl";
  /** Leaves the row of column names out of TSV and CSV. */
  omitHeader?: boolean;
}

const FIELDS: readonly Column[] = ["id", "description", "sequence", "quality"];

/** Throws for options that {@linkcode writeColumns} would refuse, before anything is opened. */
export function checkColumnOptions(options: WriteColumnsOptions): void {
  checkColumns(options.columns ?? FIELDS);
  columnFormat(options.format);
  encodingOf(options);
}

/**
 * Writes a line for each record, with the columns of {@linkcode tabulate}, and returns how many.
 * In TSV, a tab, backslash or control character in a name is escaped with a backslash, sequences
 * and qualities stand as they are, and fractions have six significant digits.
 *
 * @example Usage
 * ```ts
 * import { writeColumns } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile();
 * await writeColumns(path, [{ id: "a", sequence: "ACGG" }], { columns: ["id", "gc"] });
 * assert.equal(await Deno.readTextFile(path), "id\tgc\na\t0.75\n");
 * ```
 */
export async function writeColumns(
  destination: Destination,
  records: Records<FastxLike>,
  options: WriteColumnsOptions = {},
): Promise<number> {
  const reader = toReader(records);
  let table: Columns | undefined;
  try {
    checkColumnOptions(options);
    const { columns = FIELDS } = options;
    const format = columnFormat(options.format, destination);
    const { cells } = table = new Columns(columns, options);
    const text = new RowText();
    const addRows = ROWS[format](text, columns, cells);
    if (format !== "jsonl" && !options.omitHeader) {
      text.addAscii(`${format === "tsv" ? columns.join("\t") : columns.map(csvCell).join()}\n`);
    }
    const sink = await openOutput(destination, options);
    const flush = async (): Promise<void> => {
      const bytes = text.take();
      if (bytes.length > 0) await sink.write(bytes);
    };
    return await committing(sink, async () => {
      let count = 0;
      await reader.drain((lent) => {
        for (const batch of table!.prepare(lent)) addRows(batch);
        count += lent.finished;
        return flush();
      }, options.signal);
      await flush();
      table!.finish();
      return count;
    });
  } finally {
    table?.release();
    await reader.close();
  }
}

type Rows = (batch: Batch) => void;

const ROWS = { tsv: tsvRows, csv: csvRows, jsonl: jsonRows };

function tsvRows(text: RowText, columns: readonly Column[], cells: Columns["cells"]): Rows {
  // These hold no control characters, and a backslash in a quality is a score.
  const verbatim = columns.map((name) => name === "sequence" || name === "quality");
  return (batch) => {
    for (let i = 0; i < batch.finished; i++) {
      for (let k = 0; k < cells.length; k++) {
        const cell = cells[k]!(batch, i) ?? null;
        if (verbatim[k] && cell) text.addBytes(cell as Uint8Array);
        else text.addTsv(cell);
        text.addAscii(k + 1 < cells.length ? "\t" : "\n");
      }
    }
  };
}

function csvRows(text: RowText, _columns: readonly Column[], cells: Columns["cells"]): Rows {
  return (batch) => {
    for (let i = 0; i < batch.finished; i++) {
      for (let k = 0; k < cells.length; k++) {
        text.addCsv(cells[k]!(batch, i) ?? null);
        text.addAscii(k + 1 < cells.length ? "," : "\n");
      }
    }
  };
}

function jsonRows(text: RowText, columns: readonly Column[], cells: Columns["cells"]): Rows {
  const keys = columns.map((name, k) => `${k === 0 ? "{" : ","}${JSON.stringify(name)}:`);
  return (batch) => {
    // By default a line is the record itself, and a FASTA record has no `quality`.
    const used = cells.length - Number(columns === FIELDS && batch.format === "fasta");
    for (let i = 0; i < batch.finished; i++) {
      for (let k = 0; k < used; k++) {
        const cell = cells[k]!(batch, i) ?? null;
        text.addAscii(keys[k]!);
        if (columns[k] !== "sequence") text.addJson(cell);
        else text.addAscii('"'), text.addBytes(cell as Uint8Array), text.addAscii('"');
      }
      text.addAscii("}\n");
    }
  };
}
