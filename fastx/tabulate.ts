import { encodingOf, type QualityOptions } from "../fastq/encoding.ts";
import type { ParseError } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { Records } from "../io/records.ts";
import { checkColumns, Columns } from "./_columns.ts";
import type { Column, ColumnValues } from "./column.ts";
import { toReader } from "./operation.ts";
import type { FastxLike } from "./record.ts";

/** Options for {@linkcode tabulate}. */
export interface TabulateOptions extends QualityOptions {
  /** Called if a column uses scores and the qualities look like another encoding. */
  onWarning?: (warning: ParseError) => void;
}

/**
 * Yields the chosen columns of each record. Only `sequence` needs a FASTA record in memory whole.
 * A column of scores asked of FASTA is a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { readFastx, tabulate } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const rows = tabulate(readFastx("examples/genome.fa"), ["id", "length"]);
 * assert.deepEqual(await Array.fromAsync(rows), [
 *   { id: "chr1", length: 4000 },
 *   { id: "plasmid", length: 1500 },
 * ]);
 * ```
 */
export function tabulate<C extends Column>(
  records: Records<FastxLike>,
  columns: readonly C[],
  options: TabulateOptions = {},
): AsyncGenerator<{ [Name in C]: ColumnValues[Name] }, void, undefined> {
  checkColumns(columns);
  encodingOf(options);
  const reader = toReader(records);
  return (async function* () {
    const table = new Columns(columns, options);
    try {
      for await (const lent of reader.lend()) {
        for (const batch of table.prepare(lent)) {
          for (let i = 0; i < batch.finished; i++) {
            const row: Record<string, unknown> = {};
            for (let k = 0; k < columns.length; k++) {
              const cell = table.cells[k]!(batch, i) ?? null;
              if (cell instanceof Uint8Array && cell.length > 2 ** 29 - 24) {
                const reason = `Cannot make a string of ${cell.length} bases. Use writeColumns`;
                throw batch.error(i, "limit", reason);
              }
              row[columns[k]!] = cell instanceof Uint8Array ? decodeText(cell) : cell;
            }
            yield row as { [Name in C]: ColumnValues[Name] };
          }
        }
      }
      table.finish();
    } finally {
      table.release();
    }
  })();
}
